"""The settings of one view: the project's `phpcoverage` object, then the user's file, key by key."""

from __future__ import annotations

import functools
import os
import re
from typing import Any, Dict, List, Literal, NamedTuple, Union

import sublime

from ... import _core
from ...editor import messages, project
from ...editor.settings import SettingsFile, checked

FILE = SettingsFile("coverage/SublimePHPCoverage.sublime-settings")
_PROJECT_KEY = "phpcoverage"
_VARIABLE = re.compile(r"\$(?:\{(project_path|folder)\}|(project_path|folder)\b)")
_SHAPES: dict[str, object] = {
    "compare_branch": str,
    "debug": bool,
    "exclude": List[str],
    "include": List[str],
    "mark_outdated_files": bool,
    "mark_style": Literal["icons", "tint", "both"],
    "path_mappings": Dict[str, str],
    "report_path": Union[str, List[str]],
    "show_hovers": bool,
    "watch_report": bool,
}


class Config(NamedTuple):
    request: _core.CoverageRequest
    filter: _core.CoverageFilter
    watches: bool
    debugs: bool
    style: str
    shows_hovers: bool
    branch: str | None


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

    def expanded(text: str) -> str:
        return os.path.expanduser(_VARIABLE.sub(lambda found: _variable(found[1] or found[2], view) or found[0], text))

    reports = value("report_path")
    reports = [reports] if isinstance(reports, str) else reports
    request: _core.CoverageRequest = {
        "file": path,
        "folders": window.folders() if window else [],
        "report_paths": None if reports is None else [expanded(report) for report in reports],
        "path_mappings": {prefix: expanded(folder) for prefix, folder in value("path_mappings").items()},
        "marks_outdated_files": value("mark_outdated_files"),
    }
    include, exclude = (
        None if patterns is None else tuple(patterns) for patterns in map(value, ("include", "exclude"))
    )
    return Config(
        request=request,
        filter=_filter(include, exclude),
        watches=value("watch_report"),
        debugs=value("debug"),
        style=value("mark_style"),
        shows_hovers=value("show_hovers"),
        branch=value("compare_branch"),
    )


def _variable(name: str, view: sublime.View) -> str | None:
    """Not through the editor's own expansion, which reads backslashes as escapes and knows only the first folder."""
    window = view.window()
    if window is None:
        return None
    if name == "project_path":
        return project.base_of(window)
    return project.folder_of(window, view.file_name() or "") or next(iter(window.folders()), None)


@functools.lru_cache(maxsize=32)
def _filter(include: tuple[str, ...] | None, exclude: tuple[str, ...] | None) -> _core.CoverageFilter:
    compiled = _core.CoverageFilter(*(None if patterns is None else list(patterns) for patterns in (include, exclude)))
    for problem in compiled.problems:
        messages.warn_once(f"Coverage: {problem}. The other patterns are used.")
    return compiled
