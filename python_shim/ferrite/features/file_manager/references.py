"""Opens the file that a selection, an include or an import names, or creates it if there is none."""

from __future__ import annotations

import os
from typing import Any

import sublime
import sublime_plugin

from ... import _core
from ...editor import jobs, panels
from . import base, creating

_LINE_REACH = 2000


class FmCreateFileFromSelectionCommand(sublime_plugin.TextCommand):
    def want_event(self) -> bool:
        return True

    def is_visible(self, event: dict[str, Any] | None = None) -> bool:
        return base.is_shown("create_from_selection") and self._reference(event) is not None

    def description(self, event: dict[str, Any] | None = None) -> str:
        """A menu waits for it, so it looks no further than the one path."""
        reference = self._reference(event)
        if reference is None:
            return "Create File From Selection"
        if reference.kind == "package" or os.path.isfile(reference.new_file):
            return f"Open {reference.text}"
        return f"{'Create' if reference.kind == 'exact' else 'Open or Create'} {reference.text}"

    def run(self, edit: sublime.Edit, event: dict[str, Any] | None = None) -> None:
        reference, window = self._reference(event), self.view.window()
        if reference is None or window is None:
            sublime.status_message("File Manager: select a file's name in a saved file first")
            return
        jobs.start(
            "File Manager: looking",
            lambda _: reference.existing(),
            lambda existing: _open_or_create(window, reference, existing),
            key=__name__,
        )

    def _reference(self, event: dict[str, Any] | None) -> _core.FileReference | None:
        view, file, window = self.view, self.view.file_name(), self.view.window()
        region = view.sel()[0] if len(view.sel()) else sublime.Region(0)
        if region.empty() and event and "x" in event:
            region = sublime.Region(view.window_to_text((event["x"], event["y"])))
        if file is None or len(region) > _LINE_REACH:
            return None
        start = max(0, region.begin() - _LINE_REACH)
        excerpt: _core.FileExcerpt = {
            "text": view.substr(sublime.Region(start, min(view.size(), region.end() + _LINE_REACH))),
            "selection": (region.begin() - start, region.end() - start),
            "file": file,
            "folders": window.folders() if window else [],
        }
        return _core.file_reference(excerpt)


def _open_or_create(window: sublime.Window, reference: _core.FileReference, existing: list[str]) -> None:
    if existing:
        panels.choose_file(window, existing, None, window.open_file)
    elif reference.kind == "package":
        window.status_message(f'File Manager: "{reference.text}" is a package or an alias, and it was not found')
    elif os.path.isdir(reference.new_file):
        window.status_message(f"File Manager: {reference.new_file} is a folder")
    elif reference.kind != "maybe_library" or sublime.ok_cancel_dialog(
        f'"{reference.text}" was not found. If it is a library, a new file would hide it.\n\n{reference.new_file}',
        "Create",
    ):
        creating.create(window, [reference.new_file])
