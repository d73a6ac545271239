"""A project, a data folder, and a person at the headless editor."""

import base64
import json
import os
import time
import zipfile
from pathlib import Path

import pytest

from ferrite_headless.cli import assemble, session
from ferrite_headless.player import Player


def lay_out(folder, files):
    """A file is text, bytes, or a description as in docs/headless.md."""
    for name, spec in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        spec = spec if isinstance(spec, dict) else {"text": spec}
        stamp = time.time() - spec.get("age_days", 0) * 86400
        if "zip" in spec:
            with zipfile.ZipFile(path, "w") as archive:
                for inner, text in spec["zip"].items():
                    archive.writestr(zipfile.ZipInfo(inner, time.localtime(stamp)[:6]), text)
        elif "base64" in spec:
            path.write_bytes(base64.b64decode(spec["base64"]))
        else:
            text = json.dumps(spec["json"], indent=2) if "json" in spec else spec["text"]
            path.write_bytes(text if isinstance(text, bytes) else text.encode(spec.get("encoding", "utf-8")))
        if "age_days" in spec:
            os.utime(path, (stamp, stamp))


class Desk:
    """The editor starts at the first step. Only through `attempt` may a step end with errors or bad markup."""

    def __init__(self, folder, cleanup):
        self.root, self.data = folder / "app", folder / "data"
        self.packages = None
        self._cleanup, self._player = cleanup, None
        self.project()

    def files(self, files):
        lay_out(self.root, files)

    def data_files(self, files):
        lay_out(self.data, files)

    def project(self, **keys):
        self.files({"app.sublime-project": {"json": {"folders": [{"path": "."}], **keys}}})

    def settings(self, name, **values):
        self.data_files({f"Packages/User/{name}.sublime-settings": {"json": values}})
        if self._player:
            self._player.finish()

    def install(self):
        """Puts Ferrite in the data folder, where a test can change it."""
        self.packages, folder = {}, self.data / "Packages" / assemble.NAME
        assemble.assemble(str(folder), with_bytecode=True)
        return folder

    def program(self, name, script):
        if os.name == "nt":
            pytest.skip("it needs a shell script")
        path = self.data / name
        lay_out(self.data, {name: f"#!/bin/sh\n{script}\n"})
        path.chmod(0o755)
        return str(path)

    @property
    def player(self):
        if self._player is None:
            editor = session.editor(str(self.root / "app.sublime-project"), str(self.data), self.packages)
            self.app = self._cleanup.enter_context(editor)
            self._player = Player(self.app)
        return self._player

    @property
    def view(self):
        return self.app.frame.active.view

    def restart(self):
        self._cleanup.close()
        self._player = None

    def attempt(self, **step):
        return self.player.play(step)

    def step(self, **step):
        state = self.attempt(**step)
        assert state["errors"] == [], state["errors"]
        assert state["markup"] == [], state["markup"]
        return state

    def begin(self, until, **step):
        """Starts a step, and returns once `until()` holds, with its work still running."""
        deadline = time.monotonic() + 60
        self.player.begin(step)
        self.app.loop.run_until(lambda: until() or self.app.errors or time.monotonic() > deadline)
        assert self.app.errors == []
        assert until()

    def at(self, path, *marked):
        state = self.step(open=path)
        return self.step(select=list(marked)) if marked else state

    def keys(self, chord, **more):
        return self.step(keys=chord.split(), **more)

    def command(self, name, /, **args):
        return self.step(command=name, args=args)

    def place(self, state):
        return f"{Path(os.path.relpath(state['file'], self.root)).as_posix()}:{state['line']}:{state['column']}"


def message(state):
    return "\n".join(state["status"] + state["dialogs"] + [state["popup"] or "", state["output"] or ""])
