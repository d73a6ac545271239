"""Completions from the names in the tags files."""

from __future__ import annotations

import sublime
import sublime_plugin

from ... import _core
from ...editor import completions
from ...editor.kinds import KINDS
from . import settings
from .store import index_what_was_read, store


class FerriteTagCompletionListener(sublime_plugin.EventListener):
    def on_query_completions(
        self, view: sublime.View, prefix: str, locations: list[int]
    ) -> sublime.CompletionList | None:
        window = view.window()
        if window is None or not settings.AUTOCOMPLETE.get(view) or view.element() is not None:
            return None
        search = settings.search(window, view)

        def find(task: _core.Task) -> completions.Offer:
            names, is_cut, warnings = store().completions(search, prefix, task)
            item, text, flags = sublime.CompletionItem, sublime.CompletionFormat.TEXT, sublime.AutoCompleteFlags
            return completions.Offer(
                [item(name, kind, name, text, KINDS[kind], signature) for name, kind, signature in names],
                flags.DYNAMIC_COMPLETIONS if is_cut else flags.NONE,
                warnings,
            )

        return completions.later("CTags: completing", find, key=__name__, finally_=index_what_was_read)
