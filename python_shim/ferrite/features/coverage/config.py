"""The settings of one view: the project's `phpcoverage` object, then the user's file, key by key."""

from __future__ import annotations

import functools
import os
from typing import Any, Dict, List, Literal, NamedTuple

import sublime

from ... import _core
from ...editor import messages, project
from ...editor.settings import SettingsFile, checked

FILE = SettingsFile("coverage/SublimePHPCoverage.sublime-settings")
_PROJECT_KEY = "phpcoverage"
_SHAPES: dict[str, object] = {
    "debug": bool,
    "exclude": List[str],
    "include": List[str],
    "mark_style": Literal["icons", "tint", "both"],
    "path_mappings": Dict[str, str],
    "report_path": str,
    "watch_report": bool,
}


class Config(NamedTuple):
    request: _core.CoverageRequest
    filter: _core.CoverageFilter
    watches: bool
    debugs: bool
    style: str


def of(view: sublime.View) -> Config | None:
    """None for a view with no file."""
    path, window = view.file_name(), view.window()
    if path is None:
        return None
    overrides = checked(view.settings().get(_PROJECT_KEY), Dict[str, Any], _PROJECT_KEY, "the project's settings")
    own, users = overrides if isinstance(overrides, dict) else {}, FILE.load()

    def value(key: str) -> Any:
        found = checked(own.get(key), _SHAPES[key], key, f'the project\'s "{_PROJECT_KEY}"')
        if found is None:
            found = checked(users.get(key), _SHAPES[key], key, FILE.name)
        return FILE.shipped(key) if found is None else found

    request: _core.CoverageRequest = {
        "file": path,
        "folder": project.folder_of(window, path) if window else None,
        "report_path": os.path.expanduser(value("report_path")),
        "path_mappings": {prefix: os.path.expanduser(folder) for prefix, folder in value("path_mappings").items()},
    }
    chooser = _filter(tuple(value("include")), tuple(value("exclude")))
    return Config(request, chooser, value("watch_report"), value("debug"), value("mark_style"))


@functools.lru_cache(maxsize=32)
def _filter(include: tuple[str, ...], exclude: tuple[str, ...]) -> _core.CoverageFilter:
    compiled = _core.CoverageFilter(list(include), list(exclude))
    for problem in compiled.problems:
        messages.warn_once(f"Coverage: {problem}. The other patterns are used.")
    return compiled
