"""FileManager.sublime-settings, and what all the commands share."""

from __future__ import annotations

import os
from typing import Any

import sublime
import sublime_plugin

from ...editor.settings import Setting, SettingsFile

FILE = SettingsFile("file-manager/FileManager.sublime-settings")
KEY_IS_ON = Setting[bool](FILE, "create_keybinding_enabled")
_HIDES_DISABLED = Setting[bool](FILE, "menu_without_distraction")
_REFRESHES = Setting[bool](FILE, "explicitly_refresh_sidebar")
_REVEALS = Setting[bool](FILE, "reveal_in_sidebar")


def is_shown(name: str) -> bool:
    return Setting[bool](FILE, f"show_{name}_command").get()


def folder_of(path: str) -> str:
    return path if os.path.isdir(path) else os.path.dirname(path)


def update_side_bar(window: sublime.Window) -> None:
    if _REFRESHES.get():
        window.run_command("refresh_folder_list")


def reveal_active_file(window: sublime.Window) -> None:
    if _REVEALS.get():
        # The side bar must have seen the new file first.
        sublime.set_timeout(lambda: window.run_command("reveal_in_side_bar"), 300)


class Command(sublime_plugin.WindowCommand):
    """The side bar gives it `paths`, and a tab's menu the `group` and `index` of the tab that was clicked."""

    shown_with = ""
    """The NAME of its `show_NAME_command` setting, if that is not its own name."""

    def is_visible(self, **args: Any) -> bool:
        name = self.shown_with or self.name()[len("fm_") :]
        return is_shown(name) and (not _HIDES_DISABLED.get() or self.is_enabled(**args))

    def is_enabled(self, **args: Any) -> bool:
        group, index = args.get("group", -1), args.get("index", -1)
        return index < 0 or self._file_of_tab(group, index) is not None

    def active_file(self) -> str | None:
        sheet = self.window.active_sheet()
        return None if sheet is None else sheet.file_name()

    def chosen(self, paths: list[str] | None, group: int = -1, index: int = -1) -> list[str]:
        """The side bar's, else the clicked tab's file, else the active one. With none, it says so."""
        if paths:
            return paths
        file = self._file_of_tab(group, index) if index >= 0 else self.active_file()
        if not file:
            self.window.status_message("File Manager: this view has no file")
        return [file] if file else []

    def _file_of_tab(self, group: int, index: int) -> str | None:
        # Sheets and not views, since images and HTML pages count among the tabs.
        sheets = self.window.sheets_in_group(group)
        return (sheets[index].file_name() or None) if index < len(sheets) else None


class CommandForOne(Command):
    def is_enabled(self, **args: Any) -> bool:
        return len(args.get("paths") or []) <= 1 and super().is_enabled(**args)
