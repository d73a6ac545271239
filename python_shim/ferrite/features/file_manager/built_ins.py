"""Hides the editor's own side bar entries where FileManager shows its equivalent. The commands still work."""

from __future__ import annotations

import sys

from . import base

_EQUIVALENTS = {
    "DeleteFileCommand": "delete",
    "DeleteFolderCommand": "delete",
    "FindInFolderCommand": "find_in_files",
    "NewFileAtCommand": "create",
    "NewFolderCommand": "create",
    "OpenContainingFolderCommand": "open_in_explorer",
}


def _hidden(own: type, equivalent: str) -> type:
    def is_visible(self: object, **args: object) -> bool:
        return not base.is_shown(equivalent) and bool(own.is_visible(self, **args))  # type: ignore[attr-defined]

    return type(own.__name__, (own,), {"is_visible": is_visible})


# The Default package has been loaded before any other.
_SIDE_BAR = sys.modules.get("Default.side_bar")
PLUGINS = [_hidden(getattr(_SIDE_BAR, name), ours) for name, ours in _EQUIVALENTS.items() if hasattr(_SIDE_BAR, name)]
