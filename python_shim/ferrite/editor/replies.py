"""Shows an answer, such as a server's, in a tab of its own."""

from __future__ import annotations

import sublime

from . import edits

_SCOPES = {
    "css": "source.css",
    "html": "text.html.basic",
    "http": "source.http",
    "javascript": "source.js",
    "json": "source.json",
    "xml": "text.xml",
}


def new_view(window: sublime.Window, name: str, kind: str, text: str, *, mark: str = "") -> sublime.View:
    """A scratch tab, with the syntax for one of the core's kinds. The setting `mark` is on before listeners look."""
    view = window.new_file()
    if mark:
        view.settings().set(mark, True)
    set_kind(view, kind)
    view.set_name(name)
    view.set_scratch(True)
    edits.fill(view, text)
    return view


def set_kind(view: sublime.View, kind: str) -> None:
    syntaxes = sublime.find_syntax_by_scope(_SCOPES[kind]) if kind in _SCOPES else []
    if syntaxes:
        view.assign_syntax(syntaxes[0])
