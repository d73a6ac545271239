"""The life of a lookup: ask the core, then jump, show a panel, or offer a build."""

from __future__ import annotations

from typing import Callable, NamedTuple

import sublime

from ... import _core
from ...editor import jobs, messages, navigation, panels
from ...editor.kinds import KINDS
from ...editor.navigation import Destination
from ...editor.places import Place
from . import build, history, settings
from .following import Freshness
from .store import store

Find = Callable[["_core.Search", str, _core.Task], _core.TagHits]
"""Asks the core, given the words that narrow the answer. It runs in the background."""

_MORE = "More… (narrow by name or file)"


class Found(NamedTuple):
    hits: _core.TagHits
    items: list[sublime.QuickPanelItem]
    ignored: list[_core.TagIgnored]
    """Only if there is no hit."""


class Request:
    """It shows a panel. Subclasses say what to do with no hit, and may do otherwise with some."""

    shows_files = True

    def __init__(self, window: sublime.Window, view: sublime.View | None, find: Find) -> None:
        self.window, self.view, self._find = window, view, find

    def on_none(self, found: Found) -> None:
        raise NotImplementedError

    def is_worth_a_build(self, hits: _core.TagHits) -> bool:
        return True

    def on_some(self, found: Found, narrow: str) -> None:
        self._show_panel(found.hits, found.items, narrow)

    def start(self, narrow: str = "", *, may_build: bool = True) -> None:
        freshness = Freshness(self.window, self.view)
        search = freshness.search

        def work(task: _core.Task) -> Found:
            hits = freshness.answer(lambda: self._find(search, narrow, task), task)
            return Found(hits, self._items(hits), [] if hits else store().ignored(search))

        def done(found: Found) -> None:
            # Someone who has moved on to another tab does not want to be pulled back.
            if self.window.active_view() == self.view:
                self._answer(found, narrow, may_build, freshness.is_behind)

        jobs.start("CTags: searching", work, done, view=self.view, key=__name__, finally_=freshness.finish)

    def _items(self, hits: _core.TagHits) -> list[sublime.QuickPanelItem]:
        item = sublime.QuickPanelItem
        if self.shows_files:
            return [item(row.label, [row.file_html, row.source_html], row.kind, KINDS[row.kind]) for row in hits.rows()]
        return [item(row.label, row.source_html, row.kind, KINDS[row.kind]) for row in hits.rows()]

    def _answer(self, found: Found, narrow: str, may_build: bool, is_behind: bool) -> None:
        hits = found.hits
        settings.debug(self.window, f"{len(hits)} found in {hits.searched}")
        for warning in hits.warnings:
            messages.warn_once(warning)
        if hits.searched and build.is_building() and settings.REBUILDING_MESSAGE.get(self.window):
            self.window.status_message("CTags: answering from the old tags until the build ends")
        elif is_behind:
            self.window.status_message("CTags: answering from the old tags while changed files are tagged")

        if not hits.searched and may_build and self.is_worth_a_build(hits):
            build.offer(self.window, self.view, self._after_build())
        elif not hits and narrow:
            self.window.status_message(f'CTags: nothing matches "{narrow}"')
        elif not hits:
            self.on_none(found)
        else:
            self.on_some(found, narrow)

    def _after_build(self) -> Callable[[], None]:
        view = self.view
        change_count = view.change_count() if view is not None else 0

        def resume() -> None:
            if view is None or (view.is_valid() and view.change_count() == change_count):
                self.start(may_build=False)

        return resume

    def _show_panel(self, hits: _core.TagHits, items: list[sublime.QuickPanelItem], narrow: str) -> None:
        count, placeholder = len(hits), ""
        if hits.is_cut:
            note = f"Only the first {count:,} are listed"
            items.append(sublime.QuickPanelItem(_MORE, [note, ""] if self.shows_files else note))
            placeholder = f"{note}; the last row searches them all"

        def on_pick(index: int) -> None:
            if index < count:
                self.jump(hits, index)
            else:
                self.window.show_input_panel("Name or file contains:", narrow, self.start, None, None)

        def preview(index: int) -> Destination | None:
            return self._destination(hits, index) if index < count and not hits.are_suggestions else None

        panels.choose(self.window, items, on_pick, placeholder=placeholder, preview=preview)

    def jump(self, hits: _core.TagHits, index: int) -> None:
        origin = Place(self.view) if self.view is not None and self.view.is_valid() else None
        if navigation.go(self.window, self._destination(hits, index)) and origin:
            history.remember(self.window, origin)

    def _destination(self, hits: _core.TagHits, index: int) -> Destination:
        selects, recipe = settings.SELECT_SYMBOL.get(self.window), settings.recipe(self.window, is_explicit=False)

        def locate(text: str, task: _core.Task) -> tuple[int, int] | None:
            found = hits.locate(index, text, recipe, task)
            return None if found is None else (found[1] if selects else found[0], found[0])

        return Destination(hits.path(index), locate, hits.name(index))
