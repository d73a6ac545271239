"""Runs the checks one after another, in a window and a folder of their own."""

from __future__ import annotations

import functools
import importlib
import os
import shutil
import tempfile
import time
from typing import Callable, Iterable

import sublime

from ..features import FEATURES
from ..host import HOST
from . import api_checks, interface_checks, operations, status
from .stage import Stage, Steps

_PATIENCE_SECONDS = 30
_POLL_MILLISECONDS = 10


def start(home: sublime.Window) -> None:
    folder, others = os.path.realpath(tempfile.mkdtemp(prefix="ferrite-check-")), sublime.windows()
    sublime.run_command("new_window")
    window = next(it for it in sublime.windows() if it not in others)
    window.set_project_data({"folders": [{"path": folder}]})
    checks = _by_name("editor", api_checks.ALL)
    checks.update(
        (it.name, getattr(operations, it.name.replace("-", "_"))) for it in FEATURES if it.name in HOST.loaded
    )
    checks.update(_by_name("interface", interface_checks.applicable()))
    stage, lines = Stage(window, folder), [f"FAILED  {name}: it did not load" for name in HOST.failures]

    def go_on(line: str | None = None) -> None:
        lines.extend(filter(None, [line]))
        stage.clear()
        if checks and window.is_valid():
            name = next(iter(checks))
            sublime.set_timeout(functools.partial(_drive, name, checks.pop(name)(stage), go_on))
            return
        if window.is_valid():
            window.run_command("close_window")
        shutil.rmtree(folder, ignore_errors=True)
        passed = sum(line.startswith("ok") for line in lines)
        summary = f"Self check: {passed} passed, {len(lines) + len(checks) - passed} failed"
        # The last check has reloaded Ferrite.
        importlib.import_module(status.__name__).show(
            home, "Ferrite Self Check", "\n  ".join([summary, *lines]) + "\n\n"
        )
        home.bring_to_front()

    go_on()


def _by_name(subject: str, checks: Iterable[Callable[[Stage], Steps]]) -> dict[str, Callable[[Stage], Steps]]:
    return {f"{subject}: {check.__name__.replace('_', ' ')}": check for check in checks}


def _drive(name: str, steps: Steps, done: Callable[[str], None]) -> None:
    """Each step is something to wait for."""
    started = time.monotonic()

    def poll(awaited: str, holds: Callable[[], object]) -> None:
        try:
            while holds():
                awaited, holds = next(steps)
            if time.monotonic() - started > _PATIENCE_SECONDS:
                raise TimeoutError(f"waited in vain for {awaited}")
        except StopIteration:
            done(f"ok      {name} ({(time.monotonic() - started) * 1000:.0f} ms)")
        except Exception as error:
            steps.close()
            done(f"FAILED  {name}: {type(error).__name__}: {error}")
        else:
            sublime.set_timeout(lambda: poll(awaited, holds), _POLL_MILLISECONDS)

    poll("", lambda: True)
