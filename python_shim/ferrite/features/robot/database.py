"""The original's database commands. The index is always fresh, so they report, ask for consent and reimport."""

from __future__ import annotations

import sublime
import sublime_plugin

from ... import _core
from ...editor import index, jobs
from ...editor.languages import checks
from . import request
from .request import say


class _ScanCommand(sublime_plugin.TextCommand):
    is_whole = False

    def is_enabled(self) -> bool:
        return self.is_whole or request.is_robot(self.view)

    def run(self, edit: sublime.Edit) -> None:
        self._scan(forgets=self.is_whole)

    def _scan(self, *, forgets: bool) -> None:
        query, config = request.query(self.view, 0), request.Config(self.view.window())
        robot, workspace = request.core(), index.workspace()

        def scan(task: _core.Task) -> _core.RobotScan:
            if forgets:
                robot.forget(workspace)
            return query(task).scan(self.is_whole)

        def report(scanned: _core.RobotScan) -> None:
            would_help = scanned.wants_consent or config.projects_python()
            if not config.is_trusted() and would_help and config.ask_for_trust():
                self._scan(forgets=forgets)
            else:
                say(f"indexed {scanned.summary}")
                checks.check_visible(request.LANGUAGE)

        jobs.start("Robot Framework: indexing", scan, report, key=__name__, failed=say)


class ScanIndexCommand(_ScanCommand):
    is_whole = True


class ScanCommand(_ScanCommand):
    is_whole = True


class ScanAndIndexOpenTabCommand(_ScanCommand):
    pass


class ScanOpenTabCommand(_ScanCommand):
    pass


class IndexOpenTabCommand(_ScanCommand):
    pass


class OpenLogFileCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit) -> None:
        window, robot = self.view.window() or sublime.active_window(), request.core()
        jobs.start("Robot Framework: writing the log", lambda _: robot.log_file(), window.open_file)


class LogCommandsCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit) -> None:
        is_on = request.Config(self.view.window())[request.LOG_COMMANDS]
        sublime.log_commands(is_on)
        sublime.status_message(f"log_commands is {'enabled' if is_on else 'disabled'}")
