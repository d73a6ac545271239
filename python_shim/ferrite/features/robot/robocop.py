"""Formats and lints with the project's own Robocop."""

from __future__ import annotations

from typing import Callable, TypeVar

import sublime

from ... import _core
from ...editor import consent, edits, jobs
from ...editor.languages import checks, lists
from . import request
from .commands import RobotCommand
from .request import say

T = TypeVar("T")


def _run(
    view: sublime.View, question: Callable[[_core.RobotQuery], T], done: Callable[[T], object], *, may_ask: bool = True
) -> None:
    window = view.window()
    python = request.Config(window).projects_python() or request.users_python()
    asked = f"Run Robocop on this project's files, with {python}? Its settings can load the project's code."
    if window is not None and (consent.is_given if may_ask else consent.was_given)(window, asked):
        query = request.query(view, 0, python)
        label = "Robot Framework: running Robocop"
        jobs.start(label, lambda task: question(query(task)), done, view=view, key=(question, view.id()), failed=say)


def _underline(view: sublime.View, found: _core.Places) -> None:
    checks.underline(view, request.LINT_KEY, found.all(), is_certain=False)


def lint_if_allowed(view: sublime.View) -> None:
    _run(view, _core.RobotQuery.lint, lambda found: _underline(view, found), may_ask=False)


class FerriteRobotLintCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        _run(self.view, _core.RobotQuery.lint, self._show)

    def _show(self, found: _core.Places) -> None:
        _underline(self.view, found)
        if len(found):
            lists.choose(self.view, found, "Robocop's findings")
        else:
            say("Robocop found nothing")


class FerriteRobotFormatCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        _run(self.view, _core.RobotQuery.format, self._apply)

    def _apply(self, changes: list[_core.TextEdit]) -> None:
        if changes:
            edits.apply(self.view, changes)
        else:
            say("Robocop left the file as it is")
