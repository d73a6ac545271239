"""Open-Include.sublime-settings, under the file for this platform."""

from __future__ import annotations

from typing import Dict, List, TypeVar, Union

import sublime

from ... import _core
from ...editor.settings import Setting, SettingsFile

T = TypeVar("T")

_FILE = SettingsFile("open-include/Open-Include.sublime-settings")
_PLATFORMS = {"linux": "Linux", "osx": "OSX", "windows": "Windows"}

_AUTO_EXTENSION = Setting[List[Dict[str, str]]](_FILE, "auto_extension")
_EXPAND_TILDE = Setting[bool](_FILE, "expand_tilde")
_EXPAND_VARIABLES = Setting[bool](_FILE, "expand_env_var")
_FOLDERS_UP = Setting[int](_FILE, "maximum_folder_up")
_INCLUDE_FOLDERS = Setting[List[str]](_FILE, "include_folders", "open_include_folders")
_PYTHON_ENVIRONMENT = Setting[str](_FILE, "python_environment", "open_include_python_environment")

CREATES = Setting[bool](_FILE, "create_if_not_exists")
ENVIRONMENTS = Setting[List[Dict[str, Union[str, List[str]]]]](_FILE, "environment")
EXPAND_ALIAS = Setting[bool](_FILE, "expand_alias")
IN_BROWSER = Setting[bool](_FILE, "open_http_in_browser")
IN_SECOND_COLUMN = Setting[bool](_FILE, "in_secondary_colum")
IS_STRICT = Setting[bool](_FILE, "use_strict")


def get(setting: Setting[T]) -> T:
    name = f"Open-Include ({_PLATFORMS[sublime.platform()]}).sublime-settings"
    return setting.get_within({setting.key: sublime.load_settings(name).get(setting.key)}, name)


def for_core(view: sublime.View) -> _core.IncludeSettings:
    return {
        "use_strict": get(IS_STRICT),
        "maximum_folder_up": max(0, get(_FOLDERS_UP)),
        "expand_tilde": get(_EXPAND_TILDE),
        "expand_env_var": get(_EXPAND_VARIABLES),
        "auto_extension": [
            {"prefix": entry.get("prefix", ""), "extension": entry.get("extension", "")}
            for entry in get(_AUTO_EXTENSION)
        ],
        "include_folders": [*(_INCLUDE_FOLDERS.overridden(view) or []), *get(_INCLUDE_FOLDERS)],
        "python_environment": _PYTHON_ENVIRONMENT.overridden(view) or get(_PYTHON_ENVIRONMENT),
    }
