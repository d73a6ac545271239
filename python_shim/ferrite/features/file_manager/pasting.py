"""Cutting, copying and pasting files. All windows share what is held, and the system's clipboard is left alone."""

from __future__ import annotations

import os
from typing import Any, Literal, NamedTuple

from . import base, journal, transfers


class _Held(NamedTuple):
    mode: Literal["move", "copy"]
    paths: list[str]


_held: list[_Held] = []
"""At most one."""


class _Hold(base.Command):
    shown_with = "paste"
    mode: Literal["move", "copy"]

    def run(self, paths: list[str] | None = None, group: int = -1, index: int = -1) -> None:
        items = self.chosen(paths, group, index)
        if items:
            _held[:] = [_Held(self.mode, items)]
            self.window.status_message(f"File Manager: paste to {self.mode} {journal.names(items)}")


class FerriteCutFilesCommand(_Hold):
    mode = "move"


class FerriteCopyFilesCommand(_Hold):
    mode = "copy"


class FerritePasteFilesCommand(base.CommandForOne):
    shown_with = "paste"

    def is_enabled(self, **args: Any) -> bool:
        return bool(_held) and super().is_enabled(**args)

    def description(self, **args: Any) -> str:
        return f"Paste {journal.names(_held[0].paths)}" if _held else "Paste"

    def run(self, paths: list[str] | None = None, group: int = -1, index: int = -1) -> None:
        """Into a chosen folder, beside a chosen file, or with neither into the first open folder."""
        places = self.chosen(paths or ([] if self.active_file() or index >= 0 else self.window.folders()), group, index)
        if not places or not _held:
            return
        held = _held[0]

        def finish(made: list[str]) -> None:
            transfers.show_copy(self.window, made)
            if held.mode == "move" and held in _held:
                # What was skipped can be pasted elsewhere.
                left = [path for path in held.paths if os.path.lexists(path)]
                _held[:] = [_Held("move", left)] if left else []

        transfers.into_folder(self.window, held.mode, held.paths, base.folder_of(places[0]), finish)
