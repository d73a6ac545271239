"""Lists of places: in a quick panel, and kept in a tab."""

from __future__ import annotations

from typing import NamedTuple

import sublime

from ... import _core
from .. import navigation, panels, replies
from ..kinds import KINDS

_RESULT_SETTINGS: dict[str, str | bool] = {
    "result_file_regex": r"^([^ \t].*):$",
    "result_line_regex": r"^ +([0-9]+):([0-9]+): ",
    "word_wrap": False,
    "line_numbers": False,
}


class _Shown(NamedTuple):
    heading: str
    places: _core.Places
    current: str
    """What the editor calls the buffer that was asked about."""


_last: dict[int, _Shown] = {}
"""By window."""


def go(view: sublime.View, place: _core.Place, *, selects: bool = False) -> None:
    """To a place that was found from `view`, unless the user has left that since."""
    window = view.window()
    if window is not None and window.active_view() == view:
        navigation.go(window, _destination(view, place, selects=selects))


def choose(view: sublime.View, places: _core.Places, heading: str, selected: int = -1) -> None:
    """Previews each with its name selected, and goes to the start of the chosen one."""
    window, rows = view.window(), places.all()
    if window is None or window.active_view() != view:
        return
    heading = _remember(window, view, places, heading)
    panels.choose(
        window,
        [sublime.QuickPanelItem(row.title, row.details, row.annotation, KINDS[row.kind]) for row in rows],
        lambda index: navigation.go(window, _destination(view, rows[index], selects=False)),
        placeholder=heading,
        selected=selected,
        preview=lambda index: _destination(view, rows[index], selects=True),
    )


def keep(view: sublime.View, places: _core.Places, heading: str) -> None:
    """Puts them in a tab without asking first."""
    window = view.window()
    if window is not None and window.active_view() == view:
        _remember(window, view, places, heading)
        keep_last(window)


def has_last(window: sublime.Window) -> bool:
    return window.id() in _last


def keep_last(window: sublime.Window) -> None:
    heading, places, current = _last[window.id()]
    window.run_command("hide_overlay")
    view = replies.new_view(window, heading, "", places.listing(heading, current))
    view.settings().update(_RESULT_SETTINGS)
    view.set_read_only(True)
    for syntax in sublime.find_syntax_by_scope("text.find-in-files")[:1]:
        view.assign_syntax(syntax)
    # The editor reads the patterns when a view gets the focus (sublimehq/sublime_text#5596).
    window.focus_view(view)


def forget(window: sublime.Window) -> None:
    _last.pop(window.id(), None)


def _remember(window: sublime.Window, view: sublime.View, places: _core.Places, heading: str) -> str:
    """Returns the heading with the list's caveat."""
    heading = f"{heading} ({places.caveat})" if places.caveat else heading
    _last[window.id()] = _Shown(heading, places, view.file_name() or f"<untitled {view.buffer_id()}>")
    return heading


def _destination(view: sublime.View, place: _core.Place, *, selects: bool) -> navigation.Destination:
    begin, end = place.span
    return navigation.Destination(place.path or view, (end if selects else begin, begin), place.label)
