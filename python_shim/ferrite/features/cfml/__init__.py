"""CFML: the language package for tags and script."""

from __future__ import annotations

from . import colors, documenting, editing, navigating, request, testbox, typing_keys

PLUGINS = [
    plugin for part in (colors, documenting, editing, navigating, testbox, typing_keys) for plugin in part.PLUGINS
]

claims = request.is_cfml
stop = documenting.erase_all


def programs() -> list[str]:
    return ["box"]
