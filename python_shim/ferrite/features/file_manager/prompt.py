"""Asking for a path: the input panel with its preview and Tab, and the browser."""

from __future__ import annotations

import os
from typing import Any, Callable, Dict, Literal

import sublime
import sublime_plugin

from ... import _core
from ...editor import edits, jobs, launch, navigation, panels
from ...editor.settings import Setting, checked, view_setting
from .base import FILE

_ALIASES = Setting[Dict[str, str]](FILE, "aliases")
_CASE_SENSITIVE = Setting[bool](FILE, "case_sensitive")
_OPENS_HELP = Setting[bool](FILE, "open_help_on_alias_infinite_loop")
_PICK_FIRST = Setting[Literal["folders", "files", "alphabetic"]](FILE, "pick_first")
_PLATFORM_ALIASES = Setting[Dict[str, Dict[str, str]]](FILE, "platform_aliases")
_PREVIEW = Setting[Literal["computer", "user", False]](FILE, "log_in_status_bar")
_WITH_FILES = Setting[bool](FILE, "complete_with_files_too")

_HELP = "https://github.com/math2001/FileManager/blob/master/docs/references/aliases.md#watch-out-for-infinite-loops"
_STATUS_KEY = "ferrite_file_manager"
_IS_PROMPT = "ferrite_file_manager_prompt"
_PROJECT_ALIASES = "file_manager_aliases"
_prompts: dict[int, Prompt] = {}


def meaning(window: sublime.Window, base: str, **more: Any) -> _core.PathInput:
    """Of what is typed. `more` sets the keys that only creating uses."""
    projects = checked(
        view_setting(window, _PROJECT_ALIASES), Dict[str, str], _PROJECT_ALIASES, "the project's settings"
    )
    own = {**_ALIASES.get(), **_PLATFORM_ALIASES.get().get(sublime.platform(), {})}
    context: _core.PathInputContext = {
        "base": base,
        "folders": window.folders(),
        "index_separator": more.get("index_separator", ""),
        "aliases": {**own, **projects} if isinstance(projects, dict) else own,
        "variables": {name: str(value) for name, value in window.extract_variables().items()},
        "expands_braces": more.get("expands_braces", False),
        "extension": more.get("extension", ""),
    }
    return _core.PathInput(context)


def typed_form(path: str) -> str:
    """What to type to mean a path literally."""
    return path.replace("$", "$$").replace(os.sep, "/")


def expand(input: _core.PathInput, typed: str) -> list[str]:
    """Nothing, after a message, if it names no path."""
    try:
        return input.paths(typed)
    except _core.CoreError as error:
        sublime.error_message(f"File Manager: {error}")
        if input.loops(typed) and _OPENS_HELP.get():
            launch.open_url(_HELP)
        return []


class Prompt:
    def __init__(
        self, window: sublime.Window, verb: str, input: _core.PathInput, then: Callable[[list[str]], None]
    ) -> None:
        self._window, self._verb, self._input, self._then = window, verb, input, then
        self._host = window.active_view()
        self._cycle: list[str] = []

    def show(self, text: str, *, selects_stem: bool = False) -> None:
        panel = self._panel = self._window.show_input_panel(
            f"{self._verb}:", text, self._accept, self._preview, self._close
        )
        panel.settings().set(_IS_PROMPT, True)
        _prompts[self._window.id()] = self
        if selects_stem:
            edits.select(panel, [(text.rfind("/") + 1, len(os.path.splitext(text)[0]))])

    def complete(self, panel: sublime.View, step: int) -> None:
        typed = panel.substr(sublime.Region(0, panel.size()))

        def put(text: str) -> None:
            edits.apply(panel, [(0, panel.size(), text)], [(len(text), len(text))])

        def begin(found: list[tuple[str, bool]]) -> None:
            first = _PICK_FIRST.get()
            found.sort(key=lambda entry: first != "alphabetic" and entry[1] != (first == "folders"))
            self._cycle = [text for text, is_folder in found if is_folder or _WITH_FILES.get()]
            if self._cycle:
                put(self._cycle[min(step, 0)])
            else:
                self._window.status_message("File Manager: nothing starts like that")

        # After the only match, the next press goes into it.
        if len(self._cycle) > 1 and typed in self._cycle:
            put(self._cycle[(self._cycle.index(typed) + step) % len(self._cycle)])
        else:
            is_exact = _CASE_SENSITIVE.get()
            jobs.start(
                "File Manager: reading",
                lambda _: self._input.completions(typed, is_exact),
                begin,
                view=panel,
                key=__name__,
                failed=lambda reason: self._window.status_message(f"File Manager: {reason}"),
            )

    def _preview(self, typed: str) -> None:
        style = _PREVIEW.get()
        if self._host is None or not style or _prompts.get(self._window.id()) is not self:
            return
        try:
            paths = self._input.paths(typed)[:5]
            shown = ", ".join(map(self._input.abbreviate, paths) if style == "user" else paths)
        except _core.CoreError as error:
            shown = str(error)
        self._host.set_status(_STATUS_KEY, f"{self._verb}: {shown}")

    def _close(self) -> None:
        _prompts.pop(self._window.id(), None)
        # The editor reuses the panel's view for other prompts.
        self._panel.settings().erase(_IS_PROMPT)
        if self._host is not None:
            self._host.erase_status(_STATUS_KEY)

    def _accept(self, typed: str) -> None:
        self._close()
        paths = expand(self._input, typed)
        if paths:
            self._then(paths)


def browse(window: sublime.Window, folder: str, action: str | None, act: Callable[[str], None]) -> None:
    """A folder's row goes into it, a file's opens it, and the first, if there is an `action`, acts on the folder."""
    folder = os.path.normpath(folder)

    def show(entries: list[tuple[str, bool]]) -> None:
        names = ["..", *(name for name, _ in sorted(entries, key=lambda entry: not entry[1]))]
        lead = [action] if action else []

        def path(row: int) -> str:
            return os.path.normpath(os.path.join(folder, names[row - len(lead)])) if row >= len(lead) else folder

        def on_pick(row: int) -> None:
            if row < len(lead):
                act(folder)
            elif os.path.isdir(path(row)):
                browse(window, path(row), action, act)
            else:
                window.open_file(path(row))

        def preview(row: int) -> navigation.Destination | None:
            is_shown = os.path.isfile(path(row)) and _core.is_for_editor(path(row))
            return navigation.at_spot(path(row), None) if is_shown else None

        panels.choose(
            window, [sublime.QuickPanelItem(row) for row in lead + names], on_pick, placeholder=folder, preview=preview
        )

    jobs.start("File Manager: reading", lambda _: _core.list_folder(folder), show, key=__name__)


class FerriteCompletePathCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit, forward: bool = True) -> None:
        prompt = _prompts.get((self.view.window() or sublime.active_window()).id())
        if prompt and self.view.settings().get(_IS_PROMPT):
            prompt.complete(self.view, 1 if forward else -1)
