"""What a window's project says about its folders."""

from __future__ import annotations

import os
from typing import Any

import sublime

from .. import _core
from .settings import view_setting


def folder_of(window: sublime.Window, path: str) -> str | None:
    """The innermost open folder that holds `path`."""
    inside = os.path.normcase(path)
    around = [folder for folder in window.folders() if inside.startswith(os.path.join(os.path.normcase(folder), ""))]
    return max(around, key=len, default=None)


def data_of(window: sublime.Window | None) -> dict[str, Any]:
    data = window.project_data() if window else None
    return data if isinstance(data, dict) else {}


def base_of(window: sublime.Window | None) -> str:
    """Where the project's relative paths start."""
    path = window.project_file_name() if window else None
    return os.path.dirname(path) if path else next(iter(window.folders() if window else []), "")


def add_folder(window: sublime.Window, path: str) -> None:
    if path in window.folders():
        window.status_message(f"{path} is in the project already")
        return
    project = data_of(window)
    folders = project.get("folders")
    project["folders"] = [*(folders if isinstance(folders, list) else []), {"path": path}]
    window.set_project_data(project)
    window.status_message(f"{path} was added to the project")


def exclude_patterns(window: sublime.Window) -> list[_core.FolderPatterns]:
    """The patterns of each open folder, after one entry with an empty root for every other place."""
    shared = {key: view_setting(window, key) for key in ("folder_exclude_patterns", "file_exclude_patterns")}

    def patterns(root: str, entry: object) -> _core.FolderPatterns:
        own = entry if isinstance(entry, dict) else {}
        folders, files = (_strings(value) + _strings(own.get(key)) for key, value in shared.items())
        return {"root": root, "folders": folders, "files": files}

    entries = data_of(window).get("folders")
    return [patterns("", None), *map(patterns, window.folders(), entries if isinstance(entries, list) else [])]


def _strings(value: object) -> list[str]:
    return [item for item in value if isinstance(item, str)] if isinstance(value, list) else []
