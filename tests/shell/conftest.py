import os
import subprocess
import sys
from pathlib import Path

import pytest

import ferrite
from support.desk import lay_out


class Shell:
    def __init__(self, root, home):
        self.root = root
        self.variables = {**os.environ, "PYTHONPATH": str(Path(ferrite.__file__).parent.parent)}
        self.variables.update(HOME=str(home), XDG_CACHE_HOME=str(home / "cache"), XDG_CONFIG_HOME=str(home / "config"))
        for name in ("VIRTUAL_ENV", "NO_COLOR", "CLICOLOR_FORCE"):
            self.variables.pop(name, None)

    def files(self, files):
        lay_out(self.root, files)

    def start(self, line, **streams):
        command = [sys.executable, "-m", "ferrite_headless", *line.split()]
        return subprocess.Popen(command, cwd=self.root, env=self.variables, **streams)

    def run(self, line, given=""):
        child = self.start(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        out, err = child.communicate(given.encode(), timeout=120)
        return subprocess.CompletedProcess(line, child.returncode, out.decode(), err.decode().replace(os.sep, "/"))

    def lines(self, line):
        """The exit status, then the lines of standard output."""
        done = self.run(line)
        return [done.returncode, *done.stdout.replace(os.sep, "/").splitlines()]


@pytest.fixture
def shell(tmp_path):
    (tmp_path / "app").mkdir(exist_ok=True)
    return Shell(tmp_path.resolve() / "app", tmp_path / "home")
