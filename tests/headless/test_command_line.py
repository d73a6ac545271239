import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import ferrite
from ferrite_headless.cli.install import data_folders
from ferrite_headless.editor.application import PLATFORM
from support.desk import lay_out
from support.systems import BINARY

SHOUT = """
import os, sublime, sublime_plugin
class ShoutCommand(sublime_plugin.TextCommand):
    def run(self, edit, text="!"):
        print("from a plugin"); os.system("echo from a child")
        self.view.insert(edit, self.view.sel()[0].b, text)
"""


@pytest.fixture
def cli(tmp_path):
    lay_out(tmp_path, {"a.c": "int x = área();\r\n", "b.c": "\nint área(void);\n", "data/Packages/P/p.py": SHOUT})
    lay_out(tmp_path, {".tags": "área\tb.c\t/^int área(void);$/\n"})
    variables = {**os.environ, "PYTHONPATH": str(Path(ferrite.__file__).parent.parent), "HOME": str(tmp_path)}
    # Or `install` would find this machine's editor.
    variables["USERPROFILE"] = str(tmp_path)
    for name in ("XDG_CONFIG_HOME", "APPDATA"):
        variables.pop(name, None)

    def call(*arguments):
        command = [sys.executable, "-m", "ferrite_headless", *arguments]
        return subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, encoding="utf-8")

    return call


def test_play_prints_one_state_a_step_and_nothing_else(cli, tmp_path):
    steps = [{"open": "a.c"}, {"command": "shout", "quiet": True}]
    script = {"project": "p.sublime-project", "data_dir": "data", "steps": steps}
    lay_out(tmp_path, {"p.sublime-project": "{}", "s.json": {"json": script}})
    done = cli("play", "s.json")
    first, second = map(json.loads, done.stdout.splitlines())
    fields = (
        "file name text line column folded regions status panel input popup output completions dialogs launched errors"
    )
    assert set(first) == {*fields.split(), "tabs", "phantoms", "page", "menu", "markup", "seconds", "ui_seconds"}
    assert set(first) - set(second) == {"text"}
    assert sorted(done.stderr.splitlines()) == ["from a child", "from a plugin"]


def test_run_prints_a_location_or_rows(cli, tmp_path):
    printed = cli("run", "a.c", "navigate_to_definition", "--at", "1:10").stdout
    assert printed == f"{tmp_path / 'b.c'}:2:5: int área(void);\n"
    assert cli("run", "b.c", "show_symbols").stdout == "área | int área(void);\n"
    assert "b.c:2:5" in cli("run", "a.c", "search_for_definition", "--input", "área").stdout


def test_run_prints_a_new_tab_and_not_the_panel_beside_it(cli, tmp_path, server):
    lay_out(tmp_path, {"a.http": f"{server.address}/json\n\n> {{% client.log('noted') %}}"})
    done = cli("run", "a.http", "rester_http_request")
    assert (done.stdout.startswith("HTTP/1.1 200 OK"), "| noted" in done.stderr) == (True, True)


def test_run_prints_or_writes_the_new_text(cli, tmp_path):
    shout = ["run", "a.c", "shout", "--at", "1:4", "--args", '{"text": "?"}', "--data-dir", "data"]
    assert cli(*shout).stdout == "int? x = área();\n"
    assert cli(*shout, "--write").stdout == ""
    assert (tmp_path / "a.c").read_bytes().decode() == "int? x = área();\r\n"


@pytest.mark.parametrize(
    "arguments, said",
    [
        ("run nope.c x", "nope.c is not a file"),
        ("run a.c nope", "no command nope"),
        ("run a.c x --at 9:1", "no line 9"),
        ("run a.c x --at 0", "LINE:COL"),
        ("run a.c x --args [", "not JSON"),
        ("run a.c search_for_definition", "--input"),
        ("play a.c", "a.c is not JSON"),
        ("play nope.json", "nope.json"),
    ],
)
def test_bad_input_gets_a_clear_error(cli, arguments, said):
    done = cli(*arguments.split())
    assert done.returncode != 0
    assert said in done.stderr
    assert "Traceback" not in done.stderr


def test_install_finds_the_editor_and_replaces_only_its_own_folder(cli, tmp_path):
    elsewhere = {"osx": "Library/Application Support/Sublime Text", "windows": "AppData/Roaming/Sublime Text"}
    package = tmp_path / elsewhere.get(PLATFORM, ".config/sublime-text") / "Packages/Ferrite"
    lay_out(package, {"mine.txt": "precious"})
    assert "move it away" in cli("install").stderr
    (package / "mine.txt").unlink()
    assert cli("install").returncode == 0
    (package / "stale.py").touch()
    assert cli("install").returncode == 0
    names = {path.name for path in package.rglob("*")}
    assert names >= {"plugin.py", ".python-version", ".no-sublime-package", BINARY}
    assert not names & {"stale.py", "__pycache__", "_core.pyi", "ferrite_headless"}
    assert os.listdir(package.parent.parent) == ["Packages"]


def test_with_no_editor_install_writes_dist_and_tours_it(cli, tmp_path):
    done = cli("install")
    assert done.returncode == 0, done.stderr
    assert "was not found" in done.stdout
    assert "def folder_of(" in done.stdout
    assert (tmp_path / "dist/Ferrite/plugin.py").exists()


def test_each_platforms_data_folder():
    home = Path("/h")
    assert data_folders("linux", {"XDG_CONFIG_HOME": "/x"}, home)[0] == Path("/x/sublime-text")
    assert data_folders("osx", {}, home)[0] == Path("/h/Library/Application Support/Sublime Text")
    assert data_folders("windows", {"APPDATA": "/r"}, home) == [Path("/r/Sublime Text"), Path("/r/Sublime Text 3")]


def test_play_ends_though_a_plugins_thread_polls_for_ever(cli, tmp_path):
    source = "import threading\ndef poll():\n    while not threading.Event().wait(0.05): pass\n"
    (tmp_path / "Poller").mkdir()
    (tmp_path / "Poller/a.py").write_text(source + "threading.Thread(target=poll).start()\n")
    script = {"packages": {"Poller": str(tmp_path / "Poller")}, "steps": [{"command": "new_file"}]}
    (tmp_path / "script.json").write_text(json.dumps(script))
    done = cli("play", "script.json")
    assert (done.returncode, json.loads(done.stdout)["tabs"]) == (0, [""])
