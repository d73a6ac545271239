"""Choosing a folder from a list: one level at a time, or among all of the project's."""

from __future__ import annotations

import os
from typing import Callable

import sublime

from ... import _core
from ...editor import index, jobs, navigation, panels

_MOST_FOLDERS = 50_000


def browse(window: sublime.Window, folder: str, action: str | None, act: Callable[[str], None]) -> None:
    """A folder's row goes into it, a file's opens it, and the first, if there is an `action`, acts on the folder."""
    folder = os.path.normpath(folder)

    def show(entries: list[_core.FolderEntry]) -> None:
        entries.sort(key=lambda entry: not entry.is_folder)
        lead = [action] if action else []
        names = [*lead, "..", *(entry.name for entry in entries)]
        paths = [*[folder] * len(lead), os.path.dirname(folder), *(entry.path for entry in entries)]

        def on_pick(row: int) -> None:
            if row < len(lead):
                act(folder)
            elif os.path.isdir(paths[row]):
                browse(window, paths[row], action, act)
            else:
                window.open_file(paths[row])

        def preview(row: int) -> navigation.Destination | None:
            is_shown = os.path.isfile(paths[row]) and _core.is_for_editor(paths[row])
            return navigation.at_spot(paths[row], None) if is_shown else None

        panels.choose(window, list(map(sublime.QuickPanelItem, names)), on_pick, placeholder=folder, preview=preview)

    jobs.start("File Manager: reading", lambda _: _core.list_folder(folder), show, key=__name__)


def pick_folder(window: sublime.Window, purpose: str, act: Callable[[str], None]) -> None:
    """The editor narrows the list as letters are typed. It starts on the current file's folder."""
    if not window.folders():
        window.status_message("File Manager: this window has no open folder")
        return
    workspace, open_folders, view = index.workspace(), index.folders(window), window.active_view()
    current = os.path.dirname(view.file_name() or "") if view is not None else ""

    def show(found: list[_core.FolderEntry]) -> None:
        shown = found
        if len(found) > _MOST_FOLDERS:
            shown = sorted(found, key=lambda folder: folder.name.count("/"))[:_MOST_FOLDERS]
        limit = f" (the {len(shown):,} outermost of {len(found):,} folders)" if len(shown) < len(found) else ""
        panels.choose(
            window,
            [sublime.QuickPanelItem(folder.name) for folder in shown],
            lambda row: act(shown[row].path),
            placeholder=purpose + limit,
            selected=next((row for row, folder in enumerate(shown) if folder.path == current), 0),
        )

    jobs.start(
        "File Manager: reading", lambda task: _core.project_folders(workspace, open_folders, task), show, key=__name__
    )
