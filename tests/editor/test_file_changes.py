"""FileManager: clashes, links, the tabs that follow, pasting and undoing."""

import contextlib
import json
import os
import shutil
import tempfile
from pathlib import Path

import pytest

from ferrite import _core
from support.desk import lay_out, message
from support.files import UNDO, on, open_tabs, snapshot, tree
from support.systems import on_linux


@pytest.fixture
def site(desk):
    desk.files({"src/a.txt": "a", "src/b.txt": "b", "lib/a.txt": "old"})
    desk.at("src/a.txt")
    return desk


def captions(state):
    return [row.split(" | ")[0] for row in state["panel"]]


def edit(desk, name, text):
    desk.at(name)
    desk.step(type=text)


def answer(desk, command, name, typed):
    on(desk, command, name)
    return desk.step(input=typed)


def move(desk, folder, *names):
    on(desk, "fm_move", *names)
    state = desk.step(input=str(desk.root / folder))
    return desk.step(pick="Move here") if state["panel"] else state


@on_linux
@pytest.mark.parametrize("command", ["fm_rename", "fm_duplicate"])
def test_overwriting_rescues_the_edits_of_every_view_and_undoing_puts_them_back(site, command):
    edit(site, "src/b.txt", "x")
    site.step(split=True)
    site.command("new_window")
    assert "unsaved edits in b.txt" in answer(site, command, "src/a.txt", "b.txt")["panel"][0]
    site.step(pick="Overwrite")
    tabs = [tab for tab in open_tabs(site) if tab[0] != "src/a.txt"]
    assert tabs == [("b.txt (unsaved edits)", "xb"), ("src/b.txt", "a")]
    site.command(UNDO)
    assert open_tabs(site) == [("src/a.txt", "a"), ("src/b.txt", "xb")]
    assert tree(site) == {"lib/a.txt": "old", "src/a.txt": "a", "src/b.txt": "b"}


def test_a_tab_whose_file_is_gone_cannot_save_over_what_takes_its_name(site):
    edit(site, "src/b.txt", "x")
    site.step(write="src/b.txt", text=None)
    answer(site, "fm_rename", "src/a.txt", "b.txt")
    assert open_tabs(site) == [("b.txt (unsaved edits)", "xb"), ("src/b.txt", "a")]


@on_linux
def test_tabs_follow_through_links(site):
    (site.root / "now").symlink_to("src")
    (site.root / "alias").symlink_to("src/b.txt")
    edit(site, "now/a.txt", "x")
    edit(site, "alias", "y")
    answer(site, "fm_rename", "src/a.txt", "c.txt")
    answer(site, "fm_rename", "src/b.txt", "d.txt")
    assert open_tabs(site) == [("now/c.txt", "xa"), ("src/c.txt", "a"), ("src/d.txt", "yb")]
    answer(site, "fm_rename", "now", "then")
    assert open_tabs(site)[2] == ("then/c.txt", "xa")
    # The link breaks, and its tab meets the one that was opened by the real path.
    answer(site, "fm_rename_path", "src", "final")
    assert open_tabs(site) == [("final/c.txt", "xa"), ("final/d.txt", "yb")]


def test_clones_and_the_folders_of_other_windows_follow(site):
    site.project(folders=[{"path": "src", "name": "Mine"}, {"path": "lib"}])
    site.step(type="x")
    site.step(split=True)
    site.command("new_window")
    other = site.app.frame.window
    other.set_project_data({"folders": [{"path": str(site.root / "src")}]})
    answer(site, "fm_rename_path", "src", "web")
    assert open_tabs(site) == [("web/a.txt", "xa")] * 2
    assert other.folders() == [str(site.root / "web")]
    project = site.root / "app.sublime-project"
    assert json.loads(project.read_text())["folders"] == [{"path": "web", "name": "Mine"}, {"path": "lib"}]
    site.command(UNDO)
    assert (other.folders(), json.loads(project.read_text())["folders"][0]["path"]) == ([str(site.root / "src")], "src")


def test_a_tab_that_is_no_view_is_opened_anew(site, monkeypatch):
    """The headless editor shows no images, so a page stands in for one."""
    page = site.app.frame.window.new_html_sheet("picture", "")
    monkeypatch.setattr(type(page), "file_name", lambda _: str(site.root / "src/b.txt"))
    assert site.step(palette="File Manager: Rename")["input"] == "b.txt"
    assert site.step(input="c.txt")["tabs"] == ["a.txt", "c.txt"]


def test_a_project_that_moves_with_its_folder_is_not_made_again(site):
    assert "Open it again from" in message(answer(site, "fm_rename", "", "renamed"))
    site.keys("alt+n")
    assert "no longer exists" in message(site.step(input="new.txt"))
    assert not site.root.exists()


@on_linux
@pytest.mark.parametrize("command", ["fm_rename", "fm_duplicate"])
def test_no_name_of_a_file_overwrites_the_file(site, command):
    (site.root / "src/link").symlink_to("a.txt")
    (site.root / "src/chain").symlink_to("link")
    os.link(site.root / "src/a.txt", site.root / "src/hard")
    before = snapshot(site.root)
    for source, target in [("link", "a.txt"), ("chain", "a.txt"), ("chain", "link"), ("hard", "a.txt")]:
        state = answer(site, command, f"src/{source}", target)
        assert ("are the same file" in message(state), state["panel"]) == (True, [])
    assert snapshot(site.root) == before


def test_each_clash_of_a_move_has_its_own_answer(site):
    site.files({"src/c.txt": "c", "lib/b.txt": "old b", "src/d": "d", "lib/d/x": "x"})
    before = snapshot(site.root)
    state = move(site, "lib", "src/a.txt", "src/b.txt", "src/c.txt", "src/d")
    assert captions(state) == ["Overwrite", "Skip", "Overwrite all 2", "Skip all 2", "Open the existing file", "Cancel"]
    assert "b.txt" in site.step(pick="Skip")["panel"][0]
    assert captions(site.step(pick="Skip")) == ["Skip", "Cancel"]
    assert snapshot(site.root) == before
    assert "skipped a.txt, b.txt, d" in message(site.step(pick="Skip"))
    assert [name for name in tree(site) if name.startswith("src")] == ["src/a.txt", "src/b.txt", "src/d"]


@on_linux
def test_a_folder_merges_with_one_of_its_name(site):
    site.files({"new/src/a.txt": "new a", "new/src/b.txt": "new b", "new/src/in/c": "c", "src/in/d": "d"})
    (site.root / "new/src/in").chmod(0o750)
    before = snapshot(site.root)
    edit(site, "new/src/in/c", "x")
    assert captions(move(site, "", "new/src")) == ["Merge", "Cancel"]
    for row in ("Merge", "Overwrite", "Skip", "Merge"):
        site.step(pick=row)
    merged = {"src/a.txt": "new a", "src/b.txt": "b", "src/in/c": "c", "src/in/d": "d"}
    assert tree(site) == {"lib/a.txt": "old", "new/src/b.txt": "new b", **merged}
    assert (open_tabs(site), (site.root / "new/src/in").exists()) == ([("src/in/c", "xc")], False)
    site.command(UNDO)
    assert (snapshot(site.root), open_tabs(site)) == (before, [("new/src/in/c", "xc"), ("src/a.txt", "a")])


def test_cutting_copying_and_pasting_between_windows(site):
    assert not [it for it in site.step(side_bar_menu=None, paths=["lib"])["menu"] if it.startswith("Paste")]
    site.step(palette="File Manager: Copy File")
    assert site.step(palette="File Manager: Paste Files")["file"] == str(site.root / "src/a copy.txt")
    assert site.step(side_bar_menu="Paste a.txt", paths=["src"])["file"] == str(site.root / "src/a copy 2.txt")
    site.step(side_bar_menu="Cut", paths=["src", "src/b.txt"])
    site.command("new_window")
    on(site, "ferrite_paste_files", "lib/a.txt")
    assert open_tabs(site)[-1] == ("lib/src/a.txt", "a")
    assert (tree(site)["lib/src/b.txt"], (site.root / "src").exists()) == ("b", False)
    assert site.attempt(palette="File Manager: Paste Files")["errors"]


@on_linux
def test_undo_names_each_change_and_takes_back_creating_and_duplicating(site):
    before = snapshot(site.root)
    site.keys("alt+n")
    site.step(input="new/er/{x.txt,y/}")
    answer(site, "fm_duplicate", "src", "copies/src")
    move(site, "far/away", "src/a.txt")
    assert "Undo the move of a.txt to away" in site.step(side_bar_menu=None, paths=["src"])["menu"]
    site.step(command=UNDO, answer=False)
    for title in ("the move of a.txt to away", "the duplication of src as copies/src", "the creation of x.txt, y"):
        state = site.command(UNDO)
        assert (state["dialogs"], state["status"]) == ([f"Undo {title}?"], [f"File Manager: undid {title}"])
    assert (snapshot(site.root), open_tabs(site)) == (before, [("src/a.txt", "a")])


@on_linux
def test_undoing_a_delete_reopens_the_tab_where_it_was_with_its_edits(site):
    site.step(type="x")
    site.at("src/b.txt")
    on(site, "fm_delete", "src/a.txt")
    assert site.step(pick="Confirm")["tabs"] == ["b.txt"]
    state = site.command(UNDO)
    assert (state["tabs"], state["text"], state["column"], site.view.is_dirty()) == (["a.txt", "b.txt"], "xa", 2, True)


@on_linux
def test_a_tab_that_outlived_its_file_gets_only_that_file_back(site):
    site.settings("FileManager", ask_for_confirmation_on_delete=False)
    site.step(type="x")
    site.command("fm_delete")
    site.command(UNDO)
    assert open_tabs(site) == [("src/a.txt", "xa")]
    on(site, "fm_delete", "src/b.txt")
    edit(site, "src/b.txt", "typed into a missing file")
    site.command(UNDO)
    assert open_tabs(site) == [("b.txt (unsaved edits)", "typed into a missing file"), ("src/a.txt", "xa")]


@on_linux
def test_undo_takes_its_own_item_from_the_trash(site):
    site.settings("FileManager", ask_for_confirmation_on_delete=False)
    for text in "123":
        site.step(write="n", text=text)
        on(site, "fm_delete", "n")
    # Its name in the trash is free again, and goes to the latest item.
    for name in ("files/n", "info/n.trashinfo"):
        (site.root.parent / "share/Trash" / name).unlink()
    site.step(write="n", text="4")
    on(site, "fm_delete", "n")
    for text in "432":
        site.command(UNDO)
        assert tree(site)["n"] == text
        site.step(write="n", text=None)
    assert "was not found in the trash" in message(site.command(UNDO))


@on_linux
def test_undo_stops_at_what_has_changed_since(site):
    answer(site, "fm_rename", "lib/a.txt", "first.txt")
    answer(site, "fm_rename", "src/b.txt", "c.txt")
    answer(site, "fm_duplicate", "lib", "backup")
    site.step(write="backup/precious", text="new work")
    state = site.command(UNDO)
    assert ("backup has changed since" in message(state), tree(site)["backup/precious"]) == (True, "new work")
    site.step(pick="Undo anyway")
    assert (site.root.parent / "share/Trash/files/backup/precious").read_text() == "new work"

    site.step(write="src/c.txt", text=None)
    assert captions(site.command(UNDO)) == ["Do not undo it now", "Forget it"]
    site.step(write="src/c.txt", text="a stranger")
    assert "c.txt has been replaced since" in message(site.command(UNDO))
    site.step(pick="Forget it")

    # An edit is no reason to stop a rename.
    site.step(write="lib/first.txt", text="edited")
    site.command(UNDO)
    assert tree(site) == {"lib/a.txt": "edited", "src/a.txt": "a", "src/c.txt": "a stranger"}


@on_linux
def test_the_trashs_errors_are_in_words(site):
    (site.root.parent / "share").write_text("not a folder")
    answer(site, "fm_rename", "src/a.txt", "b.txt")
    said = message(site.step(pick="Overwrite"))
    assert ("Not a directory" in said, "{" in said, tree(site)["src/b.txt"]) == (True, False, "b")


@contextlib.contextmanager
def as_a_user(*folders):
    """Root may write anywhere."""
    if os.geteuid():
        yield
        return
    for folder in folders:
        for path in [folder, *folder.rglob("*")]:
            os.chown(path, 65534, -1)
    os.seteuid(65534)
    try:
        yield
    finally:
        os.seteuid(0)


@pytest.fixture
def two_devices(monkeypatch):
    folders = [Path(tempfile.mkdtemp(dir=parent)) for parent in (None, "/dev/shm")]
    monkeypatch.setenv("XDG_DATA_HOME", str(folders[0] / "share"))
    yield folders
    for folder in folders:
        for inner, _, _ in os.walk(folder):
            os.chmod(inner, 0o700)
        shutil.rmtree(folder)


def transfer(mode, source, target):
    change, destination = _core.FileChange(), {"kind": "name", "path": str(target)}
    change.transfer({"mode": mode, "sources": [str(source)], "destination": destination, "answers": {}}, _core.Task())
    return change


@on_linux
def test_a_user_copies_and_moves_read_only_folders(two_devices):
    near, far = two_devices
    lay_out(near, {"work/locked/in/a": "a"})
    work = near / "work"
    for name, mode in [("locked/in/a", 0o444), ("locked/in", 0o555), ("locked", 0o555)]:
        (work / name).chmod(mode)
    before = snapshot(work)
    with as_a_user(near, far):
        changes = [transfer("copy", work / "locked", work / "copy"), transfer("move", work / "locked", far / "locked")]
        assert (os.listdir(work), snapshot(far)) == (["copy"], before)
        assert snapshot(work / "copy") == snapshot(far / "locked")
        for change in reversed(changes):
            _core.FileChange().reverse(change, _core.Task())
    assert (snapshot(work), os.listdir(far)) == (before, [])


@on_linux
def test_a_move_whose_source_cannot_go_changes_nothing(two_devices):
    near, far = two_devices
    lay_out(near, {"locked/d/a": "a", "locked/f": "f"})
    (near / "locked").chmod(0o555)
    before = snapshot(near)
    with as_a_user(near, far):
        for name in "df":
            with pytest.raises(_core.CoreError, match="Permission denied"):
                transfer("move", near / "locked" / name, far / "new" / name)
    assert (snapshot(near), os.listdir(far)) == (before, [])
