"""Passes the editor's events to the language that serves the view."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import sublime
import sublime_plugin

from .. import deferred, views
from . import checks
from .language import Language, is_on, may_volunteer, serving

if TYPE_CHECKING:
    from . import asking, completing, lists, popups
else:
    asking, completing, lists, popups = deferred.modules(__package__, "asking completing lists popups")

_LONGEST_TRIGGER = 2

_known: dict[int, tuple[sublime.Syntax | None, Language | None]] = {}
"""Each view's language, and the syntax that it had then."""


def _while_typing(view: sublime.View) -> Language | None:
    """Every key in every file comes here, and reading the project's settings for each would be too much."""
    syntax = view.syntax()
    if view.id() not in _known or _known[view.id()][0] != syntax:
        _known[view.id()] = (syntax, None if view.element() else serving(view))
    return _known[view.id()][1]


class FerriteLanguageListener(sublime_plugin.EventListener):
    def on_window_command(
        self, window: sublime.Window, command: str, args: dict[str, Any] | None
    ) -> tuple[str, dict[str, Any]] | None:
        if command not in ("goto_definition", "goto_reference") or set(args or ()) - {"event"}:
            return None
        view = window.active_view()
        is_wanted = view is not None and may_volunteer(
            view, "goto_definition" if command == "goto_definition" else "goto_reference"
        )
        if view is None or not is_wanted or serving(view) is None:
            return None
        return "ferrite_goto", {"command": command, **(args or {})}

    def on_query_completions(
        self, view: sublime.View, prefix: str, locations: list[int]
    ) -> sublime.CompletionList | None:
        language = serving(view)
        if language is None or language.completes_in is None:
            return None
        if language.completes_in and not view.match_selector(locations[0], language.completes_in):
            return None
        return completing.complete(view, language, locations[0])

    def on_hover(self, view: sublime.View, point: int, hover_zone: sublime.HoverZone) -> None:
        if hover_zone == sublime.HoverZone.TEXT and is_on("describe") and may_volunteer(view, "hover"):
            language = serving(view)
            if language is not None and language.shows_hovers():
                popups.describe(view, language, point, is_hover=True)

    def on_modified(self, view: sublime.View) -> None:
        language = _while_typing(view)
        if language is None:
            return
        for each in views.with_clones(view):
            checks.check(each, language)
            caret = asking.caret(each)
            typed = each.substr(sublime.Region(max(caret - _LONGEST_TRIGGER, 0), caret))
            is_due = typed.endswith(language.signature_triggers) and each == sublime.active_window().active_view()
            if popups.shows_signature(each) or (is_due and popups.offers_signatures(each, language)):
                popups.update_signature(each, language, is_asked_for=False)

    def on_selection_modified(self, view: sublime.View) -> None:
        language = _while_typing(view) if deferred.is_imported(popups) and popups.shows_signature(view) else None
        if language is not None:
            popups.update_signature(view, language, is_asked_for=False)

    def on_load(self, view: sublime.View) -> None:
        self.on_activated(view)

    def on_activated(self, view: sublime.View) -> None:
        _known.pop(view.id(), None)
        checks.check(view, _while_typing(view))

    def on_post_save(self, view: sublime.View) -> None:
        _known.pop(view.id(), None)

    def on_close(self, view: sublime.View) -> None:
        _known.pop(view.id(), None)

    def on_pre_close_window(self, window: sublime.Window) -> None:
        if deferred.is_imported(lists):
            lists.forget(window)


PLUGINS = [
    FerriteLanguageListener,
    *deferred.commands(
        f"{__package__}.commands",
        text="ferrite_describe ferrite_problems ferrite_rename ferrite_signature ferrite_symbols",
        window="ferrite_goto ferrite_keep_list",
    ),
]
