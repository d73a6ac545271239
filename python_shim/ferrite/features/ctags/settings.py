"""CTags.sublime-settings, and the requests to the core that follow from it."""

from __future__ import annotations

import os
from typing import Any, Dict, List, Tuple, Union

import sublime

from ... import _core, package
from ...editor import messages, project
from ...editor.settings import Setting, SettingsFile

_FILE = SettingsFile("ctags/CTags.sublime-settings")
INCLUDED_IN_PROJECT = "ctags_include_ignored_folders"
_Filters = Dict[str, Dict[str, str]]

AUTOCOMPLETE = Setting[bool](_FILE, "autocomplete", "ctags_autocomplete")
CURRENT_FIRST = Setting[bool](_FILE, "definition_current_first", "ctags_definition_current_first", default=False)
DEBUG = Setting[bool](_FILE, "debug", "ctags_debug")
DEFINITION_FILTERS = Setting[_Filters](_FILE, "definition_filters", "ctags_definition_filters")
EXTRA_TAG_FILES = Setting[List[str]](_FILE, "extra_tag_files", "ctags_extra_tag_files")
EXTRA_TAG_PATHS = Setting[List[Tuple[Tuple[str, str], str]]](_FILE, "extra_tag_paths", "ctags_extra_tag_paths")
FILTERS = Setting[_Filters](_FILE, "filters", "ctags_filters")
INCLUDED = Setting[List[str]](_FILE, "include_ignored_folders", INCLUDED_IN_PROJECT)
LANGUAGE_SYNTAX = Setting[Dict[str, Any]](_FILE, "language_syntax", "ctags_language_syntax")
OPTS = Setting[Union[str, List[str]]](_FILE, "opts", "ctags.opts", "ctags_opts")
REBUILDING_MESSAGE = Setting[bool](_FILE, "display_rebuilding_message", "ctags_display_rebuilding_message")
RECURSIVE = Setting[bool](_FILE, "recursive", "ctags_recursive")
RETAG_ON_SAVE = Setting[bool](_FILE, "retag_on_save", "ctags_retag_on_save")
SCOPE_RE = Setting[str](_FILE, "scope_re", "ctags_scope_re")
SELECT_SYMBOL = Setting[bool](_FILE, "select_searched_symbol", "ctags_select_searched_symbol")
SHOW_MENUS = Setting[bool](_FILE, "show_context_menus", "ctags_show_context_menus")
SKIP_IGNORED = Setting[bool](_FILE, "skip_ignored_files", "ctags_skip_ignored_files")
SOURCE_ORDER = Setting[bool](_FILE, "symbols_in_source_order", "ctags_symbols_in_source_order")
TAG_FILE = Setting[str](_FILE, "tag_file", "ctags_tag_file")
# In a project, `ctags_command` has always meant a whole shell line, so `command` has no override of its own.
COMMAND = Setting[str](_FILE, "command")
SHELL_LINE = Setting[str](_FILE, "ctags_command", "ctags_command", "ctags_ctags_command", default="")


def search(window: sublime.Window, view: sublime.View | None) -> _core.Search:
    place = window if view is None else view
    return {
        "file": None if view is None else view.file_name(),
        "folders": window.folders(),
        "tag_file": TAG_FILE.get(place) or ".tags",
        "extra_tag_paths": [
            path
            for (selector, platform), path in EXTRA_TAG_PATHS.get(place)
            if platform == sublime.platform() and _applies(view, selector)
        ],
        "extra_tag_files": EXTRA_TAG_FILES.get(place),
        "variables": _variables(window),
    }


def upkeep(window: sublime.Window, view: sublime.View | None) -> _core.Upkeep:
    follows = RETAG_ON_SAVE.get(window if view is None else view)
    return {"fallback": recipe(window, is_explicit=False), "follows_changes": follows}


def filters(setting: Setting[_Filters], view: sublime.View | None) -> list[dict[str, str]]:
    return [fields for selector, fields in setting.get(view).items() if _applies(view, selector)]


def recipe(window: sublime.Window, *, is_explicit: bool) -> _core.Recipe:
    """Only a rebuild that the user asked for takes a command or options from the project."""
    command, opts = COMMAND.get(), OPTS.get(window if is_explicit else None)
    projects_line = SHELL_LINE.overridden(window) if is_explicit else None
    return {
        "command": command,
        "opts": [opts] if isinstance(opts, str) else opts,
        "shell_line": projects_line or (None if command.strip() else SHELL_LINE.get()) or None,
        "shell_line_is_projects": bool(projects_line),
        "recursive": RECURSIVE.get(window),
        "skip_ignored": SKIP_IGNORED.get(window),
        "included": INCLUDED.get(window),
        "excludes": project.exclude_patterns(window),
    }


def is_shown(window: sublime.Window | None, in_menu: bool) -> bool:
    """Menu entries pass `menu`, since the palette would otherwise hide along with them."""
    return not in_menu or SHOW_MENUS.get(window)


def debug(window: sublime.Window, text: str) -> None:
    if DEBUG.get(window):
        messages.log(f"ctags: {text}")


def _applies(view: sublime.View | None, selector: str) -> bool:
    if view is None:
        return False
    return view.match_selector(view.sel()[0].begin() if len(view.sel()) else 0, selector)


def _variables(window: sublime.Window) -> dict[str, str]:
    """With no project file, the first folder stands in for it."""
    base = project.base_of(window)
    stand_ins = {"project_path": base, "project_base_name": os.path.basename(base)} if base else {}
    editors = {name: str(value) for name, value in window.extract_variables().items()}
    return {**stand_ins, **editors, "cache": os.path.join(sublime.cache_path(), package.NAME, "tags")}
