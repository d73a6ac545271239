"""A short demonstration of an assembled package, in the headless editor."""

from __future__ import annotations

import json
import os
import shutil
import tempfile
from pathlib import Path
from typing import Any

from ..player import Player
from . import assemble, session

_SHIM_FILE = "ferrite/features/ctags/build.py"
_CALL = "project.folder‸_of("
_DEFINITION = "def folder_of("


def run(package: Path) -> int:
    """Tags Ferrite's own source: the checkout if that is the current folder, else a copy of the package."""
    with tempfile.TemporaryDirectory() as scratch:
        root, start = Path.cwd(), Path("python_shim", _SHIM_FILE)
        if not start.is_file():
            root, start = Path(shutil.copytree(package, Path(scratch, assemble.NAME))), Path(_SHIM_FILE)
        project = Path(scratch, "tour.sublime-project")
        project.write_text(json.dumps({"folders": [{"path": str(root)}]}), "utf-8")
        print(f"A tour in the headless editor, on {root}:")
        with session.editor(str(project), None, {assemble.NAME: str(package)}) as app:
            return _walk_through(Player(app), root, start)


def _walk_through(player: Player, root: Path, start: Path) -> int:
    def play(*steps: dict[str, Any]) -> dict[str, Any]:
        for step in steps:
            state = player.play(step)
            if state["errors"] or state["dialogs"]:
                raise session.UsageError("the tour stopped: " + "\n".join(state["errors"] + state["dialogs"]))
        return state

    def place(state: dict[str, Any]) -> str:
        line = state["text"].split("\n")[state["line"] - 1].strip()
        return f"{os.path.relpath(state['file'], root)}:{state['line']}: {line}"

    def show(keys: str, title: str, state: dict[str, Any], outcome: str) -> None:
        print(f"  {keys:15} {title:18} {state['seconds'] * 1000:5.0f} ms  {outcome}")

    if shutil.which("ctags") is None:
        print("  Skipped: it needs ctags. Install Universal Ctags (Debian: universal-ctags), which CTags builds with.")
        return 0
    state = play({"open": str(root / start)}, {"keys": ["ctrl+t", "ctrl+r"]}, {"pick": "All Open Folders"})
    show("ctrl+t, ctrl+r", "rebuild tags", state, " ".join(state["status"]))
    state = play({"keys": ["alt+shift+s"]})
    show("alt+shift+s", "list all symbols", state, f"{len(state['panel'])} rows")
    state = play({"pick": -1}, {"select": [_CALL]}, {"keys": ["ctrl+t", "ctrl+t"]})
    show("ctrl+t, ctrl+t", "go to definition", state, place(state))
    return 0 if _DEFINITION in place(state) else 1
