"""Runs a test, and shows its output as it comes."""

from __future__ import annotations

from pathlib import Path

import sublime

from ... import _core
from ...editor import edits, jobs, panels
from . import request
from .commands import RobotCommand
from .request import say

_PANEL = "ferrite_robot"


class FerriteRobotRunTestCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        window = self.view.window()
        config = request.Config(window)
        if window is None or not self.view.file_name():
            say("save the file first")
        elif not config.projects_python() or config.ask_for_trust():
            # After this command, since saving may edit the buffer.
            sublime.set_timeout(lambda: self._start(window))

    def _start(self, window: sublime.Window) -> None:
        for view in window.views():
            if view.is_dirty() and view.file_name() and request.is_robot(view):
                view.run_command("save")
        query = request.query(self.view, self.view.sel()[0].begin())
        panels.show_output(window, _PANEL, "", result_file_regex=r"^(.+?):(\d+): ()(.*)$")

        def append(text: str) -> None:
            panel = window.find_output_panel(_PANEL)
            if panel is not None:
                edits.apply(panel, [(panel.size(), panel.size(), text)])
                panel.show(panel.size())

        def run(task: _core.Task) -> None:
            # A run that another has replaced must not write into that one's panel.
            query(task).run_test(lambda text: sublime.set_timeout(lambda: None if task.is_cancelled else append(text)))

        jobs.start("Robot Framework: running", run, key=(__name__, window.id()), failed=append)


class FerriteRobotOpenRunLogCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        self.ask(
            _core.RobotQuery.last_log, lambda _, path: sublime.run_command("open_url", {"url": Path(path).as_uri()})
        )
