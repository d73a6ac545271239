"""A name is never code, whichever feature starts a program."""

import importlib

import pytest

from support.desk import message
from support.systems import with_sh

NAME = "a`touch ran` $(touch ran);'.c"


def run_on_the_file(desk, commands):
    entry = {"label": "tool", "commands": commands, "kwargs": {"cwd": "project_root"}}
    desk.settings("open_url", file_custom_commands=[entry])
    desk.files({"n.txt": NAME, NAME: "text"})
    desk.at("n.txt", f"«{NAME}»")
    desk.command("open_url")
    state = desk.step(pick="tool")
    assert not (desk.root / "ran").exists()
    return state


@with_sh
@pytest.mark.parametrize(
    "commands",
    [["sh", "-ce", 'cat "$url" > out'], ["env", "sh", "-c", "--", "cat $url > out"], "sh -c 'cat $url' > out"],
)
def test_a_shell_inside_a_command_gets_the_whole_name(desk, commands):
    assert run_on_the_file(desk, commands)["dialogs"] == []
    assert (desk.root / "out").read_text() == "text"


@with_sh
def test_a_command_that_evaluates_the_name_is_refused(desk):
    said = message(run_on_the_file(desk, "eval cat"))
    assert 'Open URL\'s "tool" was not run' in said
    assert "because eval reads it as a script" in said


@with_sh
def test_a_terminal_is_held_to_the_same(desk):
    wrapper = desk.program("wrapper", 'sh -c "$1"')
    desk.files({f"{NAME}/z": ""})
    for words, is_refused in [([wrapper, "cd $cwd"], True), (["sh", "-ce", "cd $cwd; touch opened"], False)]:
        desk.settings("FileManager", terminals=[{"name": "T", "cmd": words}])
        state = desk.command("fm_open_terminal", paths=[str(desk.root / NAME)])
        assert ("could run as code" in message(state)) == is_refused
    assert sorted(path.name for path in (desk.root / NAME).iterdir()) == ["opened", "z"]


@with_sh
def test_an_external_diff_is_held_to_the_same(desk):
    name, out = "a`touch ran`.txt", desk.root / "out"
    desk.data_files({"Installed Packages/A.sublime-package": {"zip": {name: "base"}}, f"Packages/A/{name}": "mine"})
    desk.step(open=str(desk.data / "Packages/A" / name))
    line = f"sh -c 'cat $base $override' > {out}; echo \" $file_name\" ${{file_name/txt/md/}} >> {out}"
    desk.settings("OverrideAudit", external_diff={"shell_cmd": line})
    assert desk.command("override_audit_diff_externally")["dialogs"] == []
    assert out.read_text() == f"basemine {name} a`touch ran`.md\n"
    desk.settings("OverrideAudit", external_diff={"shell_cmd": "eval diff $base $override"})
    assert "because eval reads it" in message(desk.command("override_audit_diff_externally"))
    assert not (desk.data / "Packages/A/ran").exists()


def test_the_systems_opener_is_given_no_bare_word(desk):
    desk.settings("open_url", other_custom_commands=[{"label": "open", "commands": "system_open"}])
    desk.command("new_file")
    state = desk.command("open_url", url="calc", show_menu=False)
    assert ("no such file" in message(state), state["launched"]) == (True, [])


@pytest.mark.parametrize("folder", [r"\\host\share\a", r"\\wsl$\Debian\home", r"C:\$Recycle.Bin\a", "/a/$file/b\\"])
def test_a_folder_is_revealed_as_it_is_spelt(desk, folder):
    desk.command("new_file")
    importlib.import_module("Ferrite.ferrite.editor.launch").reveal(desk.view.window(), f"{folder}/x")
    assert desk.step(wait=0)["launched"][0][:-2] == folder
