"""open_url.sublime-settings, with each key replaced whole by the project's `open_url` object."""

from __future__ import annotations

import json
from typing import Any, Dict, List, TypeVar

import sublime

from ... import _core
from ...editor import consent
from ...editor.settings import Setting, SettingsFile, view_setting

T = TypeVar("T")
Entry = Dict[str, Any]

_FILE = SettingsFile("open-url/open_url.sublime-settings")
_ALIASES = Setting[Dict[str, str]](_FILE, "aliases")
_DELIMITERS = Setting[str](_FILE, "delimiters")
_PATH_SCOPES = Setting[str](_FILE, "path_links_selector")
_PREFIXES = Setting[List[str]](_FILE, "file_prefixes")
_SEARCH_PATHS = Setting[List[str]](_FILE, "search_paths")
_SUFFIXES = Setting[List[str]](_FILE, "file_suffixes")
_TRAILING_DELIMITERS = Setting[str](_FILE, "trailing_delimiters")

AUTOACTIONS = Setting[List[Entry]](_FILE, "autoactions")
BACKTICKS = Setting[bool](_FILE, "paste_relative_path_markdown_backticks")
BROWSER = Setting[str](_FILE, "web_browser")
BROWSER_PATH = Setting[str](_FILE, "web_browser_path")
FILE_COMMANDS = Setting[List[Entry]](_FILE, "file_custom_commands")
FOLDER_COMMANDS = Setting[List[Entry]](_FILE, "folder_custom_commands")
HOVER = Setting[bool](_FILE, "show_link_on_hover")
LINES_ONLY = Setting[bool](_FILE, "deep_link_line_number_only")
OTHER_COMMANDS = Setting[List[Entry]](_FILE, "other_custom_commands")
SEARCHERS = Setting[List[Dict[str, str]]](_FILE, "web_searchers")
TRANSFORM = Setting[str](_FILE, "copy_path_transform")
UNDERLINES = Setting[bool](_FILE, "underline_links")


class Config:
    def __init__(self, view: sublime.View) -> None:
        self.view, self.window = view, view.window() or sublime.active_window()
        own = view_setting(self.window, "open_url")
        self._project = own if isinstance(own, dict) else {}

    def get(self, setting: Setting[T]) -> T:
        return setting.get_within(self._project, 'the project\'s "open_url"')

    def is_shipped(self, setting: Setting[T]) -> bool:
        return self.get(setting) == _FILE.shipped(setting.key)

    def allows(self, what: object, *settings: Setting[Any]) -> bool:
        """Whether `what` may run. It asks if the project, and not the user, has had a say in the settings."""
        is_users = all(self.get(setting) == setting.get() for setting in settings)
        return is_users or consent.is_given(
            self.window, f"Open URL: the project wants to run\n\n{json.dumps(what, ensure_ascii=False)}"
        )

    def links_paths(self) -> bool:
        """Whether the view's paths count as links, and not only its addresses."""
        selector, syntax = self.get(_PATH_SCOPES), self.view.syntax()
        return bool(selector) and sublime.score_selector(syntax.scope if syntax else "text.plain", selector) > 0

    def for_core(self) -> _core.OpenerSettings:
        return {
            "delimiters": self.get(_DELIMITERS),
            "trailing_delimiters": self.get(_TRAILING_DELIMITERS),
            "aliases": self.get(_ALIASES),
            "search_paths": self.get(_SEARCH_PATHS),
            "file_prefixes": self.get(_PREFIXES),
            "file_suffixes": self.get(_SUFFIXES),
            "deep_link_line_number_only": self.get(LINES_ONLY),
        }
