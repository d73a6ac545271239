"""The settings, and the queries to the core that follow from them."""

from __future__ import annotations

import os
from typing import Callable, Dict, List, TypeVar

import sublime

from ... import _core
from ...editor import index, messages
from ...editor.languages.language import Language, Query
from ...editor.settings import Setting, SettingsFile

T = TypeVar("T")

_FILE = SettingsFile("goto-usage/GotoUsage.sublime-settings")
_ALIAS = Setting[Dict[str, str]](_FILE, "alias")
_EXCLUDED_FOLDERS = Setting[List[str]](_FILE, "excluded_folders")
_EXTENSIONS = Setting[List[str]](_FILE, "file_extensions")
_IS_NAIVE = Setting[bool](_FILE, "disable_dep_graph")
_IS_VERBOSE = Setting[bool](_FILE, "verbose_logging")
_ROOT = Setting[List[str]](_FILE, "root")

_SCRIPT_ENDINGS = (".js", ".jsx", ".mjs", ".cjs", ".ts", ".tsx", ".mts", ".cts", ".vue", ".svelte")
# For a buffer with no name to tell its language.
_ENDINGS = {"source.coffee": ".coffee", "source.python": ".py", "source.ts": ".ts", "source.tsx": ".tsx"}


def name_of(window: sublime.Window) -> str:
    return os.path.splitext(os.path.basename(window.project_file_name() or "no_project"))[0]


def _get(setting: Setting[T], project_name: str) -> T:
    own = _FILE.load().get(project_name)
    return setting.get_within(own if isinstance(own, dict) else {}, f'"{project_name}" in {_FILE.name}')


def project(window: sublime.Window, name: str) -> _core.UsageProject:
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


def query(view: sublime.View, selection: sublime.Region) -> Callable[[_core.Task], _core.UsageQuery]:
    window = view.window() or sublime.active_window()
    request: _core.UsageRequest = {
        "project": project(window, name_of(window)),
        "buffers": [],
        "selection": (selection.begin(), selection.end()),
    }
    syntax, workspace = view.syntax(), index.workspace()
    unnamed = "untitled" + _ENDINGS.get(syntax.scope if syntax else "", ".js")
    listed = request["project"]["settings"]["file_extensions"]
    own = os.path.splitext(view.file_name() or unnamed)[1]
    buffers = index.buffers(view, listed and [*listed, *_SCRIPT_ENDINGS, own], unnamed)
    return lambda task: _core.UsageQuery(workspace, {**request, "buffers": buffers()}, task)


class _JavaScript(Language):
    name = "Goto Usage"
    completes_in = None

    def serves(self, view: sublime.View) -> bool:
        return view.window() is not None and (view.file_name() or "").endswith(_SCRIPT_ENDINGS)

    def query(self, view: sublime.View, point: int) -> Query:
        return query(view, sublime.Region(point))


LANGUAGE = _JavaScript()
