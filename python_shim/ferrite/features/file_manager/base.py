"""FileManager.sublime-settings, and what all the commands share."""

from __future__ import annotations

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


def update_side_bar(window: sublime.Window, *, reveals: bool = False) -> None:
    if _REFRESHES.get():
        window.run_command("refresh_folder_list")
    if reveals and _REVEALS.get():
        # The side bar must have seen the new file first.
        sublime.set_timeout(lambda: window.run_command("reveal_in_side_bar"), 300)


class Command(sublime_plugin.WindowCommand):
    def is_visible(self, **args: Any) -> bool:
        return is_shown(self.name()[len("fm_") :]) and (not _HIDES_DISABLED.get() or self.is_enabled(**args))

    def is_enabled(self, **args: Any) -> bool:
        return True

    def active_file(self) -> str | None:
        view = self.window.active_view()
        return None if view is None else view.file_name()

    def chosen(self, paths: list[str] | None) -> list[str]:
        """The side bar's, else the active file. With neither, it says so."""
        found = paths or list(filter(None, [self.active_file()]))
        if not found:
            self.window.status_message("File Manager: this view has no file")
        return found


class CommandForOne(Command):
    def is_enabled(self, **args: Any) -> bool:
        return len(args.get("paths") or []) <= 1
