"""Renaming, moving, duplicating and deleting."""

from __future__ import annotations

import functools
import os

from ... import _core
from ...editor import jobs
from ...editor.settings import Setting
from . import base, browsing, journal, prompt, questions, tabs, transfers
from .questions import Option
from .transfers import Transfer, Wording

_CONFIRMS_DELETE = Setting[bool](base.FILE, "ask_for_confirmation_on_delete")


def _new_path(source: str, typed: str) -> str:
    """A final separator names the folder to put it in."""
    if typed.endswith(os.sep) and not os.path.isdir(source):
        return os.path.join(typed, os.path.basename(source))
    return os.path.normpath(typed)


class FmRenameCommand(base.CommandForOne):
    is_literal = False

    def run(self, paths: list[str] | None = None, group: int = -1, index: int = -1) -> None:
        for path in self.chosen(paths, group, index)[:1]:
            self._ask(os.path.normpath(path))

    def _ask(self, path: str) -> None:
        folder, name = os.path.split(path)

        def rename(typed: list[str]) -> None:
            target = _new_path(path, typed[0])
            if target not in (path, folder):
                new_name = _core.path_inside(folder, target) or target
                wording = Wording(f"the rename of {name} to {new_name}", f"renamed to {target}")
                Transfer(self.window, "move", [path], {"kind": "name", "path": target}, wording).start()

        input = prompt.meaning(self.window, folder, is_literal=self.is_literal)
        prompt.Prompt(self.window, "Rename to", input, rename).show(input.typed_form(name), selects_stem=True)


class FmRenamePathCommand(FmRenameCommand):
    """It stands in for the editor's own, which knows no aliases."""

    is_literal = True


class FmMoveCommand(base.Command):
    def run(self, paths: list[str] | None = None, group: int = -1, index: int = -1) -> None:
        items = [os.path.normpath(path) for path in self.chosen(paths, group, index)]
        if not items:
            return
        move = functools.partial(transfers.into_folder, self.window, "move", items)

        def choose(typed: list[str]) -> None:
            if os.path.isdir(typed[0]):
                browsing.browse(self.window, typed[0], "Move here", move)
            else:
                move(os.path.normpath(typed[0]))

        try:
            common = os.path.commonpath([os.path.dirname(item) for item in items])
        except ValueError:
            # They are on different drives.
            common = os.path.dirname(items[0])
        input = prompt.meaning(self.window, common)
        prompt.Prompt(self.window, "Move to", input, choose).show(input.typed_form(os.path.join(common, "")))


class FerriteMoveToFolderCommand(base.Command):
    shown_with = "move"

    def run(self, paths: list[str] | None = None, group: int = -1, index: int = -1) -> None:
        items = self.chosen(paths, group, index)
        if items:
            move = functools.partial(transfers.into_folder, self.window, "move", items)
            browsing.pick_folder(self.window, f"Move {journal.names(items)} to", move)


class FmDuplicateCommand(base.CommandForOne):
    def run(self, paths: list[str] | None = None, group: int = -1, index: int = -1) -> None:
        for path in self.chosen(paths, group, index)[:1]:
            self._ask(os.path.normpath(path))

    def _ask(self, path: str) -> None:
        folder, name = os.path.split(path)

        def duplicate(typed: list[str]) -> None:
            target = _new_path(path, typed[0])
            new_name = _core.path_inside(folder, target) or target
            wording = Wording(f"the duplication of {name} as {new_name}", f"duplicated to {target}")
            show = functools.partial(transfers.show_copy, self.window)
            Transfer(self.window, "copy", [path], {"kind": "name", "path": target}, wording, show).start()

        input = prompt.meaning(self.window, folder)
        prompt.Prompt(self.window, "Duplicate to", input, duplicate).show(input.typed_form(path), selects_stem=True)


class FmDeleteCommand(base.Command):
    def run(self, paths: list[str] | None = None, group: int = -1, index: int = -1) -> None:
        items = self.chosen(paths, group, index)
        if items and _CONFIRMS_DELETE.get():
            self._look(items)
        elif items:
            self._delete(items, [])

    def _look(self, chosen: list[str]) -> None:
        edited = tabs.edited_files()

        def look(_: _core.Task) -> tuple[list[str], list[str]]:
            return _core.outermost_paths(chosen), _core.paths_depending_on(chosen, [file.path for file in edited])

        def confirm(found: tuple[list[str], list[str]]) -> None:
            items, endangered = found
            self._confirm(items, [file for file in edited if file.path in endangered])

        jobs.start("File Manager: looking", look, confirm)

    def _confirm(self, items: list[str], edited: list[tabs.OpenFile]) -> None:
        given_up = [file.version for file in edited]
        detail = f"Send {'it' if len(items) == 1 else 'them'} to the trash"
        if edited:
            detail += f"; the unsaved edits in {journal.names([it.path for it in edited])} will be lost unless you undo"

        def keep(kept: str) -> None:
            if len(items) > 1:
                self._look([item for item in items if item != kept])

        options = [Option("Confirm", detail, lambda: self._delete(items, given_up)), Option("Cancel", "Delete nothing")]
        options += [Option(item, "Choose to keep this one", functools.partial(keep, item)) for item in items]
        questions.ask(self.window, f"Delete {journal.names(items)}?", options)

    def _delete(self, items: list[str], given_up: list[tabs.Version]) -> None:
        journal.perform(
            self.window,
            f"the deletion of {journal.names(items)}",
            lambda change, task: change.delete(items, task),
            lambda *_: self.window.status_message(f"File Manager: sent {journal.names(items)} to the trash"),
            given_up=given_up,
        )
