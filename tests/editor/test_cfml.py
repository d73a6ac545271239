import io
import json
import re
import zipfile

import pytest

from ferrite_headless.cli import assemble
from support.desk import lay_out, message

LEN = json.dumps({"name": "arrayLen", "type": "function", "params": [{"name": "array", "required": True}]})
PAGE = "<cfscript>x = arr</cfscript>"


def offered(desk, path="a.cfm", caret="arr‸"):
    desk.at(path, caret)
    state = desk.step(complete=True)
    typed = re.search(r"(\w*)‸", caret)[1]
    return {**state, "completions": [it for it in state["completions"] if it.lower().startswith(typed)]}


def test_the_built_ins_are_downloaded_once_and_a_damaged_cache_again(desk, server):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as file:
        file.writestr("cfdocs-master/data/en/arraylen.json", LEN)
    server.routes["/set.zip"] = (200, {}, archive.getvalue())
    desk.settings("cfml_package", cfdocs_url=f"http://{server.address}/set.zip")
    desk.files({"a.cfm": PAGE})
    for requests, damages in [(1, False), (1, True), (2, False)]:
        offered(desk)
        assert (offered(desk)["completions"], len(server.received)) == (["arrayLen => arrayLen(${1:array})"], requests)
        desk.restart()
        if damages:
            next((desk.data / "Cache/Ferrite/cfml").glob("*.gz")).write_bytes(b"damaged")


def test_a_failed_download_is_remembered_and_the_rest_works(desk, server):
    desk.settings("cfml_package", cfdocs_url=f"http://{server.address}/nothing")
    desk.files({"a.cfm": "<cfscript>function arrive() {} x = arr</cfscript>"})
    for _ in range(2):
        state = offered(desk, caret="= arr‸")
        assert (state["completions"], "cfdocs_path" in message(state)) == (["arrive => arrive()"], True)
        desk.restart()
    assert len(server.received) == 1
    desk.step(palette="CFML: Index Active Project")
    assert len(server.received) == 2


@pytest.mark.parametrize("settings", [{"cfdocs_enabled": False}, {"cfdocs_path": "/no/such/folder"}])
def test_some_settings_keep_it_off_the_network(desk, server, settings):
    desk.settings("cfml_package", cfdocs_url=f"http://{server.address}/", **settings)
    desk.files({"a.cfm": PAGE})
    assert ("unknown without cfdocs" in message(offered(desk)), server.received) == (True, [])


def test_own_files_lie_over_the_bundle_and_follow_the_disk(desk, tmp_path):
    lay_out(tmp_path / "cfdocs", {"LICENSE": "terms", "data/en/arraylen.json": LEN})
    desk.packages, package = {}, desk.data / "Packages/Ferrite"
    assemble.assemble(str(package), cfdocs=str(tmp_path / "cfdocs"))
    desk.files({"a.cfm": PAGE, "docs/arraylen.json": "{"})
    desk.settings("cfml_package", cfdocs_path=str(desk.root / "docs"), cfml_bif_completions="basic")
    assert offered(desk)["completions"] == ["arrayLen => arrayLen($0)"]
    desk.step(write="docs/arraylen.json", text=LEN.replace("arrayLen", "ARRAYlen"))
    assert offered(desk)["completions"] == ["ARRAYlen => ARRAYlen($0)"]
    assert (package / "cfml/cfdocs-LICENSE").read_text() == "terms"


def test_components_follow_the_disk_and_unsaved_buffers(desk):
    desk.files(
        {
            "a.cfm": "<cfset c = new Cart()><cfset c.>",
            "Cart.cfc": "// é\r\ncomponent { function a() {} }".encode("cp1252"),
        }
    )
    assert offered(desk, caret="c.‸")["completions"] == ["a => a()"]
    desk.step(write="Cart.cfc", text="component { function b() {} }")
    assert offered(desk, caret="c.‸")["completions"] == ["b => b()"]
    desk.at("Cart.cfc", "«b»")
    desk.step(type="c")
    assert offered(desk, caret="c.‸")["completions"] == ["c => c()"]


def test_pop_ups_and_previews(desk):
    cart = "component {\n\t/** @n How <many> */\n\tfunction add(item, n) {\n\t\treturn 1;\n\t}\n}"
    desk.files({"Cart.cfc": cart, "a.cfm": "<cfscript>new Cart().add(1)</cfscript>"})
    desk.at("a.cfm", "(1‸)")
    state = desk.keys(",")
    assert ("add(1,)" in state["text"], "How &lt;many&gt;" in state["popup"]) == (True, True)
    tab = desk.app.frame.active
    for count in (1, 0):
        desk.keys("shift+f1")
        assert ["&nbsp;return 1;" in html for html, _ in tab.phantoms_in_order()] == [True] * count
    desk.app.plugins.fire("on_hover", tab, 22, 1)
    state = desk.step(wait=0)
    assert ("Cart.cfc:3" in state["popup"], state["regions"]["ferrite_cfml_subject"]) == (True, [1])


def test_the_keys_type_their_character_at_every_caret(desk):
    desk.files({"a.cfm": "<cfif a><\n</cfif><b><\n</b><\n<cfset x = 1\n"})
    desk.at("a.cfm", "a><‸", "<b><‸", "</b><‸")
    assert desk.keys("/")["text"].startswith("<cfif a></cfif>\n</cfif><b></b>\n</b></\n")
    desk.step(select=["x = 1‸"])
    assert desk.keys(">")["text"].endswith("<cfset x = 1>\n")
    desk.step(select=["a>‸</"])
    assert desk.keys("enter")["text"].startswith("<cfif a>\n</cfif>")
    desk.step(select=["<cf‸if"])
    assert desk.step(palette="CFML: Goto Matching Tag")["line"] == 2


def test_formatting_is_one_undo_step_and_keeps_the_caret(desk):
    text = 'component {\n\tfunction a(){return "é"&tail;}\n}\n'
    desk.files({"A.cfc": text})
    desk.at("A.cfc", "ta‸il")
    assert desk.place(desk.keys("shift+alt+f")) == "A.cfc:3:18"
    assert desk.command("undo")["text"] == text
    desk.step(select=["‸component"])
    assert desk.keys("shift+alt+f")["text"] == text


def test_a_missing_view_is_made_only_on_request(desk):
    desk.files({"controllers/Shop.cfc": "component { function list() {} }"})
    desk.at("controllers/Shop.cfc", "li‸st")
    desk.keys("ctrl+f1", answer=False)
    assert not (desk.root / "views").exists()
    assert desk.keys("ctrl+f1")["file"] == str(desk.root / "views/shop/list.cfm")


def test_testbox_results_lead_to_the_failures(desk, server):
    specs = [
        {"name": "adds", "status": "Passed"},
        {
            "NAME": "sums",
            "STATUS": "Failed",
            "failMessage": "no",
            "failOrigin": [{"template": "/srv/A.cfc", "line": 3.0}],
        },
        {
            "name": "pays",
            "status": "Error",
            "error": {"message": "boom", "tagContext": [{"template": "/srv2/B.cfc", "line": 4}]},
        },
    ]
    bundle = {
        "path": "tests.A",
        "globalException": "",
        "suiteStats": [{"name": "Cart", "status": "Failed", "specStats": specs}],
    }
    server.routes["/run"] = (417, {}, json.dumps({"TOTALPASS": 1.0, "bundleStats": [bundle]}).encode())
    runners = [
        {"near": f"http://{server.address}/run?Reporter=html&a=b%20c"},
        {"far": f"http://{server.address}/other"},
    ]
    desk.files({"box.json": {"json": {"testbox": {"runner": runners}}}, "tests/A.cfc": ""})
    desk.project(testbox={"results": {"server_root": "/srv", "sublime_root": "/here"}})
    desk.at("tests/A.cfc")
    desk.command("testbox", test_type="directory")
    output = desk.step(pick="near")["output"]
    assert server.received[0][0] == "GET /run?a=b%20c&reporter=json&directory=tests HTTP/1.1"
    assert [it in output for it in ("(!) sums", "(X) pays", "boom", "1 passed", "adds")] == [True] * 4 + [False]
    pattern = desk.view.window().find_output_panel("testbox").settings().get("result_file_regex")
    assert re.findall(pattern, output, re.M) == [("/here/A.cfc", "3"), ("/srv2/B.cfc", "4")]


def test_a_relative_root_starts_at_the_project(desk, server):
    spec = {"name": "sums", "status": "Failed", "failOrigin": [{"template": "/app/tests/A.cfc", "line": 3}]}
    bundle = {"path": "tests.A", "suiteStats": [{"name": "Cart", "status": "Failed", "specStats": [spec]}]}
    server.routes["/run"] = (417, {}, json.dumps({"bundleStats": [bundle]}).encode())
    desk.files({"tests/A.cfc": ""})
    results = {"server_root": "/app", "sublime_root": "."}
    desk.project(testbox={"runner": f"http://{server.address}/run", "results": results})
    desk.at("tests/A.cfc")
    assert f"{desk.root.as_posix()}/tests/A.cfc:3" in desk.command("testbox", test_type="project")["output"]


def test_problems_are_underlined_without_a_download(desk, server):
    desk.files({"a.cfm": "<p>\n<cfif a>"})
    desk.settings("cfml_package", cfdocs_url=f"http://{server.address}/docs.zip")
    desk.at("a.cfm", "a>‸")
    assert desk.step(wait=1)["regions"]["ferrite_cfml"] == [2]
    assert server.received == []
    desk.step(type="</cfif>")
    assert not desk.step(wait=1)["regions"].get("ferrite_cfml")


def test_a_cfformat_file_sets_the_line_endings(desk):
    desk.files({"a.cfs": "a=1;\n", ".cfformat.json": {"json": {"newline": "\r\n"}}})
    desk.settings("cfml_package", cfdocs_enabled=False)
    desk.at("a.cfs")
    desk.command("cfml_format")
    desk.step(save=True)
    assert (desk.root / "a.cfs").read_bytes() == b"a = 1;\r\n"


def test_the_spec_outline(desk):
    desk.files(
        {"A.cfc": "component { function run() {\ndescribe('Cart', () => {\nit(body = f, title = \"adds\");\n}); } }"}
    )
    desk.at("A.cfc")
    assert [row.partition(" | ")[0] for row in desk.command("testbox_spec_outline")["panel"]] == [
        "describe: Cart",
        "    it: adds",
    ]
    assert desk.step(pick=1)["line"] == 3


@pytest.mark.parametrize("caption", ["Settings", "Key Bindings", "Mouse Bindings", "Format CFScript - Settings"])
def test_each_settings_entry_opens_the_users_file(desk, caption):
    assert desk.step(palette=f"CFML: {caption}")["file"].startswith(str(desk.data / "Packages/User"))


def test_a_scheme_that_does_not_parse_is_left_alone(desk):
    desk.settings("Preferences", color_scheme="Packages/X/Dusk.tmTheme")
    desk.at("app.sublime-project")
    desk.step(palette="CFML: Toggle Color Scheme Styles")
    path = desk.data / "Packages/User/Dusk.sublime-color-scheme"
    assert len(json.loads(path.read_text())["rules"]) == 2
    path.write_text("{ nonsense")
    assert "left as it is" in message(desk.step(palette="CFML: Toggle Color Scheme Styles"))
    assert path.read_text() == "{ nonsense"
