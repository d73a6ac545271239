"""Keeps the tags in step with the sources: before each request, and when a tab is saved or entered."""

from __future__ import annotations

import time
from typing import Callable, TypeVar

import sublime

from ... import _core
from ...editor import index, jobs, messages
from . import settings
from .store import index_what_was_read, store

T = TypeVar("T")

_is_due_again: dict[int, bool] = {}
"""For each window that is catching up."""
# Requests catch up by themselves, so stepping through tabs or previews need not start a round for each.
_REST_SECONDS = 2.0
_last_round: dict[int, float] = {}


class Freshness:
    """What one request does to be answered from fresh tags. Make it, and call `finish`, on the UI thread."""

    def __init__(self, window: sublime.Window, view: sublime.View | None) -> None:
        self.search = settings.search(window, view)
        self.is_behind = False
        self._window, self._upkeep, self._workspace = window, settings.upkeep(window, view), index.workspace()
        self._notes: list[str] = []

    def answer(self, ask: Callable[[], T], task: _core.Task) -> T:
        """After a large change, an answer from the old tags is better than a wait, if there is one."""
        self.catch_up(task, is_hurried=True)
        found = ask()
        if self.is_behind and not found:
            self.catch_up(task, is_hurried=False)
            found = ask()
        return found

    def catch_up(self, task: _core.Task, *, is_hurried: bool) -> None:
        outcome = store().catch_up(self._workspace, self.search, self._upkeep, is_hurried, task)
        self.is_behind = outcome.is_behind
        self._notes += outcome.notes

    def finish(self) -> None:
        # Nobody asked for this work, so its failure does not interrupt.
        for note in self._notes:
            messages.log(f"ctags: {note}")
            self._window.status_message(f"CTags: {note.splitlines()[0]}")
        index_what_was_read()
        if self.is_behind:
            _catch_up_later(self._window, self._window.active_view())


def _catch_up_later(window: sublime.Window, view: sublime.View | None) -> None:
    """A round that is under way goes on, and another follows it."""
    if window.id() in _is_due_again:
        _is_due_again[window.id()] = True
        return
    freshness = Freshness(window, view)

    def finish() -> None:
        is_due_again = _is_due_again.pop(window.id(), False)
        freshness.finish()
        if is_due_again and window.is_valid():
            _catch_up_later(window, window.active_view())

    _is_due_again[window.id()], _last_round[window.id()] = False, time.monotonic()
    jobs.start("CTags: tagging changed files", lambda task: freshness.catch_up(task, is_hurried=False), finally_=finish)


def catch_up_with(view: sublime.View) -> None:
    window = view.window()
    if window is not None and view.file_name() and view.syntax() and settings.RETAG_ON_SAVE.get(view):
        _catch_up_later(window, view)


def catch_up_if_rested(view: sublime.View) -> None:
    window = view.window()
    if window is not None and time.monotonic() > _last_round.get(window.id(), -_REST_SECONDS) + _REST_SECONDS:
        catch_up_with(view)


def forget(window: sublime.Window) -> None:
    _last_round.pop(window.id(), None)
