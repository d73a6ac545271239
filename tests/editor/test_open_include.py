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
