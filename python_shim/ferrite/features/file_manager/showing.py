"""The commands that change no file."""

from __future__ import annotations

import subprocess
from typing import Any, Dict, List

import sublime

from ... import _core
from ...editor import launch, layout, panels
from ...editor.settings import Setting, checked, view_setting
from . import base

_TERMINALS = Setting[List[Dict[str, Any]]](base.FILE, "terminals")


class FmCopyCommand(base.Command):
    def run(self, which: str, paths: list[str] | None = None, group: int = -1, index: int = -1) -> None:
        lines = [_core.copied_path(which, path, self.window.folders()) for path in self.chosen(paths, group, index)]
        if None in lines:
            sublime.error_message(
                f'File Manager: "{which}" is not "name", "absolute path", "relative path" or "path from root"'
            )
        elif lines:
            sublime.set_clipboard("\n".join(map(str, lines)))
            self.window.status_message(f"Copied: {', '.join(map(str, lines))}")


class _EditInColumn(base.Command):
    group = 0

    def is_enabled(self, **args: Any) -> bool:
        return args.get("files") != [] and self.window.active_group() != self.group

    def run(self, files: list[str] | None = None) -> None:
        for path in self.chosen(files):
            layout.ensure_columns(self.window, 2)
            layout.move(self.window, self.window.open_file(path), self.group)


class FmEditToTheLeftCommand(_EditInColumn):
    group = 0


class FmEditToTheRightCommand(_EditInColumn):
    group = 1


class FmOpenAllCommand(base.Command):
    def is_enabled(self, **args: Any) -> bool:
        return len(args.get("files") or []) > 1

    def run(self, files: list[str] | None = None) -> None:
        for path in files or []:
            self.window.open_file(path)


class FmFindInFilesCommand(base.Command):
    def run(self, paths: list[str] | None = None) -> None:
        folders = dict.fromkeys(map(base.folder_of, self.chosen(paths)))
        if folders:
            self.window.run_command("show_panel", {"panel": "find_in_files", "where": ", ".join(folders)})


class FmOpenInBrowserCommand(base.Command):
    def run(self, paths: list[str] | None = None, group: int = -1, index: int = -1) -> None:
        site = view_setting(self.window, "url")
        for path in self.chosen(paths, group, index):
            launch.open_url(_core.browser_url(path, site if isinstance(site, str) else None, self.window.folders()))


class FmOpenInExplorerCommand(base.Command):
    def is_visible(self, **args: Any) -> bool:
        return super().is_visible(**args) and sublime.platform() in args.get(
            "visible_on_platforms", [sublime.platform()]
        )

    def run(self, paths: list[str] | None = None, visible_on_platforms: list[str] | None = None) -> None:
        for path in self.chosen(paths):
            launch.reveal(self.window, path)


class FmOpenTerminalCommand(base.CommandForOne):
    def run(self, paths: list[str] | None = None) -> None:
        platform, places = sublime.platform(), self.chosen(paths or self.window.folders())
        terminals = [it for it in _TERMINALS.get() if platform in str(it.get("platform", platform)).lower().split()]
        if not terminals:
            self.window.status_message('File Manager: "terminals" has no entry for this platform')
        elif places and len(terminals) == 1:
            self._open(terminals[0], base.folder_of(places[0]))
        elif places:
            rows = [sublime.QuickPanelItem(str(terminal.get("name"))) for terminal in terminals]
            panels.choose(self.window, rows, lambda row: self._open(terminals[row], base.folder_of(places[0])))

    def _open(self, terminal: dict[str, Any], folder: str) -> None:
        words = checked(terminal.get("cmd", ""), List[str], "cmd", f'"terminals" in {base.FILE.name}')
        if isinstance(words, list):
            options = {"cwd": folder, "creationflags": getattr(subprocess, "CREATE_NEW_CONSOLE", 0)}
            self.window.status_message(f"File Manager: opening {terminal.get('name')} at {folder}")
            launch.start(str(terminal.get("name")), launch.recipe(words, "$cwd", appends=False), folder, options)
