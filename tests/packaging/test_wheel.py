import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent.parent


@pytest.mark.packaging
def test_a_wheel_gives_a_command_that_works_outside_the_checkout(tmp_path, server):
    left_out = ("PYTHONPATH", "XDG_CONFIG_HOME")
    variables = {key: value for key, value in os.environ.items() if key not in left_out}
    programs = tmp_path / "venv" / ("Scripts" if os.name == "nt" else "bin")
    # Or `install` would find this machine's editor.
    home = dict.fromkeys(("HOME", "USERPROFILE", "APPDATA"), str(tmp_path))

    def run(*command, cwd=tmp_path, **more):
        return subprocess.run(
            command, cwd=cwd, env={**variables, **more}, check=True, stdout=subprocess.PIPE, text=True
        ).stdout

    run(
        sys.executable,
        "-m",
        "maturin",
        "build",
        "--release",
        "--offline",
        "--interpreter",
        sys.executable,
        "--out",
        tmp_path,
        cwd=ROOT,
    )
    (wheel,) = tmp_path.glob("ferrite_sublime-*-cp38-abi3-*.whl")
    run(sys.executable, "-m", "venv", "--without-pip", "venv")
    run(sys.executable, "-m", "pip", "--python", "venv", "install", "--no-index", wheel)
    assert "def folder_of(" in run(programs / "ferrite", "install", **home)
    assert (tmp_path / "dist/Ferrite/.python-version").read_text() == "3.8\n"
    (tmp_path / "a.json").write_text('{"a":1}')
    (tmp_path / "A.cfc").write_text("component {}")
    assert run(programs / "ferrite", "format", "a.json", **home) == '{\n\t"a": 1\n}'
    assert run(programs / "ferrite", "check", "--json", "A.cfc", **home) == "[]\n"
    (tmp_path / "a.http").write_text(f"GET http://{server.address}/")
    assert "1 of 1 request passed" in run(programs / "ferrite", "http", "a.http", NO_PROXY="*", no_proxy="*", **home)
