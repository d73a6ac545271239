"""Renaming, moving, duplicating and deleting."""

from __future__ import annotations

import os
from typing import Callable

import sublime
import sublime_plugin

from ... import _core
from ...editor import jobs, panels
from ...editor.settings import Setting
from . import base, journal, prompt
from .journal import Step

_CONFIRMS_DELETE = Setting[bool](base.FILE, "ask_for_confirmation_on_delete")


def _check(window: sublime.Window, pairs: list[tuple[str, str]], then: Callable[[list[Step]], None]) -> None:
    """Looks at every target before anything is touched, and asks about the files that are in the way."""

    def ask(steps: list[Step]) -> None:
        blocked = [str(step.target) for step in steps if step.replaces]
        if not blocked:
            then(steps)
            return
        names = ", ".join(blocked)
        rows = [
            ("Overwrite", f"{names} will go to the trash"),
            ("Open the existing file", names),
            ("Cancel", "Nothing is changed"),
        ]
        choices: list[Callable[[], object]] = [
            lambda: then(steps),
            lambda: [window.open_file(path) for path in blocked],
            tuple,
        ]
        panels.choose(
            window,
            [panels.plain_item(*row) for row in rows],
            lambda row: choices[row](),
            placeholder=f"{names} exists already",
        )

    def look(_: _core.Task) -> list[Step]:
        if len({os.path.normcase(target) for _, target in pairs}) < len(pairs):
            raise _core.CoreError("two of the items have the same name")
        return [Step(source, target, _core.is_blocked(source, target)) for source, target in pairs]

    jobs.start(
        "File Manager: looking", look, ask, failed=lambda reason: sublime.error_message(f"File Manager: {reason}")
    )


def _outermost(paths: list[str]) -> list[str]:
    """What lies in a chosen folder goes with it."""
    chosen = dict.fromkeys(os.path.normpath(path) for path in paths)
    return [
        path
        for path in chosen
        if not any(
            os.path.isdir(other) and other != path and _core.path_inside(other, path)
            for other in chosen
            if path.startswith(other)
        )
    ]


def _new_path(source: str, typed: str) -> str:
    """A final separator names the folder to put it in."""
    return (
        os.path.join(typed, os.path.basename(source))
        if typed.endswith(os.sep) and not os.path.isdir(source)
        else os.path.normpath(typed)
    )


class FmRenameCommand(base.CommandForOne):
    def run(self, paths: list[str] | None = None) -> None:
        for path in self.chosen(paths)[:1]:
            self._ask(os.path.normpath(path))

    def _ask(self, path: str) -> None:
        def rename(typed: list[str]) -> None:
            target = _new_path(path, typed[0])
            if target != path:
                _check(
                    self.window,
                    [(path, target)],
                    lambda steps: journal.perform(self.window, steps, f"renamed to {target}"),
                )

        folder, name = os.path.split(path)
        prompt.Prompt(self.window, "Rename to", prompt.meaning(self.window, folder), rename).show(
            prompt.typed_form(name), selects_stem=True
        )


class FmRenamePathCommand(base.CommandForOne):
    def run(self, paths: list[str] | None = None) -> None:
        for path in self.chosen(paths)[:1]:
            self.window.run_command("rename_path", {"paths": [path]})


class FmMoveCommand(base.Command):
    def run(self, paths: list[str] | None = None) -> None:
        items = _outermost(self.chosen(paths))
        if not items:
            return

        def move(folder: str) -> None:
            pairs = [(item, os.path.join(folder, os.path.basename(item))) for item in items]
            _check(self.window, pairs, lambda steps: journal.perform(self.window, steps, f"moved to {folder}"))

        def choose(typed: list[str]) -> None:
            if os.path.isdir(typed[0]):
                prompt.browse(self.window, typed[0], "Move here", move)
            else:
                move(os.path.normpath(typed[0]))

        try:
            common = os.path.commonpath([os.path.dirname(item) for item in items])
        except ValueError:
            # They are on different drives.
            common = os.path.dirname(items[0])
        prompt.Prompt(self.window, "Move to", prompt.meaning(self.window, common), choose).show(
            prompt.typed_form(os.path.join(common, ""))
        )


class FmDuplicateCommand(base.CommandForOne):
    def run(self, paths: list[str] | None = None) -> None:
        for path in self.chosen(paths)[:1]:
            self._ask(os.path.normpath(path))

    def _ask(self, path: str) -> None:
        def duplicate(typed: list[str]) -> None:
            target = _new_path(path, typed[0])
            _check(self.window, [(path, target)], lambda steps: self._copy(path, target, steps[0].replaces))

        input = prompt.meaning(self.window, os.path.dirname(path))
        prompt.Prompt(self.window, "Duplicate to", input, duplicate).show(prompt.typed_form(path), selects_stem=True)

    def _copy(self, source: str, target: str, replaces: bool) -> None:
        def show(_: None) -> None:
            self.window.status_message(f"File Manager: duplicated to {target}")
            if os.path.isfile(target):
                self.window.open_file(target)
            base.update_side_bar(self.window, reveals=os.path.isfile(target))

        jobs.start(
            "File Manager: copying",
            lambda task: _core.transfer_path(source, target, True, replaces, task),
            show,
            failed=lambda reason: sublime.error_message(f"File Manager: {reason}"),
        )


class FmDeleteCommand(base.Command):
    def run(self, paths: list[str] | None = None) -> None:
        items = _outermost(self.chosen(paths))
        if items and _CONFIRMS_DELETE.get():
            self._confirm(items)
        elif items:
            self._delete(items, discards_edits=False)

    def _confirm(self, items: list[str]) -> None:
        unsaved = [
            os.path.basename(view.file_name() or "")
            for item in items
            for view, _ in journal.views_under(item)
            if view.is_dirty()
        ]
        warning = f"; the unsaved edits in {', '.join(unsaved)} will be lost" if unsaved else ""
        rows = [
            ("Confirm", f"Send {'it' if len(items) == 1 else 'them'} to the trash{warning}"),
            ("Cancel", "Delete nothing"),
        ]
        rows += [(item, "Choose to keep this one") for item in items]

        def on_pick(row: int) -> None:
            if row == 0:
                self._delete(items, discards_edits=bool(unsaved))
            elif row > 1 and len(items) > 1:
                self._confirm([item for item in items if item != items[row - 2]])

        panels.choose(self.window, [panels.plain_item(*row) for row in rows], on_pick)

    def _delete(self, items: list[str], *, discards_edits: bool) -> None:
        summary = f"sent {', '.join(map(os.path.basename, items))} to the trash"
        journal.perform(self.window, [Step(item, None) for item in items], summary, discards_edits=discards_edits)


class FerriteUndoFileChangeCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        journal.undo(self.window)
