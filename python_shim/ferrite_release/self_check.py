"""Runs `Ferrite: Self Check` from a built archive, on the headless editor."""

from __future__ import annotations

import sys
import time
import zipfile
from pathlib import Path

from ferrite_headless.cli import assemble, session
from ferrite_headless.editor.application import App
from ferrite_headless.player import Player

from . import Failed

_PATIENCE_SECONDS = 600
# Its host is Python 3.8, so on Windows it takes the binary for python38.dll.
_LAST_BUILD_WITH_3_8 = 4200


def check(archive: str | Path) -> None:
    with session.editor(None, None, {}) as app, zipfile.ZipFile(archive) as packed:
        if sys.version_info < (3, 9):
            app.build = _LAST_BUILD_WITH_3_8
        folder = Path(app.packages.unpacked)
        # An archive without the catalogue would start a download.
        (folder / "User/cfml_package.sublime-settings").write_text('{"cfdocs_enabled": false}', "utf-8")
        packed.extractall(folder / assemble.NAME)
        report, errors = _report(app), app.errors
    print(report, *errors, sep="\n")
    if errors or ", 0 failed" not in report.partition("\n")[0]:
        raise Failed(f"{archive} did not pass Self Check")


def _report(app: App) -> str:
    """Empty if none came."""
    deadline = time.monotonic() + _PATIENCE_SECONDS

    def shown() -> str:
        tab = app.frame.active
        return tab.buffer.text if tab and tab.view.name() == "Ferrite Self Check" else ""

    Player(app).begin({"palette": "Ferrite: Self Check"})
    app.loop.run_until(lambda: bool(shown() or app.errors) or time.monotonic() > deadline)
    return shown()
