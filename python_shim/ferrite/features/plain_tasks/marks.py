"""What is drawn on a list: statistics, due highlights, icons, time left and project counts."""

from __future__ import annotations

import weakref

import sublime

from ... import _core
from ...editor import jobs, views
from . import lists

_STATUS = "PlainTasks"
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
_OLD_PACKAGE = "Packages/PlainTasks/"
_MAPPED_SCHEME = "ferrite_tasks_scheme_is_mapped"

_listeners: weakref.WeakSet[FerriteTaskMarksListener] = weakref.WeakSet()


class FerriteTaskMarksListener(views.EveryViewListener):
    @classmethod
    def is_applicable(cls, settings: sublime.Settings) -> bool:
        return lists.is_list(settings)

    def __init__(self, view: sublime.View) -> None:
        super().__init__(view)
        self._remaining, self._preview = (
            sublime.PhantomSet(view, "tasks_remaining"),
            sublime.PhantomSet(view, "tasks_preview"),
        )
        self._is_due = False
        _listeners.add(self)
        view.settings().add_on_change(__name__, self._refresh_soon)
        self._refresh_soon()

    def on_load(self) -> None:
        self._refresh_every_view()

    def on_reload(self) -> None:
        self._refresh_every_view()

    def on_revert(self) -> None:
        self._refresh_every_view()

    def on_activated(self) -> None:
        self._refresh_soon()

    def on_modified(self) -> None:
        self._refresh_every_view()

    def on_post_save(self) -> None:
        self._refresh_every_view()

    def on_selection_modified(self) -> None:
        view, point = self.view, lists.caret(self.view)
        line, column = lists.line_at(view, point)
        found = lists.reader(view.settings()).due_preview(line, column) if "@due(" in line else None
        phantoms = []
        if found:
            (begin, end), meant, left = found
            start, layout = point - column, sublime.PhantomLayout
            if meant:
                offset = lists.option(view, "due_preview_offset", 0)
                phantoms.append(sublime.Phantom(sublime.Region(start + end - offset), meant, layout.INLINE))
            if left and not lists.option(view, "show_remain_due", False):
                phantoms.append(sublime.Phantom(sublime.Region(start + begin), left, layout.BELOW))
        self._preview.update(phantoms)

    def clear(self) -> None:
        self.view.settings().clear_on_change(__name__)
        _unmap_scheme(self.view.settings())
        self.view.erase_status(_STATUS)
        for key in (*_DUE, *_PRIORITIES, _COUNTS):
            self.view.erase_regions(key)
        self._remaining.update([])
        self._preview.update([])
        _listeners.discard(self)

    def _refresh_every_view(self) -> None:
        for listener in self.with_clones():
            listener._refresh_soon()

    def _refresh_soon(self) -> None:
        """Once for a burst of events, and never inside the command that caused them."""
        if not self._is_due:
            self._is_due = True
            sublime.set_timeout(self._refresh)

    def _refresh(self) -> None:
        view, self._is_due = self.view, False
        if self not in _listeners or not view.is_valid() or view.is_loading():
            return
        if not lists.is_list(view.settings()):
            self.clear()
            return
        _map_old_scheme(view)
        reader, near = lists.reader(view.settings()), view.visible_region().begin()
        jobs.on_text(view, "Tasks: counting", lambda text: reader.display(text, near), self._draw)

    def _draw(self, display: _core.Display) -> None:
        view = self.view

        def mark(key: str, is_on: bool, scope: str, icon: str, flags: sublime.RegionFlags) -> None:
            regions = [sublime.Region(a, b) for a, b in display["regions"].get(key, [])] if is_on else []
            view.add_regions(key, regions, scope, icon, flags)

        view.set_status(_STATUS, display["stats"])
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
            [sublime.Phantom(sublime.Region(at), text, sublime.PhantomLayout.BELOW) for at, text in remaining]
        )
        counts = display["counts"] if lists.option(view, "show_project_counts", True) else []
        regions, labels = [sublime.Region(at) for at, _ in counts], [label for _, label in counts]
        view.add_regions(_COUNTS, regions, annotations=labels, annotation_color="#888888")


def _map_old_scheme(view: sublime.View) -> None:
    """Users' settings name the original's colour schemes, which went with it."""
    settings = view.settings()
    chosen = str(sublime.load_settings(lists.SETTINGS_FILE).get("color_scheme"))
    if chosen.startswith(_OLD_PACKAGE):
        shade = "Dark" if any(word in chosen for word in ("dark", "monokai", "eighties")) else "Light"
        scheme = f"Ferrite Tasks {shade}.sublime-color-scheme"
        if settings.get("color_scheme") != scheme:
            settings.update({"color_scheme": scheme, _MAPPED_SCHEME: True})
    else:
        _unmap_scheme(settings)


def _unmap_scheme(settings: sublime.Settings) -> None:
    if settings.get(_MAPPED_SCHEME):
        settings.erase(_MAPPED_SCHEME)
        settings.erase("color_scheme")


def stop() -> None:
    for listener in list(_listeners):
        listener.clear()


PLUGINS = [FerriteTaskMarksListener]
