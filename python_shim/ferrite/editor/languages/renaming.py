"""Renames across the project. It changes buffers and saves none, so each file can be read over and undone."""

from __future__ import annotations

import sublime

from ... import _core
from .. import edits, navigation
from . import asking, lists
from .language import Language


def rename(view: sublime.View, language: Language, name: str) -> None:
    """Without a name, it asks for one."""
    window, point = view.window(), asking.caret(view)
    if window is None:
        return
    change_count = view.change_count()

    def rename_to(new: str) -> None:
        if view.change_count() != change_count:
            language.say("nothing was renamed: the file changed while the name was being typed")
            return
        asking.ask(
            view,
            language,
            lambda: language.query(view, point),
            lambda query: query.rename(new.strip()),
            lambda files: _Rename(window, view, language, files).start(),
            key=__name__,
            unanswered=refused,
        )

    def refused(reason: _core.CoreError) -> None:
        language.say(str(reason))
        if isinstance(reason, _core.Obstructed):
            lists.choose(view, reason.obstacles, "Nothing was renamed, because of these")

    def prompt(old: str) -> None:
        window.show_input_panel("New name:", old, rename_to, None, None).run_command("select_all")

    if name:
        rename_to(name)
    else:
        question = _core.Language.name_to_rename
        asking.ask(view, language, lambda: language.query(view, point), question, prompt, key=__name__)


class _Rename:
    """No file is changed until all are open, and each still has the text that was searched."""

    def __init__(
        self, window: sublime.Window, view: sublime.View, language: Language, files: list[_core.FileEdit]
    ) -> None:
        self._window, self._view, self._language, self._files = window, view, language, files
        self._changes: dict[sublime.View, list[_core.Replacement]] = {}
        self._opened: list[sublime.View] = []

    def start(self) -> None:
        for file in self._files:
            self._changes[self._open(file.path) if file.path else self._view] = file.changes
        self._window.focus_view(self._view)
        self._finish_when_loaded()

    def _open(self, path: str) -> sublime.View:
        for window in [self._window, *sublime.windows()]:
            view = window.find_open_file(path)
            if view is not None:
                return view
        self._opened.append(self._window.open_file(path))
        return self._opened[-1]

    def _finish_when_loaded(self) -> None:
        loading = next((view for view in self._changes if view.is_valid() and view.is_loading()), None)
        if loading is not None:
            navigation.when_loaded(loading, lambda _: self._finish_when_loaded())
            return
        obstacles = [reason for view, changes in self._changes.items() if (reason := _obstacle(view, changes))]
        if obstacles:
            for view in self._opened:
                if view.is_valid() and not view.is_dirty():
                    view.close()
            sublime.error_message("\n".join(["Nothing was renamed:", *obstacles]))
            return
        for view, changes in self._changes.items():
            edits.apply(view, [(*change.span, change.new) for change in changes])
        count = sum(map(len, self._changes.values()))
        self._language.say(f"renamed in {count} places in {len(self._changes)} files, which are not saved yet")


def _obstacle(view: sublime.View, changes: list[_core.Replacement]) -> str | None:
    if not view.is_valid():
        return "one of the files was closed"
    if view.is_read_only():
        return f"{view.file_name() or 'this buffer'} is read-only"
    if any(view.substr(sublime.Region(*change.span)) != change.old for change in changes):
        return f"{view.file_name() or 'this buffer'} has just changed"
    return None
