"""The process is killed at each change that a command makes to the disk, in turn."""

import itertools
import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from ferrite_headless.cli.assemble import assemble
from support.desk import lay_out
from support.packages import BUILD, STATUS

pytestmark = [pytest.mark.packaging, pytest.mark.skipif(sys.platform != "linux", reason="it preloads a library")]

FILES = {
    "app/p.sublime-project": '{"folders": [{"path": "."}]}',
    "app/a.todo": "Home:\n  ☐ sweep\n",
    "app/a_archive.todo": "✔ older\n",
    "app/a.c": "int area;\n",
    "app/.tags": 'old\ta.c\t1;"\tv\n',
    "app/a.module": "<?php function node_load() {}",
    "app/Drupal.sublime-projectcompletions": "node_old\tnode_old()\n",
    "app/lib/a.c": "replaced",
    "data/Installed Packages/A.sublime-package": {"zip": {"a": "packed"}, "age_days": 10},
    "data/Packages/A/a": "mine",
    "data/Packages/User/Preferences.sublime-settings": '{"color_scheme": "Dusk.sublime-color-scheme"}',
    "data/Packages/User/Dusk.sublime-color-scheme": '{"rules": [{"scope": "mine"}]}',
    f"data/{STATUS}": f"{BUILD},False",
}
OVERRIDE, REPORT = {"package": "A", "override": "a"}, {"command": "override_audit_package_report"}
# The steps, and the text that they remove on purpose, if any.
WRITES = {
    "archive": ([{"open": "a.todo"}, {"keys": ["ctrl+shift+o"]}], "✔ older\n"),
    "tags": ([{"open": "a.c"}, {"command": "rebuild_tags", "args": {"dirs": ["."]}}], FILES["app/.tags"]),
    "drupal": (
        [{"open": "new.php"}, {"save": True}],
        FILES["app/Drupal.sublime-projectcompletions"],
    ),
    "revert": ([REPORT, {"command": "override_audit_revert_override", "args": OVERRIDE}], None),
    "delete": ([REPORT, {"command": "override_audit_delete_override", "args": OVERRIDE}], None),
    "move": ([{"open": "a.c"}, {"command": "fm_rename"}, {"input": "lib/a.c"}, {"pick": 0}], None),
    "duplicate": ([{"open": "a.c"}, {"command": "fm_duplicate"}, {"input": "lib/a.c"}, {"pick": 0}], None),
    "trash": ([{"open": "a.c"}, {"command": "fm_delete"}, {"pick": 0}], None),
    "colours": ([{"open": "a.c"}, {"command": "cfml_color_scheme_styles"}], '{"rules": [{"scope": "mine"}]}'),
}


@pytest.fixture(scope="module")
def tools(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tools")
    subprocess.run(
        ["cc", "-shared", "-fPIC", "-o", folder / "killer.so", Path(__file__).parent / "../support/killer.c"],
        check=True,
    )
    assemble(str(folder / "Ferrite"), with_bytecode=True)
    return folder


@pytest.mark.parametrize("name", WRITES)
def test_a_kill_during_any_write_loses_nothing(tmp_path, tools, name):
    folder, (steps, outdated) = tmp_path.resolve() / "disk", WRITES[name]
    script = {"project": f"{folder}/app/p.sublime-project", "data_dir": f"{folder}/data", "steps": steps}
    (tmp_path / "script.json").write_text(json.dumps({**script, "packages": {"Ferrite": str(tools / "Ferrite")}}))

    def play(change):
        variables = {
            "LD_PRELOAD": tools / "killer.so",
            "KILL_UNDER": folder,
            "KILL_AT": str(change),
            "XDG_DATA_HOME": folder,
        }
        command = [sys.executable, "-m", "ferrite_headless", "play", tmp_path / "script.json"]
        return subprocess.run(command, env={**os.environ, **variables}, stdout=subprocess.PIPE, text=True)

    def contents():
        return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}

    def afresh(change):
        shutil.rmtree(folder, ignore_errors=True)
        lay_out(folder, FILES)
        return contents(), play(change), contents()

    _, whole, finished = afresh(0)
    assert [json.loads(line)["errors"] for line in whole.stdout.splitlines()] == [[]] * len(steps)
    for change in itertools.count(1):
        before, played, after = afresh(change)
        if played.returncode != -signal.SIGKILL:
            break
        for path, old in before.items():
            assert after.get(path) in (old, finished.get(path), None), f"{path} is half written at change {change}"
            is_renewed = old == (outdated or "").encode() and after.get(path) == finished[path]
            assert is_renewed or old in after.values(), f"{path} is lost at change {change}"
        assert "Traceback" not in play(0).stdout, f"the editor does not recover from change {change}"
    assert (played.returncode, change > 1) == (0, True)
