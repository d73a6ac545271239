"""How a view wants its text laid out."""

from __future__ import annotations

from typing import Mapping

import sublime

from ... import _core
from ...editor.settings import checked


def options_of(view: sublime.View, arguments: Mapping[str, object]) -> _core.IndentOptions:
    """A command's arguments come before the settings of the same names."""
    settings = view.settings()

    def is_on(name: str) -> bool:
        given = arguments.get(name)
        key = f"indentx_{name}"
        return bool(checked(settings.get(key), bool, key, "the settings") if given is None else given)

    tab_size = checked(settings.get("tab_size"), range(1, 256), "tab_size", "the settings")
    spaces = tab_size if isinstance(tab_size, int) else 4
    syntax = view.syntax()
    return {
        "spaces": spaces if settings.get("translate_tabs_to_spaces") else None,
        "expand_arrays": is_on("expand_arrays"),
        "sort_keys": is_on("sort_keys"),
        "drop_comments": is_on("drop_comments"),
        "drop_blank_lines": is_on("drop_blank_lines"),
        "join_attributes": is_on("join_attributes"),
        "is_html": syntax is not None and syntax.scope == "text.html.basic",
    }
