"""Hides the editor's own side bar entries where FileManager shows its equivalent. The commands still work."""

from __future__ import annotations

import sys
from typing import Sequence

import sublime_plugin

from . import base

_EQUIVALENTS = {
    "DeleteFileCommand": "delete",
    "DeleteFolderCommand": "delete",
    "FindInFolderCommand": "find_in_files",
    "NewFileAtCommand": "create",
    "NewFolderCommand": "create",
    "OpenContainingFolderCommand": "open_in_explorer",
    "RenamePathCommand": "rename_path",
}


def _hidden(own: type, equivalent: str) -> type:
    def is_visible(self: object, **args: object) -> bool:
        return not base.is_shown(equivalent) and bool(own.is_visible(self, **args))  # type: ignore[attr-defined]

    return type(own.__name__, (own,), {"is_visible": is_visible})


def _delete_in_place_of(name: str, key: str) -> type:
    """Later builds delete in native code. That cannot be inherited, only replaced, so FileManager does its job."""

    def run(self: sublime_plugin.WindowCommand, prompt: bool = False, **chosen: Sequence[str]) -> None:
        if chosen.get(key):
            self.window.run_command("fm_delete", {"paths": list(chosen[key])})

    def is_visible(self: sublime_plugin.WindowCommand, prompt: bool = False, **chosen: Sequence[str]) -> bool:
        return not base.is_shown("delete") and bool(chosen.get(key))

    return type(name, (sublime_plugin.WindowCommand,), {"run": run, "is_visible": is_visible, "__module__": __name__})


# The Default package has been loaded before any other.
_SIDE_BAR = sys.modules.get("Default.side_bar")
PLUGINS = [_hidden(getattr(_SIDE_BAR, name), ours) for name, ours in _EQUIVALENTS.items() if hasattr(_SIDE_BAR, name)]
STAND_INS = [
    _delete_in_place_of(name, key)
    for name, key in {"DeleteFileCommand": "files", "DeleteFolderCommand": "dirs"}.items()
    if _SIDE_BAR is not None and not hasattr(_SIDE_BAR, name) and base.is_shown("delete")
]
