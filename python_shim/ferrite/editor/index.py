"""The index of the open folders that all features share, and the buffers to lay over it."""

from __future__ import annotations

import functools
from typing import Callable, Sequence

import sublime

from .. import _core
from . import jobs, project

# The core leaves out anything larger, so it is not copied.
_MOST_CHARACTERS = 32 << 20
_kept: set[str] = set()


@functools.lru_cache(maxsize=None)
def workspace() -> _core.Workspace:
    """Call it first on the UI thread."""
    _kept.update(_open_folders())
    return _core.Workspace()


def folders(window: sublime.Window | None) -> list[_core.FolderPatterns]:
    return [] if window is None else project.exclude_patterns(window)[1:]


def buffers(
    current: sublime.View, endings: Sequence[str], unnamed: str = "untitled"
) -> Callable[[], list[_core.Buffer]]:
    """A function for a job to call. It reads a view, and the changed views of files with one of the endings, or any."""
    views = {current.file_name() or unnamed: current}
    for view in [view for window in sublime.windows() for view in window.views() if view.is_dirty()]:
        path = view.file_name()
        if path and path.endswith(tuple(endings) or ""):
            views.setdefault(path, view)
    return lambda: [
        {"path": path, "text": view.substr(sublime.Region(0, view.size())), "is_current": view == current}
        for path, view in views.items()
        if view.size() <= _MOST_CHARACTERS
    ]


def document(view: sublime.View) -> Callable[[], _core.Document]:
    """A function for a job to call, which reads the view's text."""
    selections = [(region.begin(), region.end()) for region in view.sel()]
    known: _core.Document = {
        "text": "",
        "selections": selections,
        "path": view.file_name(),
        "folders": folders(view.window()),
    }
    return lambda: {**known, "text": view.substr(sublime.Region(0, view.size()))}


def drop_closed_folders() -> None:
    if not workspace.cache_info().currsize:
        return
    now = _open_folders()
    closed = list(_kept - now)
    if closed:
        jobs.start("Ferrite: releasing closed folders", lambda _: workspace().keep_only(list(now), closed))
    _kept.clear()
    _kept.update(now)


def stop() -> None:
    if workspace.cache_info().currsize:
        workspace().keep_only([], [])


def _open_folders() -> set[str]:
    return {folder for window in sublime.windows() for folder in window.folders()}
