"""Drupal Project Autocomplete: a site's functions, classes, hooks, services and routes."""

from __future__ import annotations

from typing import Literal, Sequence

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

_ENDINGS = (".php", ".inc", ".module", ".install", ".theme", ".profile", ".engine", ".test")
_YAML_ENDINGS = (".services.yml", ".routing.yml", ".permissions.yml")


def _refresh(view: sublime.View, *, writes: bool) -> None:
    path, window = view.file_name(), view.window()
    if path is None or window is None or not path.endswith(_ENDINGS) or _IGNORE.get(view):
        return
    workspace, folders = index.workspace(), project.exclude_patterns(window)
    jobs.start(
        "Drupal: indexing",
        lambda task: _core.refresh_drupal(workspace, folders, path, writes, task),
        failed=lambda reason: messages.log(f"drupal: {reason}"),
    )


class FerriteDrupalListener(sublime_plugin.EventListener):
    def on_load(self, view: sublime.View) -> None:
        _refresh(view, writes=False)

    def on_post_save(self, view: sublime.View) -> None:
        _refresh(view, writes=True)


class FerriteDrupalInsertCommand(sublime_plugin.TextCommand):
    """Inserts a completion with its `use` lines and its comment, as one undo step."""

    def run(
        self, edit: sublime.Edit, snippet: str, imports: Sequence[str] = (), above: str = "", below: str = ""
    ) -> None:
        from ..editor import edits

        view, settings = self.view, self.view.settings()
        if not view.sel():
            return
        width = settings.get("tab_size")
        indent = " " * width if settings.get("translate_tabs_to_spaces") and isinstance(width, int) else "\t"
        text = view.substr(sublime.Region(0, view.size()))
        additions = _core.drupal_additions(text, view.sel()[0].begin(), list(imports), above, below, indent)
        if additions:
            edits.apply(view, additions)
        view.run_command("insert_snippet", {"contents": snippet})


class _Drupal(Language):
    name = "Drupal"
    completes_in = "source.php"
    insert_command = "ferrite_drupal_insert"
    signature_triggers = ("(", ",")

    def serves(self, view: sublime.View) -> bool:
        path, syntax = view.file_name(), view.syntax()
        has_php_syntax = syntax is not None and syntax.scope in ("embedding.php", "source.php")
        is_php = path is not None and (path.endswith(_ENDINGS) or has_php_syntax)
        return is_php and view.window() is not None and not _IGNORE.get(view)

    def query(self, view: sublime.View, point: int) -> Query:
        workspace, buffers = index.workspace(), index.buffers(view, _ENDINGS + _YAML_ENDINGS)
        request: _core.DrupalRequest = {
            "folders": project.exclude_patterns(view.window() or sublime.active_window()),
            "buffers": [],
            "point": point,
            "parameters": _PARAMETERS.get(view),
        }
        return lambda task: _core.DrupalQuery(workspace, {**request, "buffers": buffers()}, task)


LANGUAGE = _Drupal()
PLUGINS = [FerriteDrupalInsertCommand, FerriteDrupalListener]
