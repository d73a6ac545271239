"""Freshening, reverting, deleting and restoring."""

from __future__ import annotations

import importlib
from typing import Callable, Sequence

import sublime
import sublime_plugin

from ... import _core
from ...editor import panels
from ...editor.settings import Setting
from . import automatic, config, output, reports, targets, work
from .naming import Target
from .targets import Subject, SubjectCommand

_WAY_BACK = '\n\n"OverrideAudit: Restore Override" can bring the present content back.'


def _is_confirmed(asks: Setting[bool], verb: str, names: list[str], after: str = "") -> bool:
    more = [f"and {len(names) - work.MAX_NAMED} more"] if len(names) > work.MAX_NAMED else []
    question = "\n".join([f"{verb}?\n", *names[: work.MAX_NAMED], *more]) + after
    return not asks.get() or sublime.ok_cancel_dialog(question, verb)


def _names(chosen: list[Target]) -> list[str]:
    return [str(target) for target in chosen]


def _telling(verb: str, then: Callable[[list[Target]], object]) -> Callable[[_core.Outcome], None]:
    def tell(outcome: _core.Outcome) -> None:
        done = [Target(**name) for name in outcome["done"]]
        if done:
            work.say(f"{verb} {done[0] if len(done) == 1 else f'{len(done)} overrides'}")
            then(done)
        work.complain_of_failures(outcome)

    return tell


def _freshen(chosen: list[Target], archives: Sequence[str] = ()) -> None:
    if not _is_confirmed(
        config.CONFIRM_FRESHEN, "Freshen", [*map("{}.sublime-package".format, archives), *_names(chosen)]
    ):
        return
    for package in archives:
        _freshen_archive(package)
    work.run("Freshening", lambda auditor, task: auditor.freshen(chosen, task), _telling("Freshened", output.unmark))


def _freshen_archive(package: str) -> None:
    def tell(_: None) -> None:
        work.say(f"Freshened {package}.sublime-package")
        output.unmark_archive(package)

    work.run("Freshening", lambda auditor, _: auditor.freshen_archive(package), tell)


def _delete(view: sublime.View | None, chosen: list[Target]) -> None:
    def follow_up(deleted: list[Target]) -> None:
        automatic.reload_packages({package for package, file in deleted if file.endswith(".py")})
        if view is not None:
            reports.refresh(view, keeps_line=True)

    if _is_confirmed(config.CONFIRM_DELETION, "Delete", _names(chosen), _WAY_BACK):
        work.run("Deleting", lambda it, task: it.delete(chosen, _send_to_trash, task), _telling("Deleted", follow_up))


def _send_to_trash(path: str) -> None:
    """With the editor's own means. The core has made a copy, and deletes the file if this fails."""
    importlib.import_module("Default.send2trash").send2trash(path)


class OverrideAuditRevertOverrideCommand(SubjectCommand):
    caption = "Revert Override"

    def act(self, view: sublime.View, window: sublime.Window, subjects: list[Subject]) -> None:
        chosen = [subject.target for subject in subjects]

        def follow_up(_: list[Target]) -> None:
            own = targets.of_view(view)
            if own and own.is_diff:
                view.run_command("override_audit_diff_override", {"package": own.package, "override": own.file})
            reports.refresh(view, keeps_line=True)

        if _is_confirmed(config.CONFIRM_REVERT, "Revert", _names(chosen), _WAY_BACK):
            work.run("Reverting", lambda auditor, task: auditor.revert(chosen, task), _telling("Reverted", follow_up))


class OverrideAuditDeleteOverrideCommand(SubjectCommand):
    caption = "Delete Override"

    def accepts(self, subject: Subject) -> bool:
        return subject.exists

    def act(self, view: sublime.View, window: sublime.Window, subjects: list[Subject]) -> None:
        _delete(view, [subject.target for subject in subjects])


class OverrideAuditFreshenOverrideCommand(SubjectCommand):
    caption = "Freshen Override"

    def accepts(self, subject: Subject) -> bool:
        return subject.exists and subject.can_be_freshened

    def act(self, view: sublime.View, window: sublime.Window, subjects: list[Subject]) -> None:
        _freshen([subject.target for subject in subjects])


class OverrideAuditFreshenPackageCommand(SubjectCommand):
    caption = "Freshen Expired Overrides in"

    def accepts(self, subject: Subject) -> bool:
        return subject.file is None and subject.can_be_freshened

    def act(self, view: sublime.View, window: sublime.Window, subjects: list[Subject]) -> None:
        def freshen(expired: _core.Expired) -> None:
            if expired["overrides"] or expired["archives"]:
                _freshen([Target(**name) for name in expired["overrides"]], expired["archives"])
            else:
                work.say("no override there has expired")

        packages = [subject.package for subject in subjects]
        work.run("Finding overrides", lambda auditor, _: auditor.expired_in(packages), freshen)


class FerriteOverridesFreshenCommand(sublime_plugin.TextCommand):
    """For one key in reports: the selected files, or if there are none, the packages."""

    def run(self, edit: sublime.Edit) -> None:
        marked = [row for row in output.rows_in(self.view, list(self.view.sel())) if row.mark.can_be_freshened]
        if not marked:
            work.say("nothing here has expired")
        self.view.run_command(f"override_audit_freshen_{'override' if any(it.file for it in marked) else 'package'}")


class FerriteOverridesTidyCommand(sublime_plugin.WindowCommand):
    """Acts on overrides that have expired by their time stamps alone. It deletes only those that change nothing."""

    def run(self, delete: bool = False) -> None:
        def tidy(stale: list[_core.Stale]) -> None:
            chosen = [Target(**it["target"]) for it in stale if it["is_needless"] or not delete]
            if not chosen:
                work.say(f"no expired override {'equals its packed file' if delete else 'has an unchanged base'}")
            elif delete:
                _delete(self.window.active_view(), chosen)
            else:
                _freshen(chosen)

        work.run("Finding overrides", lambda auditor, task: auditor.stale_overrides(task), tidy)


class FerriteOverridesRestoreCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        work.run("Finding overrides", lambda auditor, _: auditor.removed(), self._choose)

    def _choose(self, removed: list[_core.KeptVersion]) -> None:
        def restore(index: int) -> None:
            target, version = Target(**removed[index]["target"]), removed[index]["id"]
            work.run("Restoring", lambda auditor, _: auditor.restore(target, version), self._show)

        if not removed:
            work.say("no override has been reverted or deleted")
            return
        panels.choose(self.window, _items(removed), restore, placeholder="Whatever is in its place is kept too")

    def _show(self, restored: _core.Restored) -> None:
        self.window.open_file(restored["path"])
        if restored["lost_link"] is not None:
            work.complain(
                f"{restored['path']} is back as a plain file. It was a link to {restored['lost_link']}, "
                "which is gone or cannot be linked to."
            )


class FerriteOverridesRestoreBaseCommand(sublime_plugin.WindowCommand):
    """The way back from freshening too soon: what upstream has changed since that base can be merged again."""

    def run(self) -> None:
        work.run("Finding bases", lambda auditor, _: auditor.replaced_bases(), self._choose)

    def _choose(self, replaced: list[_core.KeptVersion]) -> None:
        def restore(index: int) -> None:
            target, version = Target(**replaced[index]["target"]), replaced[index]["id"]
            work.run(
                "Restoring",
                lambda auditor, _: auditor.restore_base(target, version),
                lambda _: work.say(f"the next merge into {target} starts from that base"),
            )

        if not replaced:
            work.say("no base has been replaced")
            return
        panels.choose(self.window, _items(replaced), restore, placeholder="The override itself stays as it is")


def _items(versions: list[_core.KeptVersion]) -> list[sublime.QuickPanelItem]:
    return [panels.plain_item(str(Target(**it["target"])), f"as it was until {it['until']}") for it in versions]
