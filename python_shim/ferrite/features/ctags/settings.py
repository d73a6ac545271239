"""CTags.sublime-settings, and the requests to the core that follow from it."""

from __future__ import annotations

from typing import Any, Dict, List, Tuple, Union

import sublime

from ... import _core
from ...editor import messages, project
from ...editor.settings import Setting, SettingsFile

_FILE = SettingsFile("ctags/CTags.sublime-settings")
_Filters = Dict[str, Dict[str, str]]

AUTOCOMPLETE = Setting[bool](_FILE, "autocomplete", "ctags_autocomplete")
CURRENT_FIRST = Setting[bool](_FILE, "definition_current_first", "ctags_definition_current_first", default=False)
DEBUG = Setting[bool](_FILE, "debug", "ctags_debug")
DEFINITION_FILTERS = Setting[_Filters](_FILE, "definition_filters", "ctags_definition_filters")
EXTRA_TAG_FILES = Setting[List[str]](_FILE, "extra_tag_files", "ctags_extra_tag_files")
EXTRA_TAG_PATHS = Setting[List[Tuple[Tuple[str, str], str]]](_FILE, "extra_tag_paths", "ctags_extra_tag_paths")
FILTERS = Setting[_Filters](_FILE, "filters", "ctags_filters")
LANGUAGE_SYNTAX = Setting[Dict[str, Any]](_FILE, "language_syntax", "ctags_language_syntax")
OPTS = Setting[Union[str, List[str]]](_FILE, "opts", "ctags.opts", "ctags_opts")
REBUILDING_MESSAGE = Setting[bool](_FILE, "display_rebuilding_message", "ctags_display_rebuilding_message")
RECURSIVE = Setting[bool](_FILE, "recursive", "ctags_recursive")
RETAG_ON_SAVE = Setting[bool](_FILE, "retag_on_save", "ctags_retag_on_save")
SCOPE_RE = Setting[str](_FILE, "scope_re", "ctags_scope_re")
SELECT_SYMBOL = Setting[bool](_FILE, "select_searched_symbol", "ctags_select_searched_symbol")
SHOW_MENUS = Setting[bool](_FILE, "show_context_menus", "ctags_show_context_menus")
SKIP_IGNORED = Setting[bool](_FILE, "skip_ignored_files", "ctags_skip_ignored_files")
TAG_FILE = Setting[str](_FILE, "tag_file", "ctags_tag_file")
# In a project, `ctags_command` has always meant a whole shell line, so `command` has no override of its own.
COMMAND = Setting[str](_FILE, "command")
SHELL_LINE = Setting[str](_FILE, "ctags_command", "ctags_command", "ctags_ctags_command", default="")


def tag_file(place: sublime.View | sublime.Window) -> str:
    return TAG_FILE.get(place) or ".tags"


def search(window: sublime.Window, view: sublime.View | None) -> _core.Search:
    place = window if view is None else view
    return {
        "file": None if view is None else view.file_name(),
        "folders": window.folders(),
        "tag_file": tag_file(place),
        "extra_tag_paths": [
            path
            for (selector, platform), path in EXTRA_TAG_PATHS.get(place)
            if platform == sublime.platform() and _applies(view, selector)
        ],
        "extra_tag_files": EXTRA_TAG_FILES.get(place),
    }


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
