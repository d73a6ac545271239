"""Acts out the steps of a script."""

from __future__ import annotations

import os
import re
import time
from typing import Any, Callable

from . import screen
from .editor import ScriptError, commands, keymap, text_commands
from .editor.application import App
from .editor.completions import CompletionRequest
from .editor.tab import Tab


class Player:
    def __init__(self, app: App) -> None:
        self._app = app
        self._completions: CompletionRequest | None = None
        self._actions: dict[str, Callable[[Any, dict[str, Any]], object]] = {
            "open": lambda path, _: self._open(path),
            "select": lambda texts, _: self._select(texts),
            "type": lambda text, _: self._type(text),
            "keys": lambda keys, _: keymap.press(app.frame, keys),
            "palette": lambda caption, _: self._palette(caption),
            "command": lambda name, step: self._command(name, step.get("args")),
            "pick": lambda row, _: self._pick(row),
            "input": lambda text, _: self._input(text),
            "complete": lambda *_: self._complete(),
            "save": lambda *_: commands.run_text(self._tab(), "save", None),
            "write": lambda path, step: self._write(path, step.get("text")),
            "wait": lambda *_: None,
            "list": lambda *_: None,
        }
        self.finish()

    def play(self, step: dict[str, Any]) -> dict[str, Any]:
        """Acts out a step, waits for the work that it starts, and describes the result."""
        started = time.perf_counter()
        self.begin(step)
        if "wait" in step:
            self._app.loop.run_until(lambda: time.perf_counter() - started >= step["wait"])
        seconds = time.perf_counter() - started + self.finish()
        state = self.look(with_text=not step.get("quiet"))
        if step.get("list") == "commands":
            state["commands"] = self._app.plugins.command_names()
        return {**state, "seconds": seconds, "ui_seconds": self._app.loop.longest_stretch}

    def begin(self, step: dict[str, Any]) -> None:
        """Only what the person does. Background work is left running."""
        app, names = self._app, [name for name in self._actions if name in step]
        app.accepts_dialogs = step.get("answer", True)
        self._completions = None
        if "wait" not in step:
            # A status message fades in the time that a person takes to do the next thing.
            app.frame.status_message = ""
        app.loop.begin_step()
        if len(names) == 1:
            app.loop.run_on_ui(lambda: self._actions[names[0]](step[names[0]], step))
        else:
            app.errors.append(f"a step needs exactly one of: {', '.join(self._actions)}")

    def finish(self) -> float:
        """Waits for all work. Returns how long that took, less the time spent looking for changed files."""
        app, seconds = self._app, 0.0
        while True:
            started = time.perf_counter()
            app.loop.settle()
            app.launcher.wait_for_children()
            seconds += time.perf_counter() - started
            if not app.guard(app.notice_changes):
                return seconds

    def look(self, *, with_text: bool = True) -> dict[str, Any]:
        """Dialogs, launches and errors are reported once."""
        app = self._app
        found = app.guard(self._completions.result) if self._completions else None
        dialogs, errors, app.dialogs, app.errors = app.dialogs, app.errors, [], []
        return {
            **screen.describe(app.frame, with_text=with_text),
            "completions": [f"{trigger} => {text}" for trigger, text in found or []],
            "dialogs": dialogs,
            "launched": app.launcher.take(),
            "errors": errors,
        }

    def _tab(self) -> Tab:
        if self._app.frame.active is None:
            raise ScriptError("no file is open")
        return self._app.frame.active

    def _path(self, path: str) -> str:
        return os.path.join(os.path.dirname(self._app.frame.project_file or ""), path)

    def _leave_panel(self) -> None:
        """Clicking elsewhere cancels a quick panel."""
        self._app.frame.close_quick_panel(-1)

    def _open(self, path: str) -> None:
        self._leave_panel()
        self._app.frame.open_file(self._path(path))

    def _select(self, texts: list[str]) -> None:
        self._leave_panel()
        tab, spans = self._tab(), []
        for marked in texts:
            plain = re.sub("[‸«»]", "", marked)
            start = tab.buffer.text.find(plain)
            if start < 0:
                raise ScriptError(f"the text {plain!r} is not in the buffer")
            marks = [match.start() - count for count, match in enumerate(re.finditer("[‸«»]", marked))] or [0]
            spans.append((start + marks[0], start + marks[-1]))
        with tab.command():
            tab.buffer.select(spans)

    def _type(self, text: str) -> None:
        tab = self._app.frame.focused or self._tab()
        with tab.command():
            text_commands.insert_as_is(tab, text)

    def _palette(self, caption: str) -> None:
        self._leave_panel()
        app = self._app
        entries = (entry for path in app.packages.find("*.sublime-commands") for entry in app.read_value(path, list))
        for entry in entries:
            if entry.get("caption") == caption and commands.is_in_palette(
                app.frame, entry["command"], entry.get("args")
            ):
                self._command(entry["command"], entry.get("args"))
                return
        raise ScriptError(f"the palette does not offer {caption!r} here")

    def _command(self, name: str, args: dict[str, Any] | None) -> None:
        if not commands.run_anywhere(self._app.frame, name, args):
            raise ScriptError(f"there is no command {name} here")

    def _pick(self, wanted: str | int) -> None:
        frame = self._app.frame
        if frame.quick_panel is None:
            raise ScriptError("no quick panel is open")
        rows = frame.quick_panel.rows
        index = (
            wanted
            if isinstance(wanted, int)
            else next((n for n, row in enumerate(rows) if wanted in screen.row_text(row)), len(rows))
        )
        if not -1 <= index < len(rows):
            raise ScriptError(f"the quick panel has no row {wanted!r}")
        if index not in (-1, frame.quick_panel.index):
            frame.highlight(index)
        frame.close_quick_panel(index)

    def _input(self, text: str) -> None:
        frame = self._app.frame
        if frame.input_panel is None:
            raise ScriptError("no input panel is open")
        tab = frame.input_panel.tab
        with tab.command():
            tab.buffer.replace((0, len(tab.buffer.text)), text)
            tab.buffer.select([(len(text), len(text))])
        frame.close_input_panel(accepts=True)

    def _complete(self) -> None:
        self._completions = CompletionRequest(self._tab())

    def _write(self, path: str, text: str | None) -> None:
        path = self._path(path)
        if text is None:
            os.remove(path)
            return
        os.makedirs(os.path.dirname(path), exist_ok=True)
        with open(path, "wb") as file:
            file.write(text.encode("utf-8"))
