"""Completions from the names in the tags files."""

from __future__ import annotations

import sublime
import sublime_plugin

from ... import _core
from ...editor import completions
from ...editor.kinds import KINDS
from . import settings
from .store import index_what_was_read, store


def _item(tag: _core.TagCompletion) -> sublime.CompletionItem:
    name, kind = tag.name, tag.kind
    return sublime.CompletionItem(name, kind, name, sublime.CompletionFormat.TEXT, KINDS[kind], tag.signature_html)


class FerriteTagCompletionListener(sublime_plugin.EventListener):
    def on_query_completions(
        self, view: sublime.View, prefix: str, locations: list[int]
    ) -> sublime.CompletionList | None:
        window = view.window()
        if window is None or not settings.AUTOCOMPLETE.get(view) or view.element() is not None:
            return None
        search = settings.search(window, view)

        def find(task: _core.Task) -> completions.Offer:
            found = store().completions(search, prefix, task)
            flags = sublime.AutoCompleteFlags.DYNAMIC_COMPLETIONS if found.is_cut else sublime.AutoCompleteFlags.NONE
            return completions.Offer([_item(tag) for tag in found.items], flags, found.warnings)

        return completions.later("CTags: completing", find, key=__name__, finally_=index_what_was_read)
