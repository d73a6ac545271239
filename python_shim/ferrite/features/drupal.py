"""Drupal Project Autocomplete: a site's functions, and the hooks that a module may implement."""

from __future__ import annotations

from typing import Literal

import sublime
import sublime_plugin

from .. import _core
from ..editor import index, jobs, messages, project
from ..editor.languages.language import Language, Query
from ..editor.settings import Setting, SettingsFile

_PREFERENCES = SettingsFile("Preferences.sublime-settings")
_IGNORE_KEY, _PARAMETERS_KEY = "drupal_project_autocomplete_ignore", "drupal_project_autocomplete_parameters"
_IGNORE = Setting[bool](_PREFERENCES, _IGNORE_KEY, _IGNORE_KEY, default=False)
_PARAMETERS = Setting[Literal["all", "required", "none"]](_PREFERENCES, _PARAMETERS_KEY, _PARAMETERS_KEY, default="all")

_ENDINGS = (".php", ".inc", ".module", ".install", ".theme", ".profile", ".engine")


def _refresh(view: sublime.View, *, writes: bool) -> None:
    path, window = view.file_name(), view.window()
    if path is None or window is None or _IGNORE.get(view):
        return
    workspace, folders = index.workspace(), project.exclude_patterns(window)
    jobs.start(
        "Drupal: indexing",
        lambda task: _core.refresh_drupal(workspace, folders, path, writes, task),
        failed=lambda reason: messages.log(f"drupal: {reason}"),
    )


class FerriteDrupalListener(sublime_plugin.EventListener):
    def on_load(self, view: sublime.View) -> None:
        if (view.file_name() or "").endswith(_ENDINGS):
            _refresh(view, writes=False)

    def on_post_save(self, view: sublime.View) -> None:
        _refresh(view, writes=True)


class _Drupal(Language):
    name = "Drupal"
    completes_in = "source.php"
    signature_triggers = ("(", ",")

    def serves(self, view: sublime.View) -> bool:
        path = view.file_name()
        is_php = path is not None and (path.endswith(_ENDINGS) or view.match_selector(0, "embedding.php, source.php"))
        return is_php and view.window() is not None and not _IGNORE.get(view)

    def query(self, view: sublime.View, point: int) -> Query:
        workspace, buffers = index.workspace(), index.buffers(view, _ENDINGS)
        request: _core.DrupalRequest = {
            "folders": project.exclude_patterns(view.window() or sublime.active_window()),
            "buffers": [],
            "point": point,
            "parameters": _PARAMETERS.get(view),
        }
        return lambda task: _core.DrupalQuery(workspace, {**request, "buffers": buffers()}, task)


LANGUAGE = _Drupal()
PLUGINS = [FerriteDrupalListener]
