"""New files and folders."""

from __future__ import annotations

import os
from typing import Any

import sublime
import sublime_plugin

from ... import _core
from ...editor import jobs, navigation
from ...editor.settings import Setting
from . import base, prompt

_ADDS_EXTENSION = Setting[bool](base.FILE, "add_current_extension")
_DEFAULT_INDEX = Setting[int](base.FILE, "default_index")
_INDEX_SEPARATOR = Setting[str](base.FILE, "index_folder_separator")
_SAVES = Setting[bool](base.FILE, "save_after_creating")

_LINE_REACH = 2000


def _create(window: sublime.Window, paths: list[str]) -> None:
    templates = os.path.join(sublime.packages_path(), "User", ".FileManager")
    opened: list[tuple[str, str]] = []

    def work(_: _core.Task) -> None:
        for path in paths:
            is_folder, template = path.endswith(os.sep), os.path.join(templates, f"template{os.path.splitext(path)[1]}")
            is_new = _core.create_path(path, is_folder)
            if not os.path.isdir(path):
                opened.append((path, _read(template) if is_new and os.path.isfile(template) else ""))

    def open_all() -> None:
        for path, template in opened:
            view = window.open_file(path)
            if template:
                _fill(view, template)
        base.update_side_bar(window, reveals=bool(opened))

    # What was made before a failure opens too.
    jobs.start(
        "File Manager: creating",
        work,
        failed=lambda reason: sublime.error_message(f"File Manager: {reason}"),
        finally_=open_all,
    )


def _read(path: str) -> str:
    try:
        with open(path, encoding="utf-8-sig", errors="replace") as file:
            return file.read()
    except OSError as error:
        raise _core.CoreError(f"could not read the template: {error}") from None


def _fill(view: sublime.View, template: str) -> None:
    def insert(view: sublime.View) -> None:
        view.run_command("insert_snippet", {"contents": template})
        if _SAVES.get():
            view.run_command("save")

    navigation.when_loaded(view, insert)


class FmCreateCommand(base.CommandForOne):
    def run(
        self,
        paths: list[str] | None = None,
        initial_text: str = "",
        start_with_browser: bool = False,
        no_browser_action: bool = False,
    ) -> None:
        folder = self._given_folder(paths[0]) if paths else self._default_folder()
        if folder is None:
            return
        if not start_with_browser:
            self._ask(folder, initial_text)
        elif os.path.isdir(folder):
            prompt.browse(self.window, folder, None if no_browser_action else "Create from here", self._ask)
        else:
            self.window.status_message(f"File Manager: {folder} does not exist yet")

    def _given_folder(self, path: str) -> str | None:
        # A path from the side bar may have a `$` of its own.
        is_literal = os.path.isabs(path) and os.path.exists(path)
        found = [path] if is_literal else prompt.expand(prompt.meaning(self.window, self._default_folder() or ""), path)
        return next((os.path.dirname(it) if os.path.isfile(it) else it for it in found), None)

    def _default_folder(self) -> str | None:
        folders, place = self.window.folders(), _DEFAULT_INDEX.get()
        if not folders:
            return os.path.dirname(self.active_file() or "") or os.path.expanduser("~")
        if not -len(folders) <= place < len(folders):
            self.window.status_message(f'File Manager: "default_index" is {place}, but there is no such folder')
            place = 0
        return folders[place]

    def _ask(self, folder: str, text: str = "") -> None:
        extension = os.path.splitext(self.active_file() or "")[1] if _ADDS_EXTENSION.get() else ""
        input = prompt.meaning(
            self.window, folder, index_separator=_INDEX_SEPARATOR.get(), expands_braces=True, extension=extension
        )
        prompt.Prompt(self.window, "New", input, self._make).show(text)

    def _make(self, paths: list[str]) -> None:
        if len(paths) == 1 and os.path.isdir(paths[0]):
            prompt.browse(self.window, paths[0], "Create from here", self._ask)
        else:
            _create(self.window, paths)


class FmCreateFileFromSelectionCommand(sublime_plugin.TextCommand):
    def want_event(self) -> bool:
        return True

    def is_visible(self, event: dict[str, Any] | None = None) -> bool:
        return base.is_shown("create_from_selection") and self._path(event) is not None

    def description(self, event: dict[str, Any] | None = None) -> str:
        path = self._path(event) or ""
        name = _core.copied_path("relative path", path, [os.path.dirname(self.view.file_name() or "")])
        return f"{'Open' if os.path.isfile(path) else 'Create'} {name}"

    def run(self, edit: sublime.Edit, event: dict[str, Any] | None = None) -> None:
        path, window = self._path(event), self.view.window()
        if path is None or window is None:
            sublime.status_message("File Manager: select a file's name in a saved file first")
        else:
            _create(window, [path])

    def _path(self, event: dict[str, Any] | None) -> str | None:
        view, own = self.view, self.view.file_name()
        region = view.sel()[0] if len(view.sel()) else sublime.Region(0)
        if region.empty() and event and "x" in event:
            region = sublime.Region(view.window_to_text((event["x"], event["y"])))
        if own is None or len(region) > _LINE_REACH:
            return None
        start = max(0, region.begin() - _LINE_REACH)
        text = view.substr(sublime.Region(start, min(view.size(), region.end() + _LINE_REACH)))
        named = _core.path_at(
            {"text": text, "selections": [(region.begin() - start, region.end() - start)], "path": own, "folders": []}
        )
        return os.path.normpath(os.path.join(os.path.dirname(own), os.path.expanduser(named))) if named else None
