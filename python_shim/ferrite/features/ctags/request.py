"""The life of a lookup: ask the core, then jump, show a panel, or offer a build."""

from __future__ import annotations

from typing import Callable

import sublime

from ... import _core
from ...editor import jobs, messages, navigation, panels
from ...editor.kinds import KINDS
from ...editor.navigation import Destination
from ...editor.places import Place
from . import build, history, settings
from .store import index_what_was_read

Find = Callable[["_core.Search", str, _core.Task], _core.TagHits]
"""Asks the core, given the words that narrow the answer. It runs in the background."""

_MORE = "More… (narrow by name or file)"


class Request:
    def __init__(
        self,
        window: sublime.Window,
        view: sublime.View | None,
        find: Find,
        on_none: Callable[[], None],
        *,
        jumps_to_one: bool,
        shows_files: bool = True,
    ) -> None:
        self._window, self._view, self._find, self._on_none = window, view, find, on_none
        self._jumps_to_one, self._shows_files = jumps_to_one, shows_files

    def start(self, narrow: str = "", *, may_build: bool = True) -> None:
        search = settings.search(self._window, self._view)

        def work(task: _core.Task) -> tuple[_core.TagHits, list[sublime.QuickPanelItem]]:
            hits = self._find(search, narrow, task)
            return hits, self._items(hits)

        def done(found: tuple[_core.TagHits, list[sublime.QuickPanelItem]]) -> None:
            # Someone who has moved on to another tab does not want to be pulled back.
            if self._window.active_view() == self._view:
                self._answer(*found, narrow, may_build)

        jobs.start("CTags: searching", work, done, view=self._view, key=__name__, finally_=index_what_was_read)

    def _items(self, hits: _core.TagHits) -> list[sublime.QuickPanelItem]:
        item = sublime.QuickPanelItem
        if self._shows_files:
            return [item(row.label, [row.file_html, row.source_html], row.kind, KINDS[row.kind]) for row in hits.rows()]
        return [item(row.label, row.source_html, row.kind, KINDS[row.kind]) for row in hits.rows()]

    def _answer(self, hits: _core.TagHits, items: list[sublime.QuickPanelItem], narrow: str, may_build: bool) -> None:
        settings.debug(self._window, f"{len(hits)} found in the first of {hits.searched} that has any")
        for warning in hits.warnings:
            messages.warn_once(warning)
        if hits.searched and build.is_building() and settings.REBUILDING_MESSAGE.get(self._window):
            self._window.status_message("CTags: answering from the old tags until the build ends")

        if not hits.searched and may_build:
            build.offer(self._window, self._view, self._after_build())
        elif not items and narrow:
            self._window.status_message(f'CTags: nothing matches "{narrow}"')
        elif not items:
            self._on_none()
        elif len(items) == 1 and self._jumps_to_one:
            self._jump(hits, 0)
        else:
            self._show_panel(hits, items, narrow)

    def _after_build(self) -> Callable[[], None]:
        view = self._view
        change_count = view.change_count() if view is not None else 0

        def resume() -> None:
            if view is None or (view.is_valid() and view.change_count() == change_count):
                self.start(may_build=False)

        return resume

    def _show_panel(self, hits: _core.TagHits, items: list[sublime.QuickPanelItem], narrow: str) -> None:
        count, placeholder = len(hits), ""
        if hits.is_cut:
            note = f"Only the first {count:,} are listed"
            items.append(sublime.QuickPanelItem(_MORE, [note, ""] if self._shows_files else note))
            placeholder = f"{note}; the last row searches them all"

        def on_pick(index: int) -> None:
            if index < count:
                self._jump(hits, index)
            else:
                self._window.show_input_panel("Name or file contains:", narrow, self.start, None, None)

        def preview(index: int) -> Destination | None:
            return self._destination(hits, index) if index < count else None

        panels.choose(self._window, items, on_pick, placeholder=placeholder, preview=preview)

    def _jump(self, hits: _core.TagHits, index: int) -> None:
        origin = Place(self._view) if self._view is not None and self._view.is_valid() else None
        if navigation.go(self._window, self._destination(hits, index)) and origin:
            history.remember(self._window, origin)

    def _destination(self, hits: _core.TagHits, index: int) -> Destination:
        selects, recipe = settings.SELECT_SYMBOL.get(self._window), settings.recipe(self._window, is_explicit=False)

        def locate(text: str, task: _core.Task) -> tuple[int, int] | None:
            found = hits.locate(index, text, recipe, task)
            return None if found is None else (found[1] if selects else found[0], found[0])

        return Destination(hits.path(index), locate, hits.name(index))
