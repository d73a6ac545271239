"""A language's completions, and the signature that comes with them."""

from __future__ import annotations

from typing import Any

import sublime

from ... import _core
from .. import completions
from ..kinds import KINDS
from .language import Language


def _as_command(language: Language, row: _core.Completion, addition: _core.Addition) -> sublime.CompletionItem:
    """The editor removes the typed prefix, and then runs it."""
    given = {"snippet": row.snippet, "imports": addition.imports, "above": addition.above, "below": addition.below}
    args: dict[str, Any] = {key: value for key, value in given.items() if value}
    return sublime.CompletionItem.command_completion(
        row.trigger, language.insert_command, args, row.annotation, KINDS[row.kind], row.details
    )


def complete(view: sublime.View, language: Language, point: int) -> sublime.CompletionList:
    query, change_count = language.query(view, point), view.change_count()

    def show_signature(html: str | None) -> None:
        if html and view.change_count() == change_count:
            from . import popups

            if popups.offers_signatures(view, language):
                popups.show_signature(view, html)

    def find(task: _core.Task) -> completions.Offer:
        try:
            found = query(task).complete()
        except _core.NoAnswer:
            return completions.Offer([])
        flags = sublime.AutoCompleteFlags.INHIBIT_REORDER if found.is_ordered else sublime.AutoCompleteFlags.NONE
        items = completions.snippets(found.rows)
        for addition in found.additions:
            items[addition.row] = _as_command(language, found.rows[addition.row], addition)
        return completions.Offer(items, flags, found.warnings, lambda: show_signature(found.signature))

    return completions.later(f"{language.name}: completing", find)
