"""The window and the folder that a check works in."""

from __future__ import annotations

import os
import time
from typing import Callable, Generator, Tuple

import sublime

from ..editor import edits

Wait = Tuple[str, Callable[[], object]]
"""What is waited for, in words, and whether it has come."""
Steps = Generator[Wait, None, None]

_PAUSE_SECONDS = 0.25


def expect(found: object, wanted: object) -> None:
    """The editor runs optimised code, in which `assert` does nothing."""
    if found != wanted:
        raise ValueError(f"{found!r} is not {wanted!r}")


def text_of(view: sublime.View) -> str:
    return view.substr(sublime.Region(0, view.size()))


class Stage:
    def __init__(self, window: sublime.Window, folder: str) -> None:
        self.window, self.folder = window, folder

    def write(self, name: str, text: str) -> str:
        path = os.path.join(self.folder, *name.split("/"))
        os.makedirs(os.path.dirname(path), exist_ok=True)
        with open(path, "wb") as file:
            file.write(text.encode())
        return path

    def open(self, name: str, text: str) -> Generator[Wait, None, sublime.View]:
        """The caret goes where the text has `‸`."""
        view = self.window.open_file(self.write(name, text.replace("‸", "")))
        yield f"{name} to load", lambda: not view.is_loading()
        edits.select(view, [(max(text.find("‸"), 0),) * 2])
        return view

    def shows(self, part: str) -> Wait:
        """That the active view has loaded a text."""

        def holds() -> bool:
            view = self.window.active_view()
            return view is not None and part in text_of(view)

        return f"a view with {part!r}", holds

    def pause(self) -> Steps:
        """For what the editor does a moment later, and gives no sign of."""
        until = time.monotonic() + _PAUSE_SECONDS
        yield "a moment to pass", lambda: time.monotonic() >= until

    def clear(self) -> None:
        self.window.run_command("hide_overlay")
        for view in self.window.views():
            view.set_scratch(True)
            view.close()
        for sheet in self.window.sheets():
            sheet.close()
