"""A move or a copy. Every name that is taken is asked about before anything is touched."""

from __future__ import annotations

import os
from typing import Callable, Literal, NamedTuple

import sublime

from ... import _core
from . import base, journal, questions, tabs
from .questions import Option


class Wording(NamedTuple):
    title: str
    """For the undo, such as "the move of a.txt to lib"."""
    report: str
    """For the status bar, such as "moved to lib"."""


class _Clashes(NamedTuple):
    unanswered: list[_core.FileClash]
    edited: list[str]
    """The open files with unsaved edits that overwriting them all would displace."""


class Transfer:
    def __init__(
        self,
        window: sublime.Window,
        mode: Literal["move", "copy"],
        sources: list[str],
        destination: _core.FileDestination,
        wording: Wording,
        then: Callable[[list[str]], object] | None = None,
    ) -> None:
        """`then` gets the copies that were made."""
        self._window, self._wording, self._then = window, wording, then
        self._request: _core.FileRequest = {"mode": mode, "sources": sources, "destination": destination, "answers": {}}

    def start(self) -> None:
        """Each answer starts it again, so that the plan that runs is of the disk as it is by then."""
        edited = [file.path for file in tabs.edited_files()]

        def work(change: _core.FileChange, task: _core.Task) -> _Clashes:
            clashes = change.transfer(self._request, task)
            files = [clash.target for clash in clashes if clash.kind == "files"]
            return _Clashes(clashes, _core.paths_depending_on(files, edited))

        journal.perform(self._window, self._wording.title, work, self._go_on)

    def _go_on(self, change: _core.FileChange, clashes: _Clashes) -> None:
        if clashes.unanswered:
            self._ask(clashes)
            return
        skipped = [target for target, answer in self._request["answers"].items() if answer == "skip"]
        report = "nothing was changed" if change.is_empty() else self._wording.report
        self._window.status_message(f"File Manager: {report}" + (f"; skipped {journal.names(skipped)}" * bool(skipped)))
        if self._then and not change.is_empty():
            self._then(change.made())

    def _ask(self, clashes: _Clashes) -> None:
        first = clashes.unanswered[0]
        target = first.target
        alike = [clash.target for clash in clashes.unanswered if clash.kind == first.kind]
        all_of_them = journal.names(alike)

        def answer(given: Literal["proceed", "skip"], targets: list[str]) -> Callable[[], None]:
            def act() -> None:
                self._request["answers"].update(dict.fromkeys(targets, given))
                self.start()

            return act

        def loss(what: str, targets: list[str]) -> str:
            edited = _core.paths_depending_on(targets, clashes.edited)
            warning = f"; the unsaved edits in {journal.names(edited)} will move to an untitled tab"
            return f"{what} will go to the trash" + warning * bool(edited)

        options, for_all = [], []
        if first.kind == "files":
            options.append(Option("Overwrite", loss(target, [target]), answer("proceed", [target])))
            for_all.append(Option(f"Overwrite all {len(alike)}", loss(all_of_them, alike), answer("proceed", alike)))
        elif first.kind == "folders":
            detail = "keeps what it has. You are asked about each file that is in both"
            options.append(Option("Merge", f"{target} {detail}", answer("proceed", [target])))
            for_all.append(Option(f"Merge all {len(alike)}", all_of_them, answer("proceed", alike)))
        if len(self._request["sources"]) > 1 or self._request["answers"] or first.kind == "unlike":
            why = "cannot be replaced by this item" if first.kind == "unlike" else "stays as it is"
            options.append(Option("Skip", f"{target} {why}; the rest goes on", answer("skip", [target])))
            for_all.append(Option(f"Skip all {len(alike)}", all_of_them, answer("skip", alike)))
        if len(alike) > 1:
            options += for_all
        if os.path.isfile(target):
            options.append(Option("Open the existing file", target, lambda: self._window.open_file(target)))
        options.append(Option("Cancel", "Nothing is changed"))
        questions.ask(self._window, f"{target} exists already", options)


def into_folder(
    window: sublime.Window,
    mode: Literal["move", "copy"],
    sources: list[str],
    folder: str,
    then: Callable[[list[str]], object] | None = None,
) -> None:
    title = f"the {mode} of {journal.names(sources)} to {journal.names([folder])}"
    report = f"{'moved' if mode == 'move' else 'copied'} to {folder}"
    Transfer(window, mode, sources, {"kind": "folder", "path": folder}, Wording(title, report), then).start()


def show_copy(window: sublime.Window, made: list[str]) -> None:
    """A single file opens."""
    if len(made) == 1 and os.path.isfile(made[0]):
        window.open_file(made[0])
        base.reveal_active_file(window)
