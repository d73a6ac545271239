"""Unpacks a whole package, which makes an override of each of its files."""

from __future__ import annotations

import sublime
import sublime_plugin

from ... import _core
from ...editor import panels
from . import reports, work
from .targets import Subject, SubjectCommand


class FerriteOverridesExtractCommand(sublime_plugin.WindowCommand):
    def run(self, package: str | None = None) -> None:
        if package is not None:
            _confirm(package, None)
            return
        work.run(
            "Finding packages",
            lambda auditor, _: auditor.enabled_packages(True),
            lambda names: (
                panels.choose_name(self.window, names, self.run)
                if names
                else work.complain("no enabled package has an archive")
            ),
        )


class FerriteOverridesContextExtractCommand(SubjectCommand):
    caption = "Extract Package"

    def accepts(self, subject: Subject) -> bool:
        return subject.is_packed_package

    def act(self, view: sublime.View, window: sublime.Window, subjects: list[Subject]) -> None:
        for subject in subjects:
            _confirm(subject.package, view)


def _confirm(package: str, report: sublime.View | None) -> None:
    def ask(count: int) -> None:
        question = (
            f"Extract {_files(count)} of {package}?\n\nEach becomes an override, and hides what an upgrade changes "
            "until you merge that in. The files that are there already stay as they are."
        )
        if not count:
            work.say(f"every file of {package} is in its folder already")
        elif sublime.ok_cancel_dialog(question, "Extract"):
            work.run(f"Extracting {package}", lambda auditor, task: auditor.extract(package, task), tell)

    def tell(outcome: _core.Outcome) -> None:
        work.say(f"Extracted {_files(len(outcome['done']))} to Packages/{package}")
        work.complain_of_failures(outcome)
        if report is not None:
            reports.refresh(report, keeps_line=True)

    work.run("Reading the package", lambda auditor, _: auditor.count_extractable(package), ask)


def _files(count: int) -> str:
    return f"{count:,} file{'s' * (count != 1)}"
