"""Carries out changes in the background, makes the tabs follow, and remembers how to take them back."""

from __future__ import annotations

import os
from typing import Callable, Collection, NamedTuple, TypeVar

import sublime

from ... import _core
from ...editor import jobs
from . import base, tabs

T = TypeVar("T")

_MOST_REMEMBERED = 50
_MOST_NAMED = 3


class Entry(NamedTuple):
    title: str
    """Such as "the rename of a.txt to b.txt"."""
    change: _core.FileChange
    closed: list[tabs.ClosedTab]
    left_open: set[int]


history: list[Entry] = []
"""Of all windows, the latest last."""
_under_way: list[_core.FileChange] = []


def is_busy() -> bool:
    return bool(_under_way)


def names(paths: Collection[str]) -> str:
    """A few items, for a message."""
    shown = [os.path.basename(os.path.normpath(path)) for path in paths][:_MOST_NAMED]
    return ", ".join(shown) + (f" and {len(paths) - len(shown)} more" if len(paths) > len(shown) else "")


def perform(
    window: sublime.Window,
    title: str,
    work: Callable[[_core.FileChange, _core.Task], T],
    done: Callable[[_core.FileChange, T], object],
    *,
    given_up: Collection[tabs.Version] = (),
) -> None:
    """What `work` gets done can be undone, even if it then fails. `done` runs only if it does not."""

    def follow(change: _core.FileChange, follower: tabs.Follower) -> None:
        if remember(title, change, follower):
            follower.follow(change, given_up=given_up)

    run(window, work, follow, done)


def remember(title: str, change: _core.FileChange, follower: tabs.Follower) -> bool:
    """False if nothing was done."""
    if change.is_empty():
        return False
    history.append(Entry(title, change, follower.closed, follower.left_open))
    del history[:-_MOST_REMEMBERED]
    return True


def run(
    window: sublime.Window,
    work: Callable[[_core.FileChange, _core.Task], T],
    follow: Callable[[_core.FileChange, tabs.Follower], object],
    done: Callable[[_core.FileChange, T], object] | None = None,
) -> None:
    """`follow` runs first, however the work ends, so that no tab is stale while a message waits for its click."""
    change, follower = _core.FileChange(), tabs.Follower()
    results: list[T] = []
    failures: list[str] = []

    def watch_and_work(task: _core.Task) -> T:
        change.watch(follower.paths)
        try:
            return work(change, task)
        finally:
            change.tidy_up()

    def finish() -> None:
        _under_way.remove(change)
        follow(change, follower)
        base.update_side_bar(window)
        for reason in failures:
            sublime.error_message(f"File Manager: {reason}")
        if done and results:
            done(change, results[0])

    _under_way.append(change)
    jobs.start("File Manager: working", watch_and_work, results.append, failed=failures.append, finally_=finish)
