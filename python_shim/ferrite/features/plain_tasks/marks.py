"""What is drawn on a list: statistics, the timer, due highlights, icons, time left and project counts."""

from __future__ import annotations

import time
import weakref

import sublime

from ... import _core
from ...editor import jobs
from . import lists, schemes
from .listener import is_list

_STATUS = "PlainTasks"
_TIMER = "PlainTasks timer"
_COUNTS = "ferrite_task_counts"
_TAG_SCOPE = "string.other.tag.todo."
_FLAGS = sublime.RegionFlags
# Each region key's default scope and icon, and how it is drawn.
_DUE = {
    "past_due": (f"{_TAG_SCOPE}critical", "circle", _FLAGS.NONE),
    "due_soon": (f"{_TAG_SCOPE}high", "dot", _FLAGS.DRAW_NO_FILL),
    "misformatted": (
        f"{_TAG_SCOPE}low",
        "",
        _FLAGS.DRAW_NO_FILL | _FLAGS.DRAW_NO_OUTLINE | _FLAGS.DRAW_SQUIGGLY_UNDERLINE,
    ),
}
_PRIORITIES = ("critical", "high", "low", "today")

_all: weakref.WeakSet[Marks] = weakref.WeakSet()


class Marks:
    """One view's."""

    def __init__(self, view: sublime.View) -> None:
        self.view = view
        self._remaining, self._preview = (
            sublime.PhantomSet(view, "tasks_remaining"),
            sublime.PhantomSet(view, "tasks_preview"),
        )
        self._is_due = False
        self._is_ticking = False
        self._marked: sublime.Region | None = None
        """In a list that is too long to be marked whole."""
        _all.add(self)
        view.settings().add_on_change(__name__, self.refresh_soon)
        # A list's own scheme hides a change of the user's from the view.
        sublime.load_settings(schemes.PREFERENCES).add_on_change(f"{__name__}.{view.id()}", self.refresh_soon)
        self.refresh_soon()

    def follow_scrolling(self) -> None:
        if self._marked is not None and not self._marked.contains(self.view.visible_region()):
            self.refresh_soon()

    def preview_due_date(self) -> None:
        view, point = self.view, lists.caret(self.view)
        line, column = lists.line_at(view, point)
        found = lists.reader(view.settings()).due_preview(line, column) if "@due(" in line else None
        phantoms = []
        if found:
            (begin, end), meant, left = found["span"], found["meant"], found["left"]
            start, layout = point - column, sublime.PhantomLayout
            if meant:
                offset = lists.option(view, "due_preview_offset", 0)
                phantoms.append(sublime.Phantom(sublime.Region(start + end - offset), meant, layout.INLINE))
            if left and not lists.option(view, "show_remain_due", False):
                phantoms.append(sublime.Phantom(sublime.Region(start + begin), left, layout.BELOW))
        self._preview.update(phantoms)

    def clear(self) -> None:
        self.stop_listening()
        self.view.settings().clear_on_change(__name__)
        schemes.withdraw(self.view)
        self.view.erase_status(_STATUS)
        self.view.erase_status(_TIMER)
        for key in (*_DUE, *_PRIORITIES, _COUNTS):
            self.view.erase_regions(key)
        self._remaining.update([])
        self._preview.update([])

    def stop_listening(self) -> None:
        sublime.load_settings(schemes.PREFERENCES).clear_on_change(f"{__name__}.{self.view.id()}")
        _all.discard(self)

    def refresh_soon(self) -> None:
        """Once for a burst of events, and never inside the command that caused them."""
        if not self._is_due:
            self._is_due = True
            sublime.set_timeout(self._refresh)

    def _refresh(self) -> None:
        view, self._is_due = self.view, False
        if self not in _all or not view.is_valid() or view.is_loading():
            return
        if not is_list(view.settings()):
            self.clear()
            return
        schemes.apply(view)
        reader, near = lists.reader(view.settings()), view.visible_region().begin()
        jobs.on_text(view, "Tasks: counting", lambda text: reader.display(text, near), self._draw)

    def _draw(self, display: _core.Display) -> None:
        view = self.view

        def mark(key: str, is_on: bool, scope: str, icon: str, flags: sublime.RegionFlags) -> None:
            regions = [sublime.Region(a, b) for a, b in display["regions"].get(key, [])] if is_on else []
            view.add_regions(key, regions, scope, icon, flags)

        marked = sublime.Region(*display["marked"])
        self._marked = marked if marked.size() < view.size() else None
        view.set_status(_STATUS, display["stats"])
        self._show_timer(display["timer"] if lists.option(view, "show_timer", True) else None)
        highlights = lists.option(view, "highlight_past_due", True)
        for key, (scope, icon, flags) in _DUE.items():
            mark(
                key,
                highlights,
                lists.option(view, f"scope_{key}", scope),
                lists.option(view, f"icon_{key}", icon),
                flags,
            )
        for key in _PRIORITIES:
            icon = lists.option(view, f"icon_{key}", "")
            mark(key, bool(icon), _TAG_SCOPE + key, icon, _FLAGS.HIDDEN)

        remaining = display["remaining"] if highlights and lists.option(view, "show_remain_due", False) else []
        self._remaining.update(
            [sublime.Phantom(sublime.Region(it["point"]), it["text"], sublime.PhantomLayout.BELOW) for it in remaining]
        )
        counts = display["counts"] if lists.option(view, "show_project_counts", True) else []
        regions = [sublime.Region(count["point"]) for count in counts]
        labels = [count["text"] for count in counts]
        view.add_regions(_COUNTS, regions, annotations=labels, annotation_color="#888888")

    def _show_timer(self, timer: str | None) -> None:
        if timer is None:
            self.view.erase_status(_TIMER)
            return
        self.view.set_status(_TIMER, timer)
        if not self._is_ticking:
            self._is_ticking = True
            sublime.set_timeout(self._tick, _until_next_minute())

    def _tick(self) -> None:
        self._is_ticking = False
        self.refresh_soon()


def _until_next_minute() -> int:
    """In milliseconds, and a little more, so that a timer which fires early still finds the new minute."""
    return 60_050 - int(time.time() % 60 * 1000)


def stop() -> None:
    for marks in list(_all):
        marks.clear()
