"""The commands."""

from __future__ import annotations

import functools

import sublime
import sublime_plugin

from ... import _core
from ...editor import index, jobs
from ...editor.languages import asking, lists
from . import request
from .request import LANGUAGE


class GotoUsageCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit, in_tab: bool = False) -> None:
        view = self.view
        if len(view.sel()):
            question, show = _core.UsageQuery.usages, functools.partial(self._show, in_tab=in_tab)
            asking.ask(view, LANGUAGE, lambda: request.query(view, view.sel()[0]), question, show, key=__name__)

    def _show(self, found: _core.Places, in_tab: bool) -> None:
        if len(found):
            note = f" ({found.caveat})" if found.caveat else ""
            LANGUAGE.say(f'lines that use "{found.name}": {len(found):,}{note}')
            (lists.keep if in_tab else lists.choose)(self.view, found, f"Usages of {found.name}")
        elif found.caveat:
            LANGUAGE.say(f'could not tell whether "{found.name}" is used: {found.caveat}')
        else:
            LANGUAGE.say(f'no usage of "{found.name}" was found')


class GotoUsageBuildGraphCommand(sublime_plugin.WindowCommand):
    def run(self, project_name: str | None = None) -> None:
        project = request.project(self.window, project_name or request.name_of(self.window))
        workspace = index.workspace()
        jobs.start(
            "Goto Usage: rebuilding",
            lambda task: _core.rebuild_usages(workspace, project, task),
            lambda count: self.window.status_message(f"Goto Usage: rebuilt the dependency graph; files: {count:,}"),
            key=(__name__, self.window.id()),
        )


class GotoUsageClearCachesCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        workspace = index.workspace()
        jobs.start(
            "Goto Usage: clearing",
            lambda _: _core.forget_usages(workspace),
            lambda _: self.window.status_message("Goto Usage: cleared all dependency graphs"),
        )
