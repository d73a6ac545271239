"""Carries out changes in the background, makes the tabs follow, and remembers how to take them back."""

from __future__ import annotations

import os
from typing import Callable, NamedTuple

import sublime

from ... import _core
from ...editor import jobs
from . import base

_MOST_REMEMBERED = 50


class Step(NamedTuple):
    """A move. `None` on either side is the trash."""

    source: str | None
    target: str | None
    replaces: bool = False
    """The file at the target goes to the trash."""


_done: list[list[Step]] = []


def views_under(path: str) -> list[tuple[sublime.View, str]]:
    """In every window, each with its file's path from there."""
    views = [view for window in sublime.windows() for view in window.views(include_transient=True)]
    places = [(view, _core.path_inside(path, name)) for view in views for name in [view.file_name()] if name]
    return [(view, inside) for view, inside in places if inside is not None]


def perform(window: sublime.Window, steps: list[Step], summary: str, *, discards_edits: bool = False) -> None:
    """In order, until one fails."""

    def remember(finished: list[Step]) -> None:
        _done.extend([finished] if finished else [])
        del _done[:-_MOST_REMEMBERED]

    _run(window, steps, summary, remember, discards_edits=discards_edits)


def undo(window: sublime.Window) -> None:
    if not _done:
        window.status_message("File Manager: there is nothing to undo")
        return
    steps: list[Step] = []
    for step in reversed(_done.pop()):
        steps += [Step(step.target, step.source), *[Step(None, step.target)] * step.replaces]
    _run(window, steps, "undid the last change", lambda _: None, discards_edits=False)


def _run(
    window: sublime.Window, steps: list[Step], summary: str, then: Callable[[list[Step]], None], *, discards_edits: bool
) -> None:
    finished: list[Step] = []

    def work(task: _core.Task) -> None:
        for step in steps:
            if task.is_cancelled:
                return
            if step.source and step.target:
                _core.transfer_path(step.source, step.target, False, step.replaces, task)
            elif step.source:
                _core.trash_path(step.source)
            elif step.target:
                _core.restore_path(step.target)
            finished.append(step)

    def follow() -> None:
        for step in finished:
            _follow(step, discards_edits)
        then(finished)
        base.update_side_bar(window)

    jobs.start(
        "File Manager: working",
        work,
        lambda _: window.status_message(f"File Manager: {summary}"),
        failed=lambda reason: sublime.error_message(f"File Manager: {reason}"),
        finally_=follow,
    )


def _follow(step: Step, discards_edits: bool) -> None:
    gone = step.target if step.replaces else None if step.target else step.source
    for view, _ in views_under(gone) if gone else []:
        if discards_edits or not view.is_dirty():
            view.set_scratch(True)
            view.close()
    if step.source and step.target:
        for view, inside in views_under(step.source):
            view.retarget(os.path.normpath(os.path.join(step.target, inside)))
