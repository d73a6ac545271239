"""The package report, the override report and the bulk diff."""

from __future__ import annotations

from typing import Any

import sublime
import sublime_plugin

from ... import _core, package
from ...editor import edits, messages
from . import clones, output, targets, work
from .targets import Subject, SubjectCommand

_SYNTAXES = {"packages": "Package Report", "overrides": "Override Report", "diffs": "Override Diff Report"}


def generate(
    window: sublime.Window,
    request: dict[str, Any],
    force_reuse: bool,
    *,
    ignore_empty: bool = False,
    line: int = 0,
) -> None:
    def show(report: _core.Report) -> None:
        for failure in report["failures"]:
            messages.log(failure)
        if report["lacking_bases"]:
            work.keep_missing_bases(report["lacking_bases"])
        if ignore_empty and not (report["has_expired"] if request.get("only_expired") else report["rows"]):
            if report["failures"]:
                work.say(report["failures"][0])
            return
        syntax = f"Packages/{package.NAME}/override-audit/{_SYNTAXES[request['kind']]}.sublime-syntax"
        rows = [
            output.Row(it["first"], it["end"], it["package"], it["file"], output.Mark(it["mark"]))
            for it in report["rows"]
        ]
        view = output.show(window, report["title"], report["text"], syntax, force_reuse, rows)
        clones.put(view, {clones.REQUEST: request, clones.MENU: targets.REPORT_MENU})
        if line:
            point = view.text_point(line, 0)
            edits.select(view, [(point, point)])
            view.show_at_center(point, False)

    key = (__name__, window.id(), str(request))
    work.run("Auditing packages", lambda auditor, task: auditor.report(request, task), show, key=key)


def refresh(view: sublime.View, *, keeps_line: bool = False) -> None:
    window, request = view.window(), view.settings().get(clones.REQUEST)
    if window and isinstance(request, dict):
        window.focus_view(view)
        generate(window, request, True, line=view.rowcol(view.sel()[0].b)[0] if keeps_line and len(view.sel()) else 0)


def bulk_diff(
    window: sublime.Window, name: str | None, exclude_unchanged: bool = False, force_reuse: bool = False
) -> None:
    generate(window, {"kind": "diffs", "package": name, "exclude_unchanged": exclude_unchanged}, force_reuse)


class OverrideAuditPackageReportCommand(sublime_plugin.WindowCommand):
    def run(self, force_reuse: bool = False) -> None:
        generate(self.window, {"kind": "packages"}, force_reuse)


class OverrideAuditOverrideReportCommand(sublime_plugin.WindowCommand):
    def run(
        self,
        force_reuse: bool = False,
        only_expired: bool = False,
        ignore_empty: bool = False,
        exclude_unchanged: bool = False,
    ) -> None:
        request = {"kind": "overrides", "only_expired": only_expired, "exclude_unchanged": exclude_unchanged}
        generate(self.window, request, force_reuse, ignore_empty=ignore_empty)


class OverrideAuditDiffReportCommand(sublime_plugin.WindowCommand):
    def run(self, package: str | None = None, force_reuse: bool = False, exclude_unchanged: bool = False) -> None:
        bulk_diff(self.window, package, exclude_unchanged, force_reuse)


class OverrideAuditDiffPackageCommand(SubjectCommand):
    caption = "Bulk Diff Package"

    def accepts(self, subject: Subject) -> bool:
        return subject.is_packed_package

    def act(self, view: sublime.View, window: sublime.Window, subjects: list[Subject]) -> None:
        for subject in subjects:
            bulk_diff(window, subject.package)


class OverrideAuditRefreshReportCommand(SubjectCommand):
    caption = "Refresh Report"

    def accepts(self, subject: Subject) -> bool:
        return False

    def is_enabled(self, **args: Any) -> bool:
        return output.is_report(self.target_view(args))

    def act(self, view: sublime.View, window: sublime.Window, subjects: list[Subject]) -> None:
        refresh(view)
