from pathlib import Path

from support.desk import message
from support.systems import native, on_linux


def press(desk, text, name="src/a.js", **more):
    desk.files({name: text.replace("‸", "")})
    desk.at(name, text)
    return desk.keys("alt+d", **more)


def test_the_last_resort_sees_new_files_and_lists_the_nearest_first(desk):
    state = press(desk, "require('x/de‸ep.js')")
    assert "Create" in state["popup"]
    assert str(desk.root / "src") in state["popup"]
    desk.files({"a/b/x/deep.js": "", "src/v/x/deep.js": "", "a/y/deep.js": ""})
    assert desk.keys("alt+d")["panel"] == native("src/v/x/deep.js", "a/b/x/deep.js")
    assert desk.place(desk.step(pick=1)) == "a/b/x/deep.js:1:1"


def test_a_miss_can_be_created_and_outside_the_project_that_asks(desk):
    press(desk, "import './new/‸thing'")
    assert desk.step(palette="Open-Include: Create the Missing File")["file"] == str(desk.root / "src/new/thing.js")
    desk.settings("Open-Include", create_if_not_exists=True)
    assert "outside the project" in message(press(desk, "import '../../out/‸x'", "src/b.js", answer=False))
    assert not (desk.root.parent / "out").exists()


def test_binary_files_go_to_the_system_and_programs_ask(desk):
    desk.files({"src/a b.pdf": "", "src/tool.jar": "", "src/dir/x": ""})
    assert press(desk, "'a ‸b.pdf'")["launched"] == [str(desk.root / "src/a b.pdf")]
    assert press(desk, "tool‸.jar", "src/b.js", answer=False)["launched"] == []
    assert press(desk, "'di‸r'", "src/c.js")["launched"] == [str(desk.root / "src/dir")]


def test_a_second_column(desk):
    desk.settings("Open-Include", in_secondary_colum=True)
    desk.files({"src/b.js": "1\n2\n"})
    assert desk.place(press(desk, "b.‸js:2")) == "src/b.js:2:1"
    assert (desk.view.window().num_groups(), desk.view.window().get_view_index(desk.view)) == (2, (1, 0))


def test_strict_mode_in_an_unsaved_view_leaves_the_key_working(desk):
    desk.settings("Open-Include", use_strict=True)
    desk.files({"b.js": ""})
    desk.command("new_file")
    desk.step(type="b.js")
    assert "not found" in message(desk.keys("alt+d"))
    desk.step(type=f"\n{desk.root}/b.js")
    assert desk.keys("alt+d")["file"] == str(desk.root / "b.js")


def test_fetching(desk, server):
    server.routes["/gone"] = (404, {}, b"")
    assert press(desk, f"'http://{server.address}/js‸on'")["text"] == '{"a":[1,2]}'
    assert desk.view.syntax().scope == "source.json"
    assert "404" in message(press(desk, f"http://{server.address}/go‸ne", "src/b.js"))
    desk.settings("Preferences", open_http_in_browser=True)
    assert desk.keys("alt+d")["launched"] == [f"http://{server.address}/gone"]


@on_linux
def test_environments_take_goto_usages_key_only_inside_them(desk):
    desk.files({f"{root}/a.js": "class A {}" for root in ("dev", "Dev", "one", "two")})
    roots = [{"Dev": [f"{desk.root}/dev"]}, {"Live": [f"{desk.root}/one", f"{desk.root}/two"]}]
    desk.settings("Open-Include", environment=roots)
    desk.at("Dev/a.js")
    assert "Goto Usage" in message(desk.keys("ctrl+alt+o"))
    desk.at("two/a.js")
    desk.at("dev/a.js")
    assert len(desk.keys("ctrl+alt+o")["panel"]) == 2
    desk.settings("Open-Include", environment=roots, expand_alias=False)
    assert desk.command("open_file_from_env")["panel"] == [f"Live | {desk.root}/two/a.js"]


def test_a_guess_says_so_and_a_sure_answer_says_nothing(desk):
    desk.files({"far/deep.h": "", "src/near.h": ""})
    assert message(press(desk, '#include "ne‸ar.h"', "src/a.c")).strip() == ""
    state = press(desk, '#include "de‸ep.h"', "src/b.c")
    assert desk.place(state) == "far/deep.h:1:1"
    assert f'guessed that "deep.h" means {native("far/deep.h")[0]}' in message(state)


def test_a_namesake_of_a_missing_import_is_only_offered(desk):
    desk.files({"other/src/net.rs": ""})
    state = press(desk, "mod n‸et;", "src/lib.rs")
    assert (desk.place(state), state["panel"]) == ("src/lib.rs:1:6", native("other/src/net.rs"))
    assert '"net" was not found' in message(state)
    assert desk.place(desk.step(pick=0)) == "other/src/net.rs:1:1"

    desk.at("src/lib.rs")
    desk.keys("alt+d")
    desk.step(pick=-1)
    assert desk.step(click="Create")["file"] == str(desk.root / "src/net.rs")


def test_a_missing_import_offers_its_own_file_whatever_else_the_line_names(desk):
    desk.files({"tools/theme.ts": ""})
    state = press(desk, "import theme from './sk‸in'", "src/a.ts")
    assert f"Create {desk.root / 'src/skin.ts'}" in state["popup"]
    state = press(desk, "import fs from 'f‸s'", "src/b.ts")
    assert state["popup"] is None
    assert '"fs" is built into Node' in message(state)


def test_several_carets_open_only_what_needs_no_choice(desk):
    desk.files({"a/twin.h": "", "b/twin.h": "", "src/one.h": "", "src/a.c": '#include "one.h"\n#include "twin.h"\n'})
    desk.at("src/a.c", "o‸ne", "tw‸in")
    state = desk.keys("alt+d")
    assert (desk.place(state), state["panel"]) == ("src/one.h:1:1", [])
    assert '"twin.h" was left out' in message(state)


def test_a_projects_include_folders_come_before_the_users(desk):
    desk.project(settings={"open_include_folders": ["ours"]})
    desk.settings("Open-Include", include_folders=["theirs"])
    desk.files({"ours/v.h": "", "theirs/v.h": "", "theirs/w.h": ""})
    assert desk.place(press(desk, "#include <‸v.h>", "a.c")) == "ours/v.h:1:1"
    assert desk.place(press(desk, "#include <‸w.h>", "b.c")) == "theirs/w.h:1:1"


def test_a_broken_database_is_named_beside_the_answer(desk):
    desk.files({"compile_commands.json": "[{", "include/v.h": ""})
    state = press(desk, "#include <‸v.h>", "a.c")
    assert desk.place(state) == "include/v.h:1:1"
    assert "compile_commands.json was not used" in message(state)


def test_the_python_that_a_project_names_is_read_and_never_run(desk):
    program = Path(desk.program("env/bin/python", f"touch {desk.root}/ran"))
    desk.data_files({"env/lib/python3.9/os.py": ""})
    desk.project(settings={"open_include_python_environment": str(program)})
    assert press(desk, "import o‸s", "a.py")["file"] == str(desk.data / "env/lib/python3.9/os.py")
    assert not (desk.root / "ran").exists()


def test_an_address_without_a_scheme_is_fetched(desk, server):
    assert press(desk, f'<script src="//{server.address}/js‸on">', "a.html")["text"] == '{"a":[1,2]}'
