"""Hands things to the system, and to the user's programs."""

from __future__ import annotations

import contextlib
import os
import re
import subprocess
import sys
import tempfile
from typing import IO, Any, Mapping

import sublime

from .. import _core
from . import jobs

_NO_WINDOW, _NEW_CONSOLE = 0x0800_0000, 0x10
_FIRST_LOOK_MS, _LAST_LOOK_MS = 10, 5000


def open_url(url: str) -> None:
    """No shell is involved. Asking the application keeps another package's `open_url` text command out of it."""
    sublime.run_command("open_url", {"url": url})


def reveal(window: sublime.Window, path: str) -> None:
    """In the system's file manager."""
    folder, name = (path, "") if os.path.isdir(path) else os.path.split(path)
    window.run_command("open_dir", {"dir": _escaped(folder), **({"file": name} if name else {})})


def _escaped(folder: str) -> str:
    """The editor expands variables in the folder, and reads the two backslashes that start a network path as one."""
    return re.sub(r"\\{2,}|\\(?=\$)", lambda found: 2 * found[0], folder).replace("$", "\\$")


def open_with_system(path: str) -> None:
    """With the program for its type. It asks before anything that may run."""
    if not os.path.exists(path) and not _core.has_scheme(path):
        # Windows would look for a program of that name.
        sublime.error_message(f"Could not open {path}: there is no such file")
        return
    if _core.may_run(path) and not sublime.ok_cancel_dialog(f"Opening this may run it:\n\n{path}", "Open"):
        return
    if sys.platform == "win32":
        try:
            os.startfile(path)
        except OSError as error:
            sublime.error_message(f"Could not open {path}: {error}")
    else:
        start("The system's opener", recipe(["open" if sublime.platform() == "osx" else "xdg-open"]), path)


def recipe(commands: str | list[str], placeholder: str = "$url", *, appends: bool = True) -> _core.LaunchRecipe:
    return {
        "commands": commands,
        "placeholder": placeholder,
        "appends": appends,
        "pre_command": None,
        "terminal": False,
        "pause": False,
    }


def start(label: str, recipe: _core.LaunchRecipe, text: str, options: Mapping[str, Any] | None = None) -> None:
    """Leaves a program running with `text` as one argument, and tells if it fails. `options` are `Popen`'s."""

    def spawn(_: _core.Task) -> tuple[subprocess.Popen[bytes], IO[bytes]]:
        with contextlib.ExitStack() as on_failure:
            errors = on_failure.enter_context(tempfile.TemporaryFile())
            # A console of its own is the program's input and output.
            streams = (
                {}
                if recipe["terminal"] or "creationflags" in (options or {})
                else {"stdin": subprocess.DEVNULL, "stderr": errors}
            )
            child = _spawn(label, recipe, text, {**streams, **(options or {})})
            on_failure.pop_all()
            return child, errors

    jobs.start(label, spawn, lambda started: _watch(label, *started, _FIRST_LOOK_MS))


def output_of(label: str, recipe: _core.LaunchRecipe, text: str, task: _core.Task) -> str:
    """For a job. It raises `CoreError` if the program fails."""
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with _spawn(label, recipe, text, pipes) as child:
        while not task.is_cancelled:
            with contextlib.suppress(subprocess.TimeoutExpired):
                printed, errors = child.communicate(timeout=0.05)
                if child.returncode:
                    raise _core.CoreError(_failure(label, child.returncode, errors or printed))
                return printed.decode("utf-8", "replace").strip()
        child.kill()
        raise _core.Cancelled


def _spawn(label: str, recipe: _core.LaunchRecipe, text: str, options: Mapping[str, Any]) -> subprocess.Popen[bytes]:
    try:
        plan = _core.plan_launch(recipe, text)
    except _core.CoreError as refusal:
        raise _core.CoreError(f"{label} was not run. {refusal}") from None
    flags = {"creationflags": _NEW_CONSOLE if recipe["terminal"] else _NO_WINDOW} if sys.platform == "win32" else {}
    try:
        env = {**options.get("env", os.environ), **plan.variables}
        arguments: dict[str, Any] = {**flags, **options, "env": env, "shell": False}
        return subprocess.Popen(plan.command, **arguments)
    except (OSError, TypeError, ValueError, IndexError) as error:
        raise _core.CoreError(f"{label} could not be started: {error}") from None


def _watch(label: str, child: subprocess.Popen[bytes], errors: IO[bytes], delay: int) -> None:
    """With timers, since a thread would outlive the package."""
    if child.poll() is None:
        sublime.set_timeout(lambda: _watch(label, child, errors, min(2 * delay, _LAST_LOOK_MS)), delay)
        return
    with errors:
        errors.seek(max(0, errors.seek(0, os.SEEK_END) - 2000))
        # Windows' Explorer always says 1.
        if child.returncode > 0 and "explorer" not in str(child.args).lower():
            sublime.error_message(_failure(label, child.returncode, errors.read()))


def _failure(label: str, status: int, printed: bytes) -> str:
    return f"{label} failed with status {status}.\n\n{printed.decode('utf-8', 'replace')}".strip()
