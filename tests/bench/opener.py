"""A person who puts the caret somewhere and presses an opener's key."""

from __future__ import annotations

import contextlib
import json
from pathlib import Path
from typing import Any, Iterator

from ferrite_headless.cli import session
from ferrite_headless.player import Player

from .measure import check

OPEN_URL = {"command": "open_url", "args": {"show_menu": False}}
OPEN_INCLUDE = {"command": "open_include"}


class Opener:
    def __init__(self, app: Any) -> None:
        self._app, self._player = app, Player(app)

    def press(self, step: dict[str, Any], file: Path, point: int) -> dict[str, Any]:
        """What is on the screen then. Every other tab is closed again."""
        view = self._app.frame.active.view if self._app.frame.active else None
        if view is None or view.file_name() != str(file):
            if view is not None:
                self._player.play({"close": True, "quiet": True})
            self._player.play({"open": str(file), "quiet": True})
            view = self._app.frame.active.view
        view.sel().clear()
        view.sel().add(point)
        state = self._player.play({**step, "quiet": True})
        check(not state["errors"], "\n".join(state["errors"]))
        if state["panel"]:
            self._player.play({"pick": -1, "quiet": True})
        if self._app.frame.active.view != view:
            self._player.play({"close": True, "quiet": True})
        return state


@contextlib.contextmanager
def opener(folder: Path, scratch: Path) -> Iterator[Opener]:
    project = scratch / "opener.sublime-project"
    settings = {"open_url": {"underline_links": False}}
    project.write_text(json.dumps({"folders": [{"path": str(folder)}], "settings": settings}))
    with session.editor(str(project), str(scratch / "data")) as app:
        yield Opener(app)
