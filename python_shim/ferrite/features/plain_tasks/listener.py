"""Passes a list's events to the parts of PlainTasks, which are imported when the first list opens."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sublime

from ...editor import deferred, views

if TYPE_CHECKING:
    from . import marks, popups, typing_aids
else:
    marks, popups, typing_aids = deferred.modules(__package__, "marks popups typing_aids")


def is_list(settings: sublime.Settings) -> bool:
    return str(settings.get("syntax")).endswith("/PlainTasks.sublime-syntax")


class FerriteTaskListener(views.EveryViewListener):
    @classmethod
    def is_applicable(cls, settings: sublime.Settings) -> bool:
        return is_list(settings)

    def __init__(self, view: sublime.View) -> None:
        super().__init__(view)
        self._marks = marks.Marks(view)

    def on_load(self) -> None:
        self._refresh_every_view()

    def on_reload(self) -> None:
        self._refresh_every_view()

    def on_revert(self) -> None:
        self._refresh_every_view()

    def on_activated(self) -> None:
        self._marks.refresh_soon()

    def on_close(self) -> None:
        self._marks.stop_listening()

    def on_modified(self) -> None:
        self._refresh_every_view()

    def on_post_save(self) -> None:
        self._refresh_every_view()

    def on_selection_modified(self) -> None:
        self._marks.follow_scrolling()
        self._marks.preview_due_date()
        popups.offer_calendar(self.view)

    def on_hover(self, point: int, hover_zone: sublime.HoverZone) -> None:
        # Scrolling has no event of its own.
        self._marks.follow_scrolling()
        if hover_zone == sublime.HoverZone.TEXT:
            popups.offer_actions(self.view, point)

    def on_query_context(
        self, key: str, operator: sublime.QueryOperator, operand: object, match_all: bool
    ) -> bool | None:
        return typing_aids.context_holds(self.view, key, operand)

    def on_query_completions(self, prefix: str, locations: list[int]) -> sublime.CompletionList:
        return typing_aids.complete(self.view, prefix, locations[0])

    def _refresh_every_view(self) -> None:
        for listener in self.with_clones():
            listener._marks.refresh_soon()


def stop() -> None:
    if deferred.is_imported(marks):
        marks.stop()
