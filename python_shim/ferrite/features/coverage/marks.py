"""Keeps each view's marks and status in step with its report and its settings."""

from __future__ import annotations

import weakref
from typing import NamedTuple

import sublime
import sublime_plugin

from ... import _core
from ...editor import jobs, messages, views
from . import config
from .config import Config

_FLAGS = sublime.RegionFlags
_PERCENTAGE, _STALE = "SublimePHPCoveragePercentage", "SublimePHPCoverageStale"
_POPUP_WIDTH = 800


class Kind(NamedTuple):
    key: str
    scope: str
    icon: str
    tint_scope: str
    """The stock schemes give the `diff` scopes a background that text can be read on."""
    tint_flags: sublime.RegionFlags


UNCOVERED = Kind("SublimePHPCoverageBad", "markup.deleted", "bookmark", "diff.deleted", _FLAGS.DRAW_NO_OUTLINE)
PARTIAL = Kind("SublimePHPCoveragePartial", "markup.changed", "circle", "markup.changed", _FLAGS.DRAW_NO_FILL)
COVERED = Kind("SublimePHPCoverageGood", "markup.inserted", "dot", "diff.inserted", _FLAGS.DRAW_NO_OUTLINE)
_KINDS = (UNCOVERED, PARTIAL, COVERED)


class _Marks:
    """One view's."""

    are_hidden = False

    def __init__(self, view: sublime.View) -> None:
        self.view = view
        self.config: Config | None = None
        self.coverage: _core.Coverage | None = None
        self.versions = _core.CoverageVersions()
        view.settings().add_on_change(__name__, self.follow_settings)

    def follow_settings(self) -> None:
        if not self.view.is_loading() and config.of(self.view) != self.config:
            self.update()

    def update(self) -> None:
        self.config = chosen = config.of(self.view)
        store.forget(self.view.id())
        if chosen is None or not chosen.filter.includes(chosen.request["file"]):
            jobs.cancel(self)
            self.coverage = None
            self.erase()
            return

        def done(coverage: _core.Coverage) -> None:
            self.coverage = coverage
            if chosen.watches:
                store.watch(self.view.id(), coverage)
            if chosen.debugs:
                messages.log(f"coverage\n{coverage.explanation()}")
            self.draw()

        def retry_later_if_cancelled() -> None:
            if self.config is chosen and self.coverage is earlier:
                self.config = None

        earlier = self.coverage
        jobs.start(
            "Reading coverage",
            lambda task: store.look_up(chosen.request, chosen.filter, self.versions, task),
            done,
            key=self,
            finally_=retry_later_if_cancelled,
        )

    def draw(self) -> None:
        coverage = self.coverage
        if coverage is None or coverage.totals is None:
            self.erase()
        else:
            is_dirty = self.view.is_dirty()
            self.view.set_status(_PERCENTAGE, f"Code coverage: {coverage.totals}")
            jobs.on_text(self.view, "Coverage", lambda text: coverage.spans(text, is_dirty), self._mark_all)
        self.warn()

    def describe(self, point: int) -> None:
        coverage, view = self.coverage, self.view
        if (
            coverage is None
            or coverage.totals is None
            or self.are_hidden
            or not (self.config and self.config.shows_hovers)
        ):
            return
        is_dirty = view.is_dirty()
        line = view.rowcol(point)[0] + 1

        def show(content: str | None) -> None:
            if content:
                view.show_popup(content, sublime.PopupFlags.HIDE_ON_MOUSE_MOVE_AWAY, point, max_width=_POPUP_WIDTH)

        jobs.on_text(view, "Coverage of a line", lambda text: coverage.describe(text, is_dirty, line), show)

    def follow_disk(self) -> None:
        """Keeps the version that is there now, which the next report may be of."""
        path = self.view.file_name()
        if path and self.coverage and self.coverage.totals is not None:
            jobs.start("Reading coverage", lambda _: self.versions.note(path))

    def warn(self) -> None:
        warning = self.coverage.warning() if self.coverage else None
        if warning:
            self.view.set_status(_STALE, warning)
        else:
            self.view.erase_status(_STALE)

    def restyle(self) -> None:
        """Leaves the marks where edits have carried them."""
        for kind in _KINDS if self.coverage else ():
            self._mark(kind, self.view.get_regions(kind.key))

    def erase(self) -> None:
        for kind in _KINDS:
            self.view.erase_regions(kind.key)
        self.view.erase_status(_PERCENTAGE)
        self.view.erase_status(_STALE)

    def close(self) -> None:
        jobs.cancel(self)
        store.forget(self.view.id())
        self.view.settings().clear_on_change(__name__)
        self.erase()

    def _mark_all(self, spans: _core.CoverageSpans) -> None:
        for kind, its_spans in ((UNCOVERED, spans.uncovered), (PARTIAL, spans.partial), (COVERED, spans.covered)):
            self._mark(kind, [sublime.Region(*span) for span in its_spans])

    def _mark(self, kind: Kind, regions: list[sublime.Region]) -> None:
        style = "none" if self.are_hidden or self.config is None else self.config.style
        icon = kind.icon if style in ("icons", "both") else ""
        if style in ("tint", "both"):
            self.view.add_regions(kind.key, regions, kind.tint_scope, icon, kind.tint_flags)
        else:
            self.view.add_regions(kind.key, regions, kind.scope, icon, _FLAGS.HIDDEN)


_by_view: dict[int, _Marks] = {}


def _on_reports_changed(view_ids: list[int]) -> None:
    """Runs on the core's thread."""

    def update_those() -> None:
        for marks in filter(None, map(_by_view.get, view_ids)):
            marks.update()

    sublime.set_timeout(update_those)


# Python collects no cycle that passes through the core, so a strong reference would outlive each reload.
store = _core.CoverageStore(weakref.proxy(_on_reports_changed))


def _marks_of(view: sublime.View) -> _Marks | None:
    if view.id() not in _by_view and view.file_name() is not None and not view.is_loading():
        _by_view[view.id()] = _Marks(view)
    return _by_view.get(view.id())


def _marks_of_clones(view: sublime.View) -> list[_Marks]:
    """Its own too."""
    return [_by_view[each.id()] for each in views.with_clones(view) if each.id() in _by_view]


def _follow(view: sublime.View) -> None:
    marks = _marks_of(view)
    if marks:
        marks.follow_settings()


def _follow_all() -> None:
    for view in views.everywhere():
        _follow(view)


def update(chosen: list[sublime.View]) -> None:
    for marks in filter(None, map(_marks_of, chosen)):
        marks.update()


def versions_of(view: sublime.View) -> _core.CoverageVersions:
    marks = _marks_of(view)
    return marks.versions if marks else _core.CoverageVersions()


def are_hidden() -> bool:
    return _Marks.are_hidden


def toggle() -> None:
    _Marks.are_hidden = not _Marks.are_hidden
    for marks in _by_view.values():
        marks.restyle()


def start() -> None:
    config.FILE.load().add_on_change(__name__, _follow_all)
    _follow_all()


def stop() -> None:
    config.FILE.load().clear_on_change(__name__)
    while _by_view:
        _by_view.popitem()[1].close()
    store.stop()


class FerriteCoverageListener(sublime_plugin.EventListener):
    def on_load(self, view: sublime.View) -> None:
        _follow(view)

    def on_activated(self, view: sublime.View) -> None:
        _follow(view)

    def on_reload(self, view: sublime.View) -> None:
        self.on_revert(view)

    def on_revert(self, view: sublime.View) -> None:
        for marks in _marks_of_clones(view):
            if marks.config and marks.config.watches:
                # The file may be the one that was tested again, or no longer.
                marks.update()
            else:
                marks.follow_disk()
                marks.draw()

    def on_post_save(self, view: sublime.View) -> None:
        # No redrawing: the marks have moved with their lines.
        _follow(view)
        for marks in _marks_of_clones(view):
            marks.follow_disk()
            marks.warn()

    def on_hover(self, view: sublime.View, point: int, hover_zone: sublime.HoverZone) -> None:
        if hover_zone == sublime.HoverZone.GUTTER and view.id() in _by_view:
            _by_view[view.id()].describe(point)

    def on_pre_close(self, view: sublime.View) -> None:
        if view.id() in _by_view:
            _by_view.pop(view.id()).close()

    def on_exit(self) -> None:
        store.stop()


PLUGINS = [FerriteCoverageListener]
