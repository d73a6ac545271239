"""The commands."""

from __future__ import annotations

import os
from typing import Dict, List, TypeVar

import sublime
import sublime_plugin

from ... import _core
from ...editor import index, jobs, messages, panels
from ...editor.settings import Setting, SettingsFile

T = TypeVar("T")

_FILE = SettingsFile("goto-usage/GotoUsage.sublime-settings")
_ALIAS = Setting[Dict[str, str]](_FILE, "alias")
_EXCLUDED_FOLDERS = Setting[List[str]](_FILE, "excluded_folders")
_EXTENSIONS = Setting[List[str]](_FILE, "file_extensions")
_IS_NAIVE = Setting[bool](_FILE, "disable_dep_graph")
_IS_VERBOSE = Setting[bool](_FILE, "verbose_logging")
_ROOT = Setting[List[str]](_FILE, "root")

# For a buffer with no name to tell its language.
_ENDINGS = {"source.coffee": ".coffee", "source.python": ".py", "source.ts": ".ts", "source.tsx": ".tsx"}


def _project_name(window: sublime.Window) -> str:
    return os.path.splitext(os.path.basename(window.project_file_name() or "no_project"))[0]


def _get(setting: Setting[T], project_name: str) -> T:
    own = _FILE.load().get(project_name)
    return setting.get_within(own if isinstance(own, dict) else {}, f'"{project_name}" in {_FILE.name}')


def _project(window: sublime.Window, name: str) -> _core.UsageProject:
    project_file = window.project_file_name()
    settings: _core.UsageSettings = {
        "root": [os.path.expanduser(path) for path in _get(_ROOT, name)],
        "alias": {key: os.path.expanduser(path) for key, path in _get(_ALIAS, name).items()},
        "file_extensions": _get(_EXTENSIONS, name),
        "excluded_folders": _get(_EXCLUDED_FOLDERS, name),
        "disable_dep_graph": _get(_IS_NAIVE, name),
        "bases": list(dict.fromkeys(([os.path.dirname(project_file)] if project_file else []) + window.folders())),
    }
    if _get(_IS_VERBOSE, name):
        messages.log(f"goto-usage: searching {window.folders()} with {settings}")
    return {"folders": index.folders(window), "settings": settings}


class GotoUsageCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit) -> None:
        view, window = self.view, self.view.window()
        if window is None or not len(view.sel()):
            return
        project, workspace = _project(window, _project_name(window)), index.workspace()
        syntax, selection = view.syntax(), (view.sel()[0].begin(), view.sel()[0].end())
        unnamed = "untitled" + _ENDINGS.get(syntax.scope if syntax else "", ".js")
        buffers = index.buffers(view, project["settings"]["file_extensions"], unnamed)

        def find(task: _core.Task) -> tuple[str | None, list[_core._PlaceRow], str | None]:
            return _core.find_usages(
                workspace, {"project": project, "buffers": buffers(), "selection": selection}, task
            )

        def show(found: tuple[str | None, list[_core._PlaceRow], str | None]) -> None:
            subject, rows, warning = found
            note = f" ({warning})" if warning else ""
            if subject is None:
                window.status_message("Goto Usage: this file defines no class, function or variable; select a name")
            elif not rows:
                window.status_message(f'Goto Usage: no usage of "{subject}" was found{note}')
            elif window.active_view() == view:
                window.status_message(f'Goto Usage: lines that use "{subject}": {len(rows):,}{note}')
                panels.choose_place(view, rows, f"Usages of {subject}")

        jobs.start("Goto Usage: searching", find, show, view=view, key=__name__)


class GotoUsageBuildGraphCommand(sublime_plugin.WindowCommand):
    def run(self, project_name: str | None = None) -> None:
        project, workspace = _project(self.window, project_name or _project_name(self.window)), index.workspace()
        jobs.start(
            "Goto Usage: rebuilding",
            lambda task: _core.rebuild_usages(workspace, project, task),
            lambda count: self.window.status_message(f"Goto Usage: rebuilt the dependency graph; files: {count:,}"),
            key=(__name__, self.window.id()),
        )


class GotoUsageClearCachesCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        workspace = index.workspace()
        jobs.start(
            "Goto Usage: clearing",
            lambda _: _core.forget_usages(workspace),
            lambda _: self.window.status_message("Goto Usage: cleared all dependency graphs"),
        )
