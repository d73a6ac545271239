"""Updating, explaining and walking through coverage."""

from __future__ import annotations

from typing import Callable, TypeVar

import sublime
import sublime_plugin

from ... import _core
from ...editor import edits, jobs, panels, views
from . import config, lists, marks
from .config import Config

T = TypeVar("T")

_OUTPUT = "ferrite_coverage"


class PhpcoverageUpdateCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit) -> None:
        marks.update(views.with_clones(self.view))


class PhpcoverageUpdateAllCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit) -> None:
        marks.update(views.everywhere())


class FerriteCoverageToggleCommand(sublime_plugin.ApplicationCommand):
    def is_checked(self) -> bool:
        return not marks.are_hidden()

    def run(self) -> None:
        marks.toggle()
        sublime.status_message(f"Coverage marks are {'hidden' if marks.are_hidden() else 'shown'}")


class FerriteCoverageNextCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit, forward: bool = True) -> None:
        view, starts = self.view, _uncovered_blocks(self.view)
        if not starts:
            sublime.status_message("Coverage: no line of this file is marked as uncovered")
            return
        line = view.line(view.sel()[0].b if len(view.sel()) else 0)
        order = starts if forward else starts[::-1]
        ahead = (start for start in order if (start > line.end() if forward else start < line.begin()))
        start = next(ahead, order[0])
        edits.select(view, [(start, start)])
        view.show_at_center(start, False)
        sublime.status_message(f"Coverage: uncovered block {starts.index(start) + 1} of {len(starts)}")


def _uncovered_blocks(view: sublime.View) -> list[int]:
    """Where each starts. Only a line that has run ends one. The regions count, since they have moved with the edits."""
    kinds = (marks.UNCOVERED, marks.PARTIAL, marks.COVERED)
    lines = sorted((region.begin(), kind is marks.UNCOVERED) for kind in kinds for region in view.get_regions(kind.key))
    return [start for (_, was_open), (start, is_open) in zip([(0, False), *lines], lines) if is_open and not was_open]


class _ReportCommand(sublime_plugin.TextCommand):
    def is_enabled(self) -> bool:
        return self.view.file_name() is not None

    def ask(self, work: Callable[[Config, _core.Task], T], done: Callable[[sublime.Window, T], object]) -> None:
        chosen, window = config.of(self.view), self.view.window()
        if chosen and window:
            jobs.start(
                "Reading coverage",
                lambda task: work(chosen, task),
                lambda result: done(window, result),
                key=__name__,
                failed=lambda message: sublime.error_message(f"Coverage: {message}."),
            )


class FerriteCoverageExplainCommand(_ReportCommand):
    def run(self, edit: sublime.Edit) -> None:
        versions = marks.versions_of(self.view)
        self.ask(
            lambda chosen, task: marks.store.look_up(chosen.request, chosen.filter, versions, task).explanation(),
            lambda window, text: panels.show_output(window, _OUTPUT, text),
        )


class FerriteCoverageFilesCommand(_ReportCommand):
    def run(self, edit: sublime.Edit) -> None:
        self.ask(lambda chosen, task: marks.store.overview(chosen.request, task), self._show)

    def _show(self, window: sublime.Window, overview: _core.CoverageOverview) -> None:
        if overview.files:
            lists.show_overview(window, overview)
        else:
            self.view.run_command("ferrite_coverage_explain")


class FerriteCoverageChangesCommand(_ReportCommand):
    def run(self, edit: sublime.Edit, branch: str | None = None) -> None:
        self.ask(lambda chosen, task: marks.store.changes(chosen.request, branch or chosen.branch, task), self._show)

    def _show(self, window: sublime.Window, changes: _core.CoverageChanges) -> None:
        if changes.reports:
            lists.show_changes(window, changes)
        else:
            self.view.run_command("ferrite_coverage_explain")
