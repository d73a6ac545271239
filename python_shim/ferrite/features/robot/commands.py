"""Commands about the cell at the caret."""

from __future__ import annotations

from typing import Callable, TypeVar

import sublime
import sublime_plugin

from ... import _core
from ...editor import edits, jobs, panels
from ...editor.languages import asking, going, renaming
from . import request
from .request import LANGUAGE, say

T = TypeVar("T")


class RobotCommand(sublime_plugin.TextCommand):
    def is_enabled(self) -> bool:
        return request.is_robot(self.view) and len(self.view.sel()) > 0

    def is_visible(self) -> bool:
        return request.is_robot(self.view)

    def ask(self, question: Callable[[_core.RobotQuery], T], done: Callable[[sublime.Window, T], object]) -> None:
        view, window, point = self.view, self.view.window(), asking.caret(self.view)
        if window is not None:
            asking.ask(
                view, LANGUAGE, lambda: request.query(view, point), question, lambda it: done(window, it), key=__name__
            )


class JumpToKeywordCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        going.to_definition(self.view, LANGUAGE, asking.caret(self.view), selects=True)


class ShowKeywordDocumentationCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        self.ask(
            _core.RobotQuery.documentation_text,
            lambda window, text: panels.show_output(window, "kw_documentation", text),
        )


class SettingImporterCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        self.ask(_core.RobotQuery.importable, self._choose)

    def _choose(self, window: sublime.Window, choices: list[_core.RobotImport]) -> None:
        def insert(index: int) -> None:
            region, text = self.view.sel()[0], choices[index].text
            caret = region.begin() + len(text)
            edits.apply(self.view, [(region.begin(), region.end(), text)], [(caret, caret)])

        if choices:
            panels.choose(window, [panels.plain_item(choice.name, choice.text) for choice in choices], insert)
        else:
            say("the workspace has nothing of that kind to import")


class FerriteRobotReferencesCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        going.to_references(self.view, LANGUAGE, asking.caret(self.view))


class FerriteRobotSymbolsCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        going.to_one_of(self.view, LANGUAGE, "symbols", _core.Language.symbols)


class FerriteRobotRenameCommand(RobotCommand):
    def run(self, edit: sublime.Edit, name: str = "") -> None:
        renaming.rename(self.view, LANGUAGE, name)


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
        jobs.start(
            "Robot Framework: running",
            lambda task: query(task).run_test(),
            lambda text: panels.show_output(window, "ferrite_robot", text, result_file_regex=r"^(.+?):(\d+): ()(.*)$"),
            key=(__name__, window.id()),
        )
