"""Goes to places in files, open or not."""

from __future__ import annotations

import os
from typing import Callable, Dict, NamedTuple

import sublime

from .. import _core
from . import edits, jobs
from .places import Place

_Callbacks = Dict[int, Callable[[sublime.View], None]]
_moves: _Callbacks = {}
_others: _Callbacks = {}


class Destination(NamedTuple):
    target: str | sublime.View
    """A file, or a view that may have none."""
    locate: edits.Span | Callable[[str, _core.Task], edits.Span | None]
    """What to select, or a function that finds it in the file's text, unsaved changes included, in the background."""
    name: str
    """What to call it if it is not found."""


def go(window: sublime.Window, destination: Destination) -> bool:
    """Opens the file and selects the place. If the file is gone, it says so and returns false."""
    return _show(window, destination, sublime.NewFileFlags.NONE, lambda _: None)


def at_spot(path: str, spot: _core.Spot | None, *, selects: bool = True) -> Destination:
    def locate(text: str, _: _core.Task) -> edits.Span | None:
        span = spot.locate(text) if spot else (0, 0)
        # The caret goes to the start.
        return span and (span[1] if selects else span[0], span[0])

    return Destination(path, locate, (spot and spot.sought) or os.path.basename(path))


def open_at(window: sublime.Window, path: str, spot: _core.Spot | None, *, selects: bool = True) -> None:
    """Without a spot, a file that is open keeps its selection."""
    if spot is None:
        _open(window, path)
        return
    destination = at_spot(path, spot, selects=selects)
    # Unlike a move, this is not abandoned when the next file of several opens.
    when_loaded(
        _open(window, path), lambda view: _select(window, view, destination, lambda _: None, (__name__, view.id()))
    )


def preview(window: sublime.Window, destination: Destination, before: Callable[[sublime.View], None]) -> bool:
    """Like `go`, but a file that is not open gets no tab. `before` sees the view before its selection changes."""
    # Staying in the active group keeps the focus on a quick panel.
    return _show(window, destination, sublime.NewFileFlags.TRANSIENT | sublime.NewFileFlags.FORCE_GROUP, before)


def return_to(window: sublime.Window, place: Place) -> bool:
    """False if the place was in a buffer or a file that is gone."""
    abandon()
    home = place.view.window() if place.view.is_valid() else None
    if home is not None:
        if home != window:
            home.bring_to_front()
        home.focus_view(place.view)
        place.restore_in(place.view)
        return True
    if place.closed_path is None or not os.path.isfile(place.closed_path):
        return False
    _when_loaded(window.open_file(place.closed_path), place.restore_in, _moves)
    return True


def when_loaded(view: sublime.View, then: Callable[[sublime.View], None]) -> None:
    """For work other than a move, which a later move must not abandon."""
    _when_loaded(view, then, _others)


def abandon() -> None:
    """Stops a move that is still waiting for its file, so that it cannot undo a later one."""
    _moves.clear()
    jobs.cancel(__name__)


def on_load(view: sublime.View) -> None:
    for then in filter(None, [waiting.pop(view.id(), None) for waiting in (_moves, _others)]):
        then(view)


def on_pre_close(view: sublime.View) -> None:
    _moves.pop(view.id(), None)
    _others.pop(view.id(), None)


def _open(window: sublime.Window, path: str, flags: sublime.NewFileFlags = sublime.NewFileFlags.NONE) -> sublime.View:
    """A jump inside a split view stays there. The editor may choose the file's other view."""
    active = window.active_view()
    if active is not None and active.file_name() == path and active.clones():
        return active
    return window.open_file(path, flags)


def _show(
    window: sublime.Window,
    destination: Destination,
    flags: sublime.NewFileFlags,
    before: Callable[[sublime.View], None],
) -> bool:
    abandon()
    target = destination.target
    if isinstance(target, str) and window.find_open_file(target) is None and not os.path.isfile(target):
        window.status_message(f'"{destination.name}" was in {target}, which no longer exists')
        return False

    if isinstance(target, str):
        target = _open(window, target, flags)
    else:
        window.focus_view(target)
    _when_loaded(target, lambda view: _select(window, view, destination, before, __name__), _moves)
    return True


def _select(
    window: sublime.Window,
    view: sublime.View,
    destination: Destination,
    before: Callable[[sublime.View], None],
    key: object,
) -> None:
    def select(span: edits.Span | None) -> None:
        if span is None:
            where = os.path.basename(view.file_name() or view.name())
            window.status_message(f'Can\'t find "{destination.name}" in {where}')
            return
        before(view)
        edits.select(view, [span])
        view.show_at_center(span[1], False)

    find, whole, label = destination.locate, sublime.Region(0, view.size()), f"Finding {destination.name}"
    if isinstance(find, tuple):
        select(find)
    else:
        jobs.start(label, lambda task: find(view.substr(whole), task), select, view=view, key=key)


def _when_loaded(view: sublime.View, then: Callable[[sublime.View], None], waiting: _Callbacks) -> None:
    if view.is_loading():
        waiting[view.id()] = then
    else:
        then(view)
