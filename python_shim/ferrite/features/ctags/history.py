"""Going back: to where jumps started, and to recent edits."""

from __future__ import annotations

from collections import deque

import sublime
import sublime_plugin

from ...editor import navigation
from ...editor.places import Place
from . import settings

_REMEMBERED = 100
# Edits closer than this many characters count as one.
_NEAR = 40

_origins: dict[int, deque[Place]] = {}
_edits: deque[Place] = deque(maxlen=_REMEMBERED)
_visited: list[Place] = []
"""The edits that the present run of presses has been to."""


def remember(window: sublime.Window, origin: Place) -> None:
    _origins.setdefault(window.id(), deque(maxlen=_REMEMBERED)).append(origin)


def note_edit(view: sublime.View) -> None:
    place = Place(view)
    if _edits and _are_near(_edits[-1], place):
        _edits.pop()
    _edits.append(place)
    _visited.clear()


def forget(window: sublime.Window) -> None:
    _origins.pop(window.id(), None)


def has_origin(view: sublime.View) -> bool:
    window = view.window()
    return window is not None and bool(_origins.get(window.id()))


def _are_near(one: Place, other: Place) -> bool:
    paths = [place.closed_path or place.view.file_name() for place in (one, other)]
    is_same_text = one.view == other.view or (paths[0] is not None and paths[0] == paths[1])
    return is_same_text and abs(one.caret() - other.caret()) < _NEAR


class JumpPrevCommand(sublime_plugin.WindowCommand):
    def is_visible(self, menu: bool = False) -> bool:
        return settings.is_shown(self.window, menu)

    def run(self, menu: bool = False) -> None:
        origins = _origins.get(self.window.id())
        while origins:
            if navigation.return_to(self.window, origins.pop()):
                return
        self.window.run_command("jump_back")


class FerriteJumpToLastEditCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit) -> None:
        window = self.view.window()
        if window is None:
            return
        if _visited and not _are_near(_visited[-1], Place(self.view)):
            _visited.clear()
        for place in list(reversed(_edits)):
            if not any(_are_near(place, visited) for visited in _visited) and navigation.return_to(window, place):
                _visited.append(place)
                return
        window.status_message("CTags: no earlier edit")
