"""TestBox's runs and outline."""

from __future__ import annotations

import sublime
import sublime_plugin

from ... import _core
from ...editor import jobs, panels, project
from ...editor.languages import lists
from . import request, settings

_FRAME = r"^\s*((?:[A-Za-z]:)?/.*):(\d+)$"


class TestboxCommand(sublime_plugin.WindowCommand):
    def run(self, test_type: str = "project", kill: bool = False, **_: object) -> None:
        """As a build's target it also gets the build system's other keys."""
        window, view, package = self.window, self.window.active_view(), settings.TESTBOX.get()
        if kill or test_type not in ("project", "directory", "cfc"):
            jobs.cancel((__name__, window.id()))
            request.say("the tests were stopped" if kill else 'test_type is "project", "directory" or "cfc"')
            return
        path, own = view.file_name() if view else None, project.data_of(window).get("testbox")
        base, folders = project.base_of(window), window.folders()

        def choose(testbox: _core.Testbox) -> None:
            runners = testbox.runners()
            if len(runners) > 1:
                items = [panels.plain_item(runner.name, runner.address) for runner in runners]
                panels.choose(window, items, lambda index: self._run(testbox, runners[index].address, test_type, path))
            elif runners:
                self._run(testbox, runners[0].address, test_type, path)
            else:
                request.say('the project has no "runner" in its "testbox" object')

        jobs.start("TestBox: starting", lambda _: _core.Testbox(own, package, base, folders), choose)

    def _run(self, testbox: _core.Testbox, runner: str, kind: str, path: str | None) -> None:
        def show(text: str) -> None:
            panels.show_output(self.window, "testbox", text, result_file_regex=_FRAME, word_wrap=False)
            panel = self.window.find_output_panel("testbox")
            if panel:
                panel.assign_syntax("scope:text.testbox")

        key = (__name__, self.window.id())
        jobs.start("TestBox: running", lambda task: testbox.run(runner, kind, path, task), show, key=key, failed=show)


class TestboxSpecOutlineCommand(request.CfmlCommand):
    def run(self, edit: sublime.Edit) -> None:
        self.ask(_core.CfmlQuery.spec_outline, self._show)

    def _show(self, specs: _core.Places) -> None:
        if len(specs):
            above = sum(spec.span.a <= self.view.sel()[0].end() for spec in specs.all())
            lists.choose(self.view, specs, "Specs", max(above - 1, 0))
        else:
            request.say("this file has no specs")
