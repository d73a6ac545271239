"""What all views into one file share: the text, its history, and the file."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, Dict, NamedTuple, Optional, Tuple

from . import files

if TYPE_CHECKING:
    from .buffer import Buffer

Span = Tuple[int, int]
"""A region's two ends, in either order."""
Args = Optional[Dict[str, Any]]


class Call(NamedTuple):
    name: str
    args: Args = None


class Change(NamedTuple):
    begin: int
    removed: str
    inserted: str


class Step(NamedTuple):
    """An outermost text command. One with no changes has only moved the selection."""

    call: Call
    changes: list[Change]
    selection_before: list[Span]
    selection_after: list[Span]


class Document:
    def __init__(self, id: int) -> None:
        self.id = id
        self.text = ""
        self.buffers: list[Buffer] = []
        """One for each view."""
        self.log: list[tuple[int, int, int]] = []
        """Every change ever: its begin, its old end, and the length of its new text."""
        self.steps: list[Step] = []
        self.undone_steps: list[Step] = []
        """The next to redo is the last."""
        self.open_changes: list[Change] = []
        self.command_depth = 0
        self.path: str | None = None
        self.name = ""
        self.encoding = "Undefined"
        self.line_endings = "Unix"
        self.is_loading = self.is_scratch = self.is_read_only = False
        self.saved_text = ""
        self._disk_version: tuple[int, int] | None = None

    @property
    def is_dirty(self) -> bool:
        return not self.is_scratch and self.text != self.saved_text

    @property
    def has_changed_on_disk(self) -> bool:
        return self._version() not in (None, self._disk_version)

    def splice(self, begin: int, end: int, text: str) -> None:
        self.text = "".join((self.text[:begin], text, self.text[end:]))
        self.log.append((begin, end, len(text)))
        for buffer in self.buffers:
            buffer.follow(begin, end, len(text))

    def reset(self, text: str) -> None:
        """Replaces everything, as loading a file does."""
        selections = [buffer.selection for buffer in self.buffers]
        self.splice(0, len(self.text), text)
        for buffer, selection in zip(self.buffers, selections):
            buffer.select(selection)

    def close_step(self, call: Call | None, before: list[Span], after: list[Span]) -> None:
        """A move without a `call` is the mouse's or Undo's, and leaves no entry."""
        if self.open_changes:
            self.undone_steps = []
        if self.open_changes or (call and before != after):
            self.steps.append(Step(call or Call(""), self.open_changes, before, after))
        self.open_changes = []

    def history(self, index: int, *, modifying_only: bool) -> Call | None:
        """0 is the latest step, those below came earlier, and those above have been undone."""
        steps = self.undone_steps if index > 0 else self.steps
        calls = [step.call for step in reversed(steps) if step.changes or not modifying_only]
        place = index - 1 if index > 0 else -index
        return calls[place] if place < len(calls) else None

    def undo(self) -> list[Span] | None:
        """Returns the selection to put back."""
        while self.steps and not self.steps[-1].changes:
            self.steps.pop()
        if not self.steps:
            return None
        step = self.steps.pop()
        for begin, removed, inserted in reversed(step.changes):
            self.splice(begin, begin + len(inserted), removed)
        self.undone_steps.append(step)
        return step.selection_before

    def redo(self) -> list[Span] | None:
        if not self.undone_steps:
            return None
        step = self.undone_steps.pop()
        for begin, removed, inserted in step.changes:
            self.splice(begin, begin + len(removed), inserted)
        self.steps.append(step)
        return step.selection_after

    def read(self) -> None:
        self._disk_version = self._version()
        if self.path and self._disk_version:
            with open(self.path, "rb") as file:
                self.show(file.read())

    def show(self, contents: bytes) -> None:
        self.saved_text, self.encoding, self.line_endings = files.decode(contents)
        self.reset(self.saved_text)

    def write(self, path: str) -> None:
        with open(path, "wb") as file:
            file.write(files.encode(self.text, self.encoding, self.line_endings))
        self.saved_text = self.text
        self._disk_version = self._version()

    def _version(self) -> tuple[int, int] | None:
        if not (self.path and os.path.isfile(self.path)):
            return None
        status = os.stat(self.path)
        return status.st_mtime_ns, status.st_size
