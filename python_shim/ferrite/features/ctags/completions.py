"""Completions from the names in the tags files."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sublime
import sublime_plugin

from ... import _core
from ...editor import jobs, messages
from ...editor.kinds import KINDS
from . import settings
from .store import index_what_was_read, store

if TYPE_CHECKING:
    from sublime_types import CompletionValue


class FerriteTagCompletionListener(sublime_plugin.EventListener):
    def on_query_completions(
        self, view: sublime.View, prefix: str, locations: list[int]
    ) -> sublime.CompletionList | None:
        window = view.window()
        if window is None or not settings.AUTOCOMPLETE.get(view) or view.element() is not None:
            return None
        search, pending = settings.search(window, view), sublime.CompletionList()

        def find(task: _core.Task) -> tuple[list[CompletionValue], bool, list[str]]:
            names, is_cut, warnings = store().completions(search, prefix, task)
            text = sublime.CompletionFormat.TEXT
            items: list[CompletionValue] = [
                sublime.CompletionItem(name, kind, name, text, KINDS[kind], signature)
                for name, kind, signature in names
            ]
            return items, is_cut, warnings

        def offer(found: tuple[list[CompletionValue], bool, list[str]]) -> None:
            items, is_cut, warnings = found
            for warning in warnings:
                messages.warn_once(warning)
            flags = sublime.AutoCompleteFlags
            pending.set_completions(items, flags.DYNAMIC_COMPLETIONS if is_cut else flags.NONE)

        def finish() -> None:
            # Other packages' completions wait until this list is resolved.
            if pending.completions is None:
                pending.set_completions([])
            index_what_was_read()

        # Not tied to the buffer: the user is typing, and the editor itself narrows or discards the list.
        jobs.start("CTags: completing", find, offer, key=__name__, finally_=finish)
        return pending
