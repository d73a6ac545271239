"""Acts out the steps of a script."""

from __future__ import annotations

import os
import re
import time
from typing import Any, Callable

from . import screen
from .api import sublime
from .editor import ScriptError, commands, keymap, menus, mouse, text_commands
from .editor.application import App
from .editor.completions import CompletionRequest
from .editor.document import Call, Span
from .editor.frame import Sheet
from .editor.tab import Tab


class Player:
    def __init__(self, app: App) -> None:
        self._app = app
        self._completions: CompletionRequest | None = None
        self._menu: list[menus.Entry] = []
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
            "undo": lambda *_: self._command("undo", None),
            "repeat": lambda *_: self._command("repeat", None),
            "macro": lambda what, _: self._macro(what),
            "split": lambda *_: app.frame.clone(self._tab()),
            "focus": lambda tab, _: app.frame.focus(self._sheet(tab)),
            "close": lambda tab, _: sublime.Sheet(self._sheet(tab).id).close(),
            "restart": lambda *_: app.restart(),
            "hover": lambda marked, step: self._hover(marked, step.get("zone", "text")),
            "click": lambda text, step: mouse.click_link(app.frame, text, step.get("nth", 0)),
            "mouse": lambda chord, step: self._mouse(chord, step),
            "menu": lambda caption, _: self._use_menu(menus.main(app.frame), caption),
            "context_menu": lambda caption, step: self._use_menu(
                menus.of_text(app.frame, self._tab(), self._pointer(step)), caption
            ),
            "tab_menu": lambda caption, step: self._use_menu(
                menus.of_tab(app.frame, self._sheet(step.get("tab", True))), caption
            ),
            "side_bar_menu": lambda caption, step: self._use_menu(
                menus.of_side_bar(app.frame, [os.path.normpath(self._path(it)) for it in step.get("paths", ["."])]),
                caption,
            ),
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
        self._menu = []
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
            "menu": [entry.caption + ("" if entry.is_enabled else " (disabled)") for entry in self._menu],
            "markup": screen.markup_problems(app.frame, self._completions.details() if self._completions else []),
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

    def _sheet(self, wanted: str | int | bool) -> Sheet:
        """By its title or its place from 0. `true` is the active one."""
        frame = self._app.frame
        if wanted is True:
            found = frame.active_sheet
        else:
            found = next((it for place, it in enumerate(frame.sheets) if wanted in (place, it.title)), None)
        if found is None:
            raise ScriptError("no tab is open" if wanted is True else f"there is no tab {wanted!r}")
        return found

    def _span(self, marked: str) -> Span:
        plain = re.sub("[‸«»]", "", marked)
        start = self._tab().buffer.text.find(plain)
        if start < 0:
            raise ScriptError(f"the text {plain!r} is not in the buffer")
        marks = [match.start() - count for count, match in enumerate(re.finditer("[‸«»]", marked))] or [0]
        return start + marks[0], start + marks[-1]

    def _pointer(self, step: dict[str, Any]) -> int:
        return (self._span(step["at"]) if "at" in step else self._tab().buffer.selection[0])[1]

    def _select(self, texts: list[str]) -> None:
        self._leave_panel()
        tab, spans = self._tab(), [self._span(marked) for marked in texts]
        with tab.command():
            tab.buffer.select(spans)

    def _type(self, text: str) -> None:
        tab = self._app.frame.focused or self._tab()
        with tab.command(Call("insert", {"characters": text})):
            text_commands.insert_as_is(tab, text)

    def _macro(self, what: str) -> None:
        if what not in (("stop",) if self._app.is_recording_macro else ("record", "play")):
            raise ScriptError(f'"macro" is "record", then "stop", then "play"; {what!r} is out of turn')
        self._command("run_macro" if what == "play" else "toggle_record_macro", None)

    def _hover(self, marked: str, zone: str) -> None:
        if zone.upper() not in sublime.HoverZone.__members__:
            raise ScriptError(f'"zone" is "text", "gutter" or "margin", not {zone!r}')
        self._tab().hide_popup()
        self._app.plugins.fire("on_hover", self._tab(), self._span(marked)[1], sublime.HoverZone[zone.upper()])

    def _mouse(self, chord: str, step: dict[str, Any]) -> None:
        self._leave_panel()
        mouse.press(self._app.frame, self._tab(), chord, step.get("count", 1), self._pointer(step))

    def _use_menu(self, entries: list[menus.Entry], caption: str | None) -> None:
        self._leave_panel()
        if caption is None:
            self._menu = entries
        else:
            menus.choose(self._app.frame, entries, caption)

    def _palette(self, caption: str) -> None:
        self._leave_panel()
        entries = commands.palette(self._app.frame, caption.__eq__)
        if not entries:
            raise ScriptError(f"the palette does not offer {caption!r} here")
        self._command(entries[0]["command"], entries[0].get("args"))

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
        self._completions = CompletionRequest(self._app.frame.focused or self._tab())

    def _write(self, path: str, text: str | None) -> None:
        path = self._path(path)
        if text is None:
            os.remove(path)
            return
        os.makedirs(os.path.dirname(path), exist_ok=True)
        with open(path, "wb") as file:
            file.write(text.encode("utf-8"))
