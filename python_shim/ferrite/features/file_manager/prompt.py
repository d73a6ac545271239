"""Asking for a path: the input panel with its preview, its suggestions and Tab."""

from __future__ import annotations

import os
from typing import Callable, Dict, Literal

import sublime
import sublime_plugin

from ... import _core
from ...editor import edits, jobs, launch
from ...editor.settings import Setting, checked, view_setting
from . import suggestions
from .base import FILE

_ALIASES = Setting[Dict[str, str]](FILE, "aliases")
_CASE_SENSITIVE = Setting[bool](FILE, "case_sensitive")
_LISTS = Setting[bool](FILE, "list_completions")
_OPENS_HELP = Setting[bool](FILE, "open_help_on_alias_infinite_loop")
_PICK_FIRST = Setting[Literal["folders", "files", "alphabetic"]](FILE, "pick_first")
_PLATFORM_ALIASES = Setting[Dict[str, Dict[str, str]]](FILE, "platform_aliases")
_PREVIEW = Setting[Literal["computer", "user", False]](FILE, "log_in_status_bar")
_WITH_FILES = Setting[bool](FILE, "complete_with_files_too")

_HELP = "https://github.com/math2001/FileManager/blob/master/docs/references/aliases.md#watch-out-for-infinite-loops"
_STATUS_KEY = "ferrite_file_manager"
_LIST_KEY = "ferrite_file_manager_names"
_IS_PROMPT = "ferrite_file_manager_prompt"
_PROJECT_ALIASES = "file_manager_aliases"
_prompts: dict[int, Prompt] = {}


def meaning(
    window: sublime.Window,
    base: str,
    *,
    index_separator: str = "",
    expands_braces: bool = False,
    extension: str = "",
    is_literal: bool = False,
) -> _core.PathInput:
    """Of what is typed."""
    projects = checked(
        view_setting(window, _PROJECT_ALIASES), Dict[str, str], _PROJECT_ALIASES, "the project's settings"
    )
    own = {**_ALIASES.get(), **_PLATFORM_ALIASES.get().get(sublime.platform(), {})}
    context: _core.PathInputContext = {
        "base": base,
        "folders": window.folders(),
        "index_separator": index_separator,
        "aliases": {**own, **projects} if isinstance(projects, dict) else own,
        "variables": {name: str(value) for name, value in window.extract_variables().items()},
        "expands_braces": expands_braces,
        "extension": extension,
        "is_literal": is_literal,
    }
    return _core.PathInput(context)


def expand(input: _core.PathInput, typed: str) -> list[str]:
    """Nothing, after a message or a question, if it names no path."""
    try:
        as_typed, unknown = input.paths(typed, keeps_unknown=True), ", ".join(input.unknown_names(typed))
        if not unknown:
            return as_typed
        question = f"There is no alias {unknown}. Keep it as part of the name?\n\n{as_typed[0]}"
        answer = sublime.yes_no_cancel_dialog(question, "Keep It", "Leave It Out")
        if answer == sublime.DialogResult.NO:
            return input.paths(typed, keeps_unknown=False)
        return as_typed if answer == sublime.DialogResult.YES else []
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
        self._cycle: list[_core.FolderEntry] = []
        """What Tab is going through."""

    def show(self, text: str, *, selects_stem: bool = False) -> None:
        # A prompt that another replaces is not told.
        replaced = _prompts.get(self._window.id())
        if replaced:
            replaced._close()
        panel = self._panel = self._window.show_input_panel(
            f"{self._verb}:", text, self._accept, self._on_change, self._close
        )
        panel.settings().set(_IS_PROMPT, True)
        _prompts[self._window.id()] = self
        self._on_change(text)
        if selects_stem:
            edits.select(panel, [(text.rfind("/") + 1, len(os.path.splitext(text)[0]))])

    def complete(self, panel: sublime.View, step: int) -> None:
        typed = panel.substr(sublime.Region(0, panel.size()))

        def put(row: int) -> None:
            text = self._cycle[row].path
            edits.apply(panel, [(0, panel.size(), text)], [(len(text), len(text))])
            if len(self._cycle) > 1 and _LISTS.get():
                self._list(self._cycle, row)
                suggestions.show_popup(panel, self._cycle, row)

        def begin(found: list[_core.FolderEntry]) -> None:
            self._cycle = found
            if found:
                put(0 if step > 0 else len(found) - 1)
            else:
                self._window.status_message("File Manager: nothing starts like that")

        current = self._row_in_cycle(typed)
        if current is None:
            self._find(typed, begin, lambda reason: self._window.status_message(f"File Manager: {reason}"), "tab")
        else:
            put((current + step) % len(self._cycle))

    def _row_in_cycle(self, typed: str) -> int | None:
        """After the only match there is none, so that the next press goes into it."""
        texts = [entry.path for entry in self._cycle]
        return texts.index(typed) if len(texts) > 1 and typed in texts else None

    def _find(
        self, typed: str, then: Callable[[list[_core.FolderEntry]], None], failed: Callable[[str], None], why: str
    ) -> None:
        is_exact, first, with_files = _CASE_SENSITIVE.get(), _PICK_FIRST.get(), _WITH_FILES.get()

        def find(_: _core.Task) -> list[_core.FolderEntry]:
            found = [entry for entry in self._input.completions(typed, is_exact) if entry.is_folder or with_files]
            return sorted(found, key=lambda entry: first != "alphabetic" and entry.is_folder != (first == "folders"))

        jobs.start("File Manager: reading", find, then, view=self._panel, key=(__name__, why), failed=failed)

    def _is_showing(self) -> bool:
        return _prompts.get(self._window.id()) is self

    def _on_change(self, typed: str) -> None:
        if not self._is_showing():
            return
        self._preview(typed)
        if _LISTS.get() and self._row_in_cycle(typed) is None:
            self._panel.hide_popup()
            # A folder that does not exist yet is no fault while typing.
            self._find(typed, self._list, lambda _: self._list([]), "typing")

    def _list(self, found: list[_core.FolderEntry], current: int | None = None) -> None:
        if self._is_showing():
            self._show_status(_LIST_KEY, suggestions.line(found, current) if found else "")

    def _show_status(self, key: str, text: str) -> None:
        if self._host is None:
            if text:
                self._window.status_message(text)
        elif text:
            self._host.set_status(key, text)
        else:
            self._host.erase_status(key)

    def _preview(self, typed: str) -> None:
        style = _PREVIEW.get()
        if not style:
            return
        try:
            paths = self._input.paths(typed, keeps_unknown=True)[:5]
            shown = ", ".join(map(self._input.abbreviate, paths) if style == "user" else paths)
        except _core.CoreError as error:
            shown = str(error)
        self._show_status(_STATUS_KEY, f"{self._verb}: {shown}")

    def _close(self) -> None:
        _prompts.pop(self._window.id(), None)
        # The editor reuses the panel's view for other prompts.
        self._panel.settings().erase(_IS_PROMPT)
        self._panel.hide_popup()
        for key in (_STATUS_KEY, _LIST_KEY):
            self._show_status(key, "")

    def _accept(self, typed: str) -> None:
        self._close()
        paths = expand(self._input, typed)
        if paths:
            self._then(paths)


class FerriteCompletePathCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit, forward: bool = True) -> None:
        prompt = _prompts.get((self.view.window() or sublime.active_window()).id())
        if prompt and self.view.settings().get(_IS_PROMPT):
            prompt.complete(self.view, 1 if forward else -1)
