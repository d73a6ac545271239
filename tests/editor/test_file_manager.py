import os
import sys

import pytest

from ferrite_headless.editor.application import PLATFORM
from support.desk import message
from support.files import UNDO, on, tree
from support.systems import on_linux


@pytest.fixture
def site(desk):
    desk.files({"src/a.txt": "a", "src/b.txt": "b", "lib/a.txt": "old"})
    desk.at("src/a.txt")
    return desk


def test_braces_templates_and_project_aliases(desk):
    desk.project(settings={"file_manager_aliases": {"ui": "$folder/$part"}})
    desk.settings(
        "FileManager",
        platform_aliases={PLATFORM: {"part": "card"}},
        save_after_creating=True,
        add_current_extension=True,
    )
    desk.data_files({"Packages/User/.FileManager/template.css": "/* ${1:é} */"})
    desk.files({"x.ts": ""})
    desk.at("x.ts")
    desk.keys("alt+n")
    desk.step(input="$ui/{index,style.css,img/}")
    assert tree(desk) == {"x.ts": "", "card/index.ts": "", "card/style.css": "/* é */"}
    assert (desk.root / "card/img").is_dir()
    assert desk.step(palette="File Manager: List Templates")["panel"] == ["..", "template.css"]


def test_the_preview_and_tab(site):
    site.files({"src/Also/x": "", "src/$b": ""})
    site.keys("alt+n")
    assert f"New: {site.root / 'src/a'}" in message(site.keys("s r c / a"))
    assert [site.keys(key)["input"] for key in ("tab", "tab", "tab", "shift+tab")] == ["src/Also/", "src/a.txt"] * 2
    assert "New:" not in message(site.keys("escape"))
    site.command("fm_create", initial_text="none/")
    assert "could not read" in message(site.keys("tab"))
    site.command("fm_create", initial_text="src/$$")
    assert site.keys("tab")["input"] == "src/$$b"


def test_refusals_create_nothing(desk):
    desk.settings("FileManager", aliases={"here": "$file_path", "x": "$x"})
    desk.files({"file": ""})
    desk.command("new_file")
    for typed, said in [
        ("$here/x", "is empty here"),
        ("3>x", "no project folder 3"),
        ("file/x", "could not create"),
        ("$x", "x → x"),
    ]:
        desk.command("fm_create")
        state = desk.step(input=typed)
        assert [said in dialog for dialog in state["dialogs"]] == [True]
    assert (len(state["launched"]), tree(desk)) == (1, {"file": ""})
    assert all(
        "no file" in message(desk.command(f"fm_{name}"))
        for name in ("rename", "move", "duplicate", "delete", "find_in_files")
    )


def test_the_browser(site):
    site.files({"Zoo/x": "", "b.txt": ""})
    assert site.command("fm_create", start_with_browser=True)["panel"][:6] == [
        "Create from here",
        "..",
        "lib/",
        "src/",
        "Zoo/",
        "app.sublime-project",
    ]
    site.step(pick="lib/")
    site.step(pick=0)
    assert site.step(input="new.txt")["file"] == str(site.root / "lib/new.txt")


def test_renaming_a_folder_takes_its_tabs_along_and_can_be_undone(site):
    site.step(type="unsaved ")
    first = site.view
    site.command("new_window")
    site.at(str(site.root / "src/b.txt"))
    on(site, "fm_rename", "src")
    site.step(input="new/$$x")
    assert [first.file_name(), site.view.file_name()] == [
        str(site.root / "new/$x" / name) for name in ("a.txt", "b.txt")
    ]
    assert first.is_dirty()
    assert site.command("fm_rename", paths=[str(site.root / "new/$x")])["input"] == "$$x"
    site.command(UNDO)
    assert (first.file_name(), sorted(tree(site))) == (
        str(site.root / "src/a.txt"),
        ["lib/a.txt", "src/a.txt", "src/b.txt"],
    )
    assert "nothing to undo" in message(site.command(UNDO))


@on_linux
def test_overwriting_asks_first_uses_the_trash_and_can_be_undone(site):
    before = tree(site)
    on(site, "fm_move", "src/b.txt", "src/a.txt")
    site.step(input="../lib")
    assert "lib/a.txt will go to the trash" in site.step(pick="Move here")["panel"][0]
    assert tree(site) == before
    site.step(pick="Overwrite")
    assert tree(site) == {"lib/a.txt": "a", "lib/b.txt": "b"}
    assert (site.root.parent / "share/Trash/files/a.txt").read_text() == "old"
    site.command(UNDO)
    assert tree(site) == before


def test_duplicating(site):
    assert on(site, "fm_duplicate", "src")["input"] == (site.root / "src").as_posix()
    assert "into itself" in message(site.step(input="src/in"))
    on(site, "fm_duplicate", "src")
    assert "exists already" in message(site.step(input="lib"))
    site.command("fm_duplicate")
    panel = site.app.frame.input_panel.tab.view
    assert panel.substr(panel.sel()[0]) == "a"
    site.step(input="b.txt")
    assert site.step(pick="Open the existing")["text"] == "b"


def test_a_full_disk_leaves_the_source_and_the_target_whole(site):
    resource = pytest.importorskip("resource")
    site.files({"src/a.txt": "x" * 200_000})
    before, limits = tree(site), resource.getrlimit(resource.RLIMIT_FSIZE)
    site.command("fm_duplicate")
    site.step(input="b.txt")
    resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, limits[1]))
    try:
        state = site.step(pick="Overwrite")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert ("could not copy" in message(state), tree(site)) == (True, before)


@on_linux
def test_deleting(site):
    (site.root / "link").symlink_to("lib")
    site.step(type="unsaved")
    assert "unsaved edits in a.txt" in on(site, "fm_delete", "src", "src/a.txt", "link", "lib/a.txt")["panel"][0]
    assert len(site.step(pick="lib/a.txt")["panel"]) == 4
    assert site.step(pick=0)["file"] is None
    assert (tree(site), (site.root / "link").is_symlink()) == ({"lib/a.txt": "old"}, False)
    site.command(UNDO)
    assert (tree(site)["src/a.txt"], os.readlink(site.root / "link")) == ("a", "lib")


@on_linux
def test_a_trash_that_refuses_deletes_and_closes_nothing(site):
    (site.root.parent / "share").write_text("not a folder")
    site.settings("FileManager", ask_for_confirmation_on_delete=False)
    state = site.command("fm_delete")
    assert ("could not put in the trash" in message(state), state["text"], tree(site)["src/a.txt"]) == (True, "a", "a")


def test_copying_compares_whole_names(desk):
    desk.project(folders=[{"path": "web"}, {"path": "web-admin"}])
    on(desk, "fm_copy", "web-admin/a b", "other/c", which="path from root")
    assert desk.app.clipboard == f"/a b\n{desk.root / 'other/c'}"


def test_the_smaller_commands(site):
    terminal = site.program("terminal", 'printf %s "$1" > opened')
    site.settings(
        "FileManager", terminals=[{"name": "T", "cmd": [terminal, "$cwd"]}, {"name": "W", "platform": "windows"}]
    )
    site.files({"$(x) y/z": ""})
    on(site, "fm_open_terminal", "$(x) y/z")
    assert (site.root / "$(x) y/opened").read_text() == str(site.root / "$(x) y")
    assert on(site, "fm_open_in_explorer", "$(x) y/z")["launched"] == [str(site.root / "$(x) y/z")]
    assert on(site, "fm_open_in_browser", "$(x) y/z")["launched"] == [(site.root / "$(x) y/z").as_uri()]
    site.command("fm_edit_to_the_right", files=[str(site.root / "src/b.txt")])
    assert site.view.window().get_view_index(site.view) == (1, 0)
    site.command("fm_rename_path")
    assert site.step(input="c.txt")["file"] == str(site.root / "src/c.txt")


def test_the_names_that_fit_are_listed_while_typing_and_while_tab_cycles(site):
    site.files({"src/a<b>.txt" if os.name != "nt" else "src/a&b.txt": "", **{f"many/{n:02}": "" for n in range(30)}})
    assert "Tab: lib/  many/  src/" in message(site.keys("alt+n"))
    assert "b.txt" in message(site.step(type="src/b"))
    assert "Tab:" not in message(site.step(type="/none/"))
    site.command("fm_create", initial_text="src/a")
    assert "Tab: [a" in message(site.keys("tab"))
    popup = site.app.frame.input_panel.tab.popup.content
    assert ("a.txt" in popup, "a&lt;b&gt;.txt" in popup or "a&amp;b.txt" in popup) == (True, True)
    site.command("fm_create", initial_text="many/")
    assert "28  [29]  (22 more)" in message(site.keys("shift+tab"))
    assert "Tab:" not in message(site.keys("escape"))
    site.settings("FileManager", list_completions=False)
    assert "Tab:" not in message(site.keys("alt+n"))


def test_picking_among_all_folders(site):
    site.files({"src/deep/er/x": "", ".git/objects/x": ""})
    (site.root / "Empty").mkdir()
    folders = ["app/", "app/Empty/", "app/lib/", "app/src/", "app/src/deep/", "app/src/deep/er/"]
    assert site.step(palette="File Manager: New File In Folder…")["panel"] == folders
    site.step(pick="deep/er")
    assert site.step(input="n.txt")["file"] == str(site.root / "src/deep/er/n.txt")
    site.step(palette="File Manager: Move To Folder…")
    assert site.step(pick="Empty")["file"] == str(site.root / "Empty/n.txt")


@pytest.mark.parametrize("name", ["users.$id.tsx", "$id.tsx", "$lang/($page).tsx"])
def test_an_unknown_alias_is_asked_about_and_may_be_part_of_the_name(site, name):
    before = tree(site)
    site.keys("alt+n")
    assert "There is no alias $" in site.step(input=name, answer=False)["dialogs"][0]
    assert tree(site) == before
    site.keys("alt+n")
    assert site.step(input=name)["file"] == str(site.root / name)
    site.command("fm_rename_path")
    state = site.step(input="$file_name.$x")
    assert (os.path.basename(state["file"]), state["dialogs"]) == ("$file_name.$x", [])


def test_an_unknown_alias_may_be_left_out(site, monkeypatch):
    site.keys("alt+n")
    sublime = sys.modules["sublime"]
    monkeypatch.setattr(sublime, "yes_no_cancel_dialog", lambda *_: sublime.DialogResult.NO)
    assert site.step(input="a$none.txt")["file"] == str(site.root / "a.txt")


def from_selection(desk, name, text, **more):
    desk.files({f"d/{name}": text.translate(dict.fromkeys(map(ord, "‸«»")))})
    desk.at(f"d/{name}", text)
    return desk.step(command="fm_create_file_from_selection", **more)


def test_creating_from_the_selection(desk):
    for name, text, made in [
        ("a.js", "require('./u/‸v.model')", "d/u/v.model.js"),
        ("a.py", "from ..m.n imp‸ort x", "m/n.py"),
        ("a.txt", "see «'b c.md'»", "d/b c.md"),
        ("a.html", '<link href="‸new.css?v=3">', "d/new.css"),
    ]:
        assert from_selection(desk, name, text)["file"] == str(desk.root / made)


def test_the_selection_opens_what_exists_and_hides_nothing(desk):
    there = ["Button.tsx", "text/index.ts", "util.ts", "prices/__init__.py", "a b.css", "_vars.scss"]
    desk.files({"other/fresh.ts": "", **{f"d/{name}": "x" for name in there}})
    for name, text, opened in [
        ("a.ts", "import B from './But‸ton'", "Button.tsx"),
        ("b.ts", "import { pad } from '«./text»'", "text/index.ts"),
        ("c.ts", "export * from './ut‸il.js'", "util.ts"),
        ("a.html", '<link href="a%20‸b.css?v=3#x">', "a b.css"),
        ("a.py", "from .pri‸ces import x", "prices/__init__.py"),
        ("a.scss", "@use 'va‸rs';", "_vars.scss"),
        ("d.ts", "import './fre‸sh'", "fresh.ts"),
    ]:
        assert from_selection(desk, name, text)["file"] == str(desk.root / "d" / opened), text
    for name, text, said in [
        ("e.ts", "import React from 're‸act'", "is a package"),
        ("b.html", '<a href="#t‸op">', "select a file"),
        ("b.py", "import some_lib‸rary", "would hide it"),
    ]:
        state = from_selection(desk, name, text, answer=False)
        assert (said in message(state), state["file"]) == (True, str(desk.root / "d" / name))
    assert [name for name, text in tree(desk).items() if not text] == ["d/fresh.ts", "other/fresh.ts"]


def test_a_tabs_menu_acts_on_the_clicked_tab(site):
    site.app.frame.window.new_html_sheet("Page", "<p>x</p>")
    site.at("src/b.txt")
    site.command("new_file")
    site.at("lib/a.txt")
    site.step(tab_menu="Copy Relative Path", tab="b.txt")
    assert site.app.clipboard == os.path.join("src", "b.txt")
    assert site.step(tab_menu="Open in Browser", tab="b.txt")["launched"] == [(site.root / "src/b.txt").as_uri()]
    assert site.step(tab_menu="Duplicate…", tab="b.txt")["input"].endswith("src/b.txt")
    assert site.step(tab_menu="Move…", tab="b.txt")["input"].endswith("src/")
    site.step(tab_menu="Rename…", tab="b.txt")
    site.step(input="c.txt")
    assert sorted(tree(site)) == ["lib/a.txt", "src/a.txt", "src/c.txt"]
    for without_file in (1, 3):
        assert not {"Delete…", "Rename…", "Copy Name"} & set(site.step(tab_menu=None, tab=without_file)["menu"])
        assert site.command("fm_delete", group=0, index=without_file)["panel"] == []


@on_linux
def test_the_side_bar_has_one_rename_and_one_delete_where_the_editor_deletes_natively(desk):
    own = "import sublime_plugin\nclass RenamePathCommand(sublime_plugin.WindowCommand): pass\n"
    menu = [
        {"caption": "Rename…", "command": "rename_path", "args": {"paths": []}},
        {"caption": "Delete File", "command": "delete_file", "args": {"files": [], "prompt": False}},
        {"caption": "Delete Folder", "command": "delete_folder", "args": {"dirs": [], "prompt": True}},
    ]
    desk.data_files({"Packages/Default/side_bar.py": own, "Packages/Default/Side Bar.sublime-menu": {"json": menu}})
    desk.files({"d/a": "", "b": ""})

    def entries(*paths):
        return [it for it in desk.step(side_bar_menu=None, paths=list(paths))["menu"] if it[:3] in ("Ren", "Del")]

    assert entries("d") == entries("b") == ["Rename…", "Delete…"]
    desk.settings("FileManager", show_delete_command=False)
    assert (entries("d"), entries("b")) == (["Delete Folder", "Rename…"], ["Delete File", "Rename…"])
    desk.step(side_bar_menu="Delete File", paths=["b"])
    desk.step(pick="Confirm")
    assert list(tree(desk)) == ["d/a"]


def test_the_editors_own_entries_hide_while_ours_show(desk):
    own = (
        "import sublime_plugin\nclass NewFileAtCommand(sublime_plugin.WindowCommand):\n    def run(self, dirs): pass\n"
    )
    desk.data_files({"Packages/Default/side_bar.py": own})
    desk.command("new_file_at", dirs=[])
    (hidden,) = __import__("sys").modules["Ferrite.ferrite.features.file_manager.built_ins"].PLUGINS
    assert hidden(None).is_visible() is False
    desk.settings("FileManager", show_create_command=False)
    assert hidden(None).is_visible() is True
