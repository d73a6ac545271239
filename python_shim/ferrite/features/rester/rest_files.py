"""`.rest` is the ending of reStructuredText and of request files alike, so the text decides."""

from __future__ import annotations

import sublime
import sublime_plugin

from ... import _core, package

_SYNTAX = f"Packages/{package.NAME}/rester/HTTP.sublime-syntax"
_CHARACTERS_READ = 1 << 16


class FerriteRestFileListener(sublime_plugin.EventListener):
    def on_load(self, view: sublime.View) -> None:
        _take_if_requests(view)

    def on_post_save(self, view: sublime.View) -> None:
        _take_if_requests(view)


def _take_if_requests(view: sublime.View) -> None:
    if not (view.file_name() or "").lower().endswith(".rest"):
        return
    syntax = view.syntax()
    is_by_ending = syntax is None or syntax.scope in ("text.restructuredtext", "text.plain")
    if is_by_ending and _core.opens_with_request(view.substr(sublime.Region(0, _CHARACTERS_READ))):
        view.assign_syntax(_SYNTAX)


PLUGINS = [FerriteRestFileListener]
