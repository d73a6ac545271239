"""Completions."""

from __future__ import annotations

import sublime
import sublime_plugin

from ... import _core
from ...editor import completions
from . import request


class FerriteCoffeeCompletionListener(sublime_plugin.EventListener):
    def on_query_completions(
        self, view: sublime.View, prefix: str, locations: list[int]
    ) -> sublime.CompletionList | None:
        if not request.is_coffee(view):
            return None
        arguments, flags = request.arguments(view, locations[0]), sublime.AutoCompleteFlags

        def find(task: _core.Task) -> completions.Offer:
            rows, are_members, warnings = request.core().complete(*arguments(task))
            order = flags.INHIBIT_REORDER if are_members else flags.NONE
            return completions.Offer(completions.snippets(rows), order, warnings)

        return completions.later("Coffee: completing", find)
