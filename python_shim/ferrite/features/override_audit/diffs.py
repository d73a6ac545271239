"""One override at a time: its diff, its file, and what an upgrade changed."""

from __future__ import annotations

import sublime
import sublime_plugin

from ... import _core
from ...editor import panels
from . import config, output, reports, targets, work
from .naming import Target
from .targets import Subject, SubjectCommand


def show_diff(window: sublime.Window, target: Target, *, is_swap: bool = False, upstream: bool = False) -> None:
    """A swap always shows a diff, and always in the same tab."""
    name = str(target)

    def show(diff: _core.Diff) -> None:
        action = config.DIFF_UNCHANGED.get() if diff["is_unchanged"] and not is_swap else "diff"
        if diff["is_unchanged"]:
            work.say(f"No changes detected in {name}")
        if action == "open":
            window.open_file(Subject(*target).path)
        elif action == "diff":
            title = f"Upstream changes to {name}" if upstream else f"Diff of {name}"
            text = diff["text"].rstrip("\n") if diff["is_unchanged"] or diff["is_binary"] else diff["text"]
            targets.tag(output.show(window, title, text, "scope:source.diff", is_swap), target, True)

    work.run(f"Comparing {name}", lambda auditor, _: auditor.diff(target, upstream), show)


def _diff_saved(window: sublime.Window, subject: Subject) -> None:
    editing = window.find_open_file(subject.path)
    if editing is not None and editing.is_dirty() and subject.exists and config.SAVE_ON_DIFF.get():
        editing.run_command("save")
    show_diff(window, subject.target, is_swap=True)


class OverrideAuditDiffSingleCommand(sublime_plugin.WindowCommand):
    def run(
        self,
        package: str | None = None,
        override: str | None = None,
        bulk: bool = False,
        exclude_unchanged: bool = False,
    ) -> None:
        def choose_package(names: list[str]) -> None:
            if not names:
                sublime.message_dialog("No unignored packages have overrides")
                return
            panels.choose_name(self.window, names, lambda name: self.run(name, None, bulk, exclude_unchanged))

        def choose_file(resources: dict[str, str]) -> None:
            names = [name for name, kind in resources.items() if kind == "override"]
            if not names:
                sublime.message_dialog(f"Package '{package}' has no overrides")
                return
            panels.choose_name(self.window, names, lambda name: self.run(package, name))

        if package is None:
            work.run("Finding overrides", lambda it, task: it.packages_with_overrides(bulk, task), choose_package)
        elif bulk:
            reports.bulk_diff(self.window, package, exclude_unchanged)
        elif override is None:
            work.run("Finding overrides", lambda auditor, _: auditor.resources(package), choose_file)
        else:
            show_diff(self.window, Target(package, override))


class OverrideAuditDiffOverrideCommand(SubjectCommand):
    caption = "Diff Override"

    def accepts(self, subject: Subject) -> bool:
        return subject.is_override and not subject.is_diff

    def act(self, view: sublime.View, window: sublime.Window, subjects: list[Subject]) -> None:
        for subject in subjects:
            _diff_saved(window, subject)


class OverrideAuditEditOverrideCommand(SubjectCommand):
    caption = "Edit Override"

    def accepts(self, subject: Subject) -> bool:
        return subject.exists and subject.is_diff is not False

    def act(self, view: sublime.View, window: sublime.Window, subjects: list[Subject]) -> None:
        for subject in subjects:
            window.open_file(subject.path)


class OverrideAuditToggleOverrideCommand(SubjectCommand):
    caption = "Swap Diff/Edit of"

    def act(self, view: sublime.View, window: sublime.Window, subjects: list[Subject]) -> None:
        for subject in subjects:
            if subject.is_diff:
                window.open_file(subject.path)
            else:
                _diff_saved(window, subject)


class FerriteOverridesDiffCommand(SubjectCommand):
    """For one key in reports: a file's diff, or a package's bulk diff."""

    def accepts(self, subject: Subject) -> bool:
        return subject.is_override or subject.is_packed_package

    def act(self, view: sublime.View, window: sublime.Window, subjects: list[Subject]) -> None:
        for subject in [subject for subject in subjects if subject.file] or subjects:
            if subject.file:
                _diff_saved(window, subject)
            else:
                reports.bulk_diff(window, subject.package)


class FerriteOverridesUpstreamCommand(SubjectCommand):
    caption = "Show Upstream Changes to"

    def accepts(self, subject: Subject) -> bool:
        return subject.has_base

    def act(self, view: sublime.View, window: sublime.Window, subjects: list[Subject]) -> None:
        for subject in subjects:
            show_diff(window, subject.target, is_swap=True, upstream=True)
