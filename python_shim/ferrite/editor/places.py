"""Places to come back to."""

from __future__ import annotations

import weakref

import sublime

from . import edits

_open_places: weakref.WeakSet[Place] = weakref.WeakSet()


class Place:
    """A view's selection and scroll position. It follows later edits, and outlives the view if that has a file."""

    def __init__(self, view: sublime.View) -> None:
        self.view = view
        self.closed_path: str | None = None
        self._regions = list(view.sel()) or [sublime.Region(0)]
        self._change_id = view.change_id()
        self._viewport = view.viewport_position()
        _open_places.add(self)

    def selection(self) -> list[edits.Span]:
        if not self.view.is_valid():
            return [region.to_tuple() for region in self._regions]
        return [self.view.transform_region_from(region, self._change_id).to_tuple() for region in self._regions]

    def caret(self) -> int:
        return self.selection()[0][1]

    def restore_in(self, view: sublime.View) -> None:
        """Puts the selection and the scroll position back, in its own view or in its file's new one."""
        selection = self.selection()
        edits.select(view, selection)
        view.set_viewport_position(self._viewport, False)
        if view != self.view or view.change_id() != self._change_id:
            view.show(selection[0][1], animate=False)

    def _freeze(self) -> None:
        self._regions = [sublime.Region(*span) for span in self.selection()]
        self._change_id = self.view.change_id()
        self.closed_path = self.view.file_name()


def on_pre_close(view: sublime.View) -> None:
    for place in [place for place in _open_places if place.view == view]:
        place._freeze()
        _open_places.discard(place)
