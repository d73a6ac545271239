"""What a request's view means to the core: its project, its environment, and what earlier requests have left."""

from __future__ import annotations

import functools
import os
from pathlib import PurePath

import sublime

from ... import _core
from ...editor import completions, jobs

_PROJECTS_KEY = "ferrite_rester_environment"
_LOOSE_FILES_KEY = "ferrite_rester_environment_by_folder"


@functools.lru_cache(maxsize=None)
def client() -> _core.HttpClient:
    return _core.HttpClient()


def source(view: sublime.View, window: sublime.Window, block: str = "", document: str = "") -> _core.HttpSource:
    return {
        "block": block,
        "document": document,
        "path": view.file_name(),
        "folders": window.folders(),
        "window": window.id(),
        "encoding": view.encoding(),
        "environment": _chosen(view, window),
        "answers": {},
    }


def choose_environment(view: sublime.View | None, window: sublime.Window, name: str) -> None:
    folder = _loose_folder(view, window)
    if folder is None:
        window.settings().set(_PROJECTS_KEY, name)
    else:
        window.settings().set(_LOOSE_FILES_KEY, {**_by_folder(window), folder: name})


def _chosen(view: sublime.View, window: sublime.Window) -> str | None:
    folder = _loose_folder(view, window)
    name: object = _by_folder(window).get(folder) if folder else None
    if name is None and (folder is None or not window.folders()):
        name = window.settings().get(_PROJECTS_KEY)
    return name if isinstance(name, str) else None


def _by_folder(window: sublime.Window) -> dict[str, str]:
    stored = window.settings().get(_LOOSE_FILES_KEY)
    return {str(folder): str(name) for folder, name in stored.items()} if isinstance(stored, dict) else {}


def _loose_folder(view: sublime.View | None, window: sublime.Window) -> str | None:
    """The folder of a file that is not the window's project's, whose `production` must not follow from that one's."""
    path = view.file_name() if view is not None else None
    if path is None or any(PurePath(folder) in PurePath(path).parents for folder in window.folders()):
        return None
    return os.path.dirname(path)


def show_environment(view: sublime.View, key: str) -> None:
    window = view.window()
    if window is None:
        return
    found = source(view, window)

    def show(environments: _core.HttpEnvironments) -> None:
        if environments.in_use is None:
            view.set_status(key, "No environment" if environments.names else "")
        else:
            view.set_status(
                key, f"Environment: {environments.in_use}{'' if found['environment'] else ' (under $shared)'}"
            )

    jobs.start(
        "RESTer: reading",
        lambda _: _core.request_environments(found),
        show,
        key=(key, view.id()),
        failed=lambda message: view.set_status(key, f"Environment: {message}"),
    )


def complete(view: sublime.View, point: int) -> sublime.CompletionList | None:
    window = view.window()
    if window is None:
        return None
    found, http = source(view, window, document=view.substr(sublime.Region(0, view.size()))), client()

    def find(_: _core.Task) -> completions.Offer:
        rows = http.complete(found, point)
        return completions.Offer([sublime.CompletionItem(row.trigger, row.annotation, row.text) for row in rows])

    return completions.later("RESTer: reading", find, key=(__name__, view.id()))
