"""New files and folders."""

from __future__ import annotations

import os
from typing import NamedTuple

import sublime

from ... import _core
from ...editor import navigation
from ...editor.settings import Setting
from . import base, browsing, journal, prompt, tabs

_ADDS_EXTENSION = Setting[bool](base.FILE, "add_current_extension")
_DEFAULT_INDEX = Setting[int](base.FILE, "default_index")
_INDEX_SEPARATOR = Setting[str](base.FILE, "index_folder_separator")
_SAVES = Setting[bool](base.FILE, "save_after_creating")


class _File(NamedTuple):
    path: str
    template: str


def create(window: sublime.Window, paths: list[str]) -> None:
    """A path with a final separator is a folder. Files open, whether or not they are new."""
    templates, open_folders = os.path.join(sublime.packages_path(), "User", ".FileManager"), window.folders()

    files: list[_File] = []

    def work(change: _core.FileChange, task: _core.Task) -> None:
        _refuse_to_revive(open_folders, paths)
        for path in paths:
            template = "" if os.path.exists(path) else _read(templates, os.path.splitext(path)[1])
            change.create(path, path.endswith(os.sep), task)
            if os.path.isfile(path):
                files.append(_File(path, template))

    def open_all(change: _core.FileChange, follower: tabs.Follower) -> None:
        """Even those that were made before a failure. A tab that was open on a missing file simply has it now."""
        journal.remember(f"the creation of {journal.names(paths)}", change, follower)
        for file in files:
            view = window.open_file(file.path)
            if file.template:
                _fill(view, file.template)
        if files:
            base.reveal_active_file(window)

    journal.run(window, work, open_all)


def _refuse_to_revive(open_folders: list[str], paths: list[str]) -> None:
    """An open folder that another program has renamed would come back, nearly empty."""
    for folder in open_folders:
        if not os.path.isdir(folder) and any(_core.path_inside(folder, path) for path in paths):
            raise _core.CoreError(f"the open folder {folder} no longer exists")


def _read(templates: str, ending: str) -> str:
    path = os.path.join(templates, f"template{ending}")
    if not os.path.isfile(path):
        return ""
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
            browsing.browse(self.window, folder, None if no_browser_action else "Create from here", self._ask)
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
            browsing.browse(self.window, paths[0], "Create from here", self._ask)
        else:
            create(self.window, paths)


class FerriteCreateInFolderCommand(FmCreateCommand):
    shown_with = "create"

    def run(self) -> None:  # type: ignore[override]
        browsing.pick_folder(self.window, "New file in", self._ask)
