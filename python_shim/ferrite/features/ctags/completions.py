"""Completions from the names in the tags files."""

from __future__ import annotations

import sublime

from ... import _core
from ...editor import completions
from ...editor.kinds import KINDS
from . import settings
from .following import Freshness
from .store import store

_PROMPT = "ferrite_tag_prompt"


def offer_in(prompt: sublime.View) -> None:
    # Only what parts a class from its member ends a word there.
    prompt.settings().update({_PROMPT: True, "auto_complete": True, "word_separators": ".:#>\\"})
    prompt.settings().set("auto_complete_selector", "text")


def _item(tag: _core.TagCompletion) -> sublime.CompletionItem:
    name, kind = tag.name, tag.kind
    return sublime.CompletionItem(name, kind, name, sublime.CompletionFormat.TEXT, KINDS[kind], tag.signature_html)


def complete(view: sublime.View, prefix: str, point: int) -> sublime.CompletionList | None:
    window = view.window()
    if window is None:
        return None
    if view.element() is None and settings.AUTOCOMPLETE.get(view):
        return _complete(Freshness(window, view), prefix, view.scope_name(point))
    if view.settings().get(_PROMPT):
        return _complete(Freshness(window, window.active_view()), view.substr(sublime.Region(0, point)), None)
    return None


def _complete(freshness: Freshness, prefix: str, scope: str | None) -> sublime.CompletionList:
    def find(task: _core.Task) -> completions.Offer:
        found = freshness.answer(lambda: store().completions(freshness.search, prefix, scope, task), task)
        flags = sublime.AutoCompleteFlags.DYNAMIC_COMPLETIONS if found.is_cut else sublime.AutoCompleteFlags.NONE
        return completions.Offer([_item(tag) for tag in found.items], flags, found.warnings)

    return completions.later("CTags: completing", find, key=__name__, finally_=freshness.finish)
