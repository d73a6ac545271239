"""What the commands share."""

from __future__ import annotations

from typing import Callable, TypeVar

import sublime
import sublime_plugin

from ... import _core
from ...editor import jobs
from . import request

T = TypeVar("T")


def say(text: str) -> None:
    sublime.status_message(f"Robot Framework: {text}")


class RobotCommand(sublime_plugin.TextCommand):
    def is_enabled(self) -> bool:
        return request.is_robot(self.view) and len(self.view.sel()) > 0

    def is_visible(self) -> bool:
        return request.is_robot(self.view)

    def ask(self, question: Callable[[_core.RobotQuery], T], done: Callable[[sublime.Window, T], object]) -> None:
        """If there is no answer and a library was left out, it asks for consent and tries again."""
        view, window = self.view, self.view.window()
        if window is None:
            return
        query, config = request.query(view, view.sel()[0].begin()), request.Config(window)

        def failed(message: str) -> None:
            def retry(scanned: tuple[str, bool]) -> None:
                if (scanned[1] or config.projects_python()) and config.ask_for_trust():
                    self.ask(question, done)

            say(message)
            if message.startswith("no keyword") and not config.is_trusted():
                jobs.start("Robot Framework: reading", lambda task: query(task).scan(False), retry, view=view)

        jobs.start(
            "Robot Framework: searching",
            lambda task: question(query(task)),
            lambda answer: done(window, answer),
            view=view,
            key=__name__,
            failed=failed,
        )
