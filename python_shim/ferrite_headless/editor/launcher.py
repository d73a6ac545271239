"""Records what would be handed to the browser or the file manager, in place of opening it."""

from __future__ import annotations

import contextlib
import os
import shlex
import subprocess
import time
import webbrowser
from typing import Any

_OPENERS = ["xdg-open", "gnome-open", "open"]
# A program that a plugin leaves running, such as a terminal, is not waited for longer than this.
_CHILD_SECONDS = 3


class Launcher:
    def __init__(self, scratch: str, cleanup: contextlib.ExitStack) -> None:
        self._log = os.path.join(scratch, "launched")
        self._children: list[subprocess.Popen[Any]] = []
        # Scripts on the PATH catch every way of starting an opener: from Python, a shell or native code.
        folder = os.path.join(scratch, "bin")
        os.mkdir(folder)
        for name in _OPENERS:
            with open(os.open(os.path.join(folder, name), os.O_CREAT | os.O_WRONLY, 0o755), "w") as script:
                script.write(f"#!/bin/sh\nfor last; do :; done\nprintf '%s\\0' \"$last\" >> {shlex.quote(self._log)}\n")
        old_path = os.environ.get("PATH", "")
        os.environ["PATH"] = folder + os.pathsep + old_path
        cleanup.callback(os.environ.__setitem__, "PATH", old_path)

        start = subprocess.Popen.__init__

        def start_and_remember(child: subprocess.Popen[Any], *args: Any, **kwargs: Any) -> None:
            start(child, *args, **kwargs)
            self._children.append(child)

        patches: list[tuple[object, str, object]] = [
            (webbrowser, "open", self.record),
            (os, "startfile", self.record),
            (subprocess.Popen, "__init__", start_and_remember),
        ]
        for owner, name, replacement in patches:
            if hasattr(owner, name):
                cleanup.callback(setattr, owner, name, getattr(owner, name))
                setattr(owner, name, replacement)

    def record(self, target: str, *_: object, **__: object) -> bool:
        with open(self._log, "ab") as log:
            log.write(os.fsencode(target) + b"\0")
        return True

    def wait_for_children(self) -> None:
        deadline = time.monotonic() + _CHILD_SECONDS
        while self._children:
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._children.pop().wait(max(0, deadline - time.monotonic()))

    def take(self) -> list[str]:
        if not os.path.exists(self._log):
            return []
        with open(self._log, "rb") as log:
            targets = log.read().split(b"\0")[:-1]
        os.remove(self._log)
        return [os.fsdecode(target) for target in targets]
