"""Drupal Project Autocomplete: a site's functions, and the hooks that a module may implement."""

from __future__ import annotations

from typing import Literal

import sublime
import sublime_plugin

from .. import _core
from ..editor import completions, index, jobs, messages, project
from ..editor.settings import Setting, SettingsFile

_PREFERENCES = SettingsFile("Preferences.sublime-settings")
_IGNORE_KEY, _PARAMETERS_KEY = "drupal_project_autocomplete_ignore", "drupal_project_autocomplete_parameters"
_IGNORE = Setting[bool](_PREFERENCES, _IGNORE_KEY, _IGNORE_KEY, default=False)
_PARAMETERS = Setting[Literal["all", "required", "none"]](_PREFERENCES, _PARAMETERS_KEY, _PARAMETERS_KEY, default="all")

_ENDINGS = (".php", ".inc", ".module", ".install", ".theme", ".profile", ".engine")
# Only the words next to the caret matter, and a generated file may be one line.
_LINE_REACH = 200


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

    def on_query_completions(
        self, view: sublime.View, prefix: str, locations: list[int]
    ) -> sublime.CompletionList | None:
        path, window, caret = view.file_name(), view.window(), locations[0]
        if path is None or window is None or not view.match_selector(caret, "source.php") or _IGNORE.get(view):
            return None
        workspace, folders, buffers = index.workspace(), project.exclude_patterns(window), index.buffers(view, _ENDINGS)
        line, start = view.line(caret), caret - len(prefix)
        query: _core.DrupalQuery = {
            "path": path,
            "prefix": prefix,
            "before": view.substr(sublime.Region(max(line.begin(), start - _LINE_REACH), start)),
            "after": view.substr(sublime.Region(caret, min(line.end(), caret + _LINE_REACH))),
            "parameters": _PARAMETERS.get(view),
            "buffers": [],
        }

        def find(task: _core.Task) -> completions.Offer:
            rows, warning = _core.complete_drupal(workspace, folders, {**query, "buffers": buffers()}, task)
            return completions.Offer(completions.snippets(rows), warnings=[warning])

        return completions.later("Drupal: completing", find)


PLUGINS = [FerriteDrupalListener]
