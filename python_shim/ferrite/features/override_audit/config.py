"""The settings, which a project cannot change, and the core's view of the editor's folders."""

from __future__ import annotations

import os
from typing import Any, Dict, List, Literal, Union

import sublime

from ... import _core
from ...editor import messages
from ...editor.settings import Setting, SettingsFile, checked

FILE = SettingsFile("override-audit/OverrideAudit.sublime-settings")
PREFERENCES = SettingsFile("Preferences.sublime-settings")

REUSE_VIEWS = Setting[bool](FILE, "reuse_views")
CLEAR_EXISTING = Setting[bool](FILE, "clear_existing")
DIFF_UNCHANGED = Setting[Literal["diff", "ignore", "open"]](FILE, "diff_unchanged")
SAVE_ON_DIFF = Setting[bool](FILE, "save_on_diff")
CONFIRM_DELETION = Setting[bool](FILE, "confirm_deletion")
CONFIRM_FRESHEN = Setting[bool](FILE, "confirm_freshen")
CONFIRM_REVERT = Setting[bool](FILE, "confirm_revert")
CONFLICT_STYLE = Setting[Literal["merge", "diff3", "zdiff3"]](FILE, "conflict_style")
REPORT_ON_UNIGNORE = Setting[bool](FILE, "report_on_unignore")
EXTERNAL_DIFF = Setting[Union[bool, str, Dict[str, Any]]](FILE, "external_diff")
MINI_DIFF_UNDERLYING = Setting[bool](FILE, "mini_diff_underlying")
ENABLE_HOVER_POPUP = Setting[bool](FILE, "enable_hover_popup")
IGNORED_PACKAGES = Setting[List[str]](PREFERENCES, "ignored_packages", default=[])

_IGNORE_OVERRIDES_IN = Setting[List[str]](FILE, "ignore_overrides_in")
_IGNORE_UNKNOWN = Setting[Union[bool, List[str]]](FILE, "ignore_unknown_overrides")
_DIFF_EMPTY_HDR = Setting[bool](FILE, "diff_empty_hdr")
_EDITORS_BINARY_PATTERNS = Setting[List[str]](PREFERENCES, "binary_file_patterns", default=[])


def auditor() -> _core.Auditor:
    def own(key: str, shape: object, default: object) -> Any:
        value = checked(FILE.load().get(key), shape, key, FILE.name)
        return default if value is None else value

    made = _core.Auditor(
        {
            "shipped": os.path.join(os.path.dirname(sublime.executable_path()), "Packages"),
            "installed": sublime.installed_packages_path(),
            "unpacked": sublime.packages_path(),
            # Not the cache, which people clear; nor under Packages, where the editor would load the copies.
            "vault": os.path.join(os.path.dirname(sublime.packages_path()), "Ferrite", "overrides"),
            "ignored_packages": IGNORED_PACKAGES.get(),
            "ignore_overrides_in": _IGNORE_OVERRIDES_IN.get(),
            "ignore_unknown_overrides": _IGNORE_UNKNOWN.get(),
            "binary_file_patterns": own("binary_file_patterns", List[str], _EDITORS_BINARY_PATTERNS.get()),
            "diff_context_lines": own("diff_context_lines", range(1_000_001), FILE.shipped("diff_context_lines")),
            "diff_empty_hdr": _DIFF_EMPTY_HDR.get(),
        }
    )
    for problem in made.problems:
        messages.warn_once(f'In "ignore_unknown_overrides", {problem}. The other patterns are used.')
    return made
