"""Completions that are worked out in the background."""

from __future__ import annotations

from typing import TYPE_CHECKING, Callable, Iterable, NamedTuple

import sublime

from .. import _core
from . import jobs, messages
from .kinds import KINDS

if TYPE_CHECKING:
    from sublime_types import CompletionValue


class Offer(NamedTuple):
    items: list[CompletionValue]
    flags: sublime.AutoCompleteFlags = sublime.AutoCompleteFlags.NONE
    warnings: Iterable[str | None] = ()
    then: Callable[[], object] | None = None
    """It runs on the UI thread, once the list is there."""


def snippets(rows: Iterable[_core.Completion]) -> list[CompletionValue]:
    item, form = sublime.CompletionItem, sublime.CompletionFormat.SNIPPET
    return [item(row.trigger, row.annotation, row.snippet, form, KINDS[row.kind], row.details) for row in rows]


def later(
    label: str, find: Callable[[_core.Task], Offer], *, key: object = None, finally_: Callable[[], None] | None = None
) -> sublime.CompletionList:
    """The answer for `on_query_completions`. Give no `key` to work that the next request would only start again."""
    pending = sublime.CompletionList()

    def offer(found: Offer) -> None:
        for warning in filter(None, found.warnings):
            messages.warn_once(warning)
        pending.set_completions(found.items, found.flags)
        if found.then:
            found.then()

    def finish() -> None:
        # Other packages' completions wait until this list is resolved.
        if pending.completions is None:
            pending.set_completions([])
        if finally_:
            finally_()

    # Not tied to the buffer: the user is typing, and the editor itself narrows or discards the list.
    jobs.start(label, find, offer, key=key, finally_=finish)
    return pending
