"""Merges an upgrade's changes into an override's buffer."""

from __future__ import annotations

from typing import Any

import sublime

from ... import _core
from ...editor import edits, jobs, navigation
from . import catch_up, clones, config, conflicts, tracking, work
from .naming import Target
from .targets import Subject, SubjectCommand


class FerriteOverridesMergeCommand(SubjectCommand):
    caption = "Merge Upstream Changes into"

    def accepts(self, subject: Subject) -> bool:
        return subject.has_base

    def run(self, edit: sublime.Edit, style: str | None = None, **args: Any) -> None:
        for subject in self.subjects(args):
            _start(self.target_window(args), subject, style or config.CONFLICT_STYLE.get())


def _start(window: sublime.Window, subject: Subject, style: str) -> None:
    def proceed(move: _core.PackedMove | None) -> None:
        if move is None:
            _open_and_merge(window, subject, style)
        else:
            _follow(window, subject, move, style)

    work.run("Reading the package", lambda auditor, _: auditor.move_of(subject.target), proceed)


def _follow(window: sublime.Window, orphan: Subject, move: _core.PackedMove, style: str) -> None:
    moved = Subject(orphan.package, move["to"])

    def merge_there(_: None) -> None:
        for view in (each.find_open_file(orphan.path) for each in sublime.windows()):
            if view is not None:
                clones.erase(view, clones.CATCH_UP)
                view.retarget(moved.path)
                tracking.identify(view)
        _open_and_merge(window, moved, style)

    question = (
        f"The packed file of {orphan.target} seems to have moved to {move['to']}, "
        f"which is {move['likeness']}% alike.\n\nMove the override there, and merge?"
    )
    if sublime.ok_cancel_dialog(question, "Move and Merge"):
        work.run("Moving the override", lambda auditor, _: auditor.follow_move(orphan.target, move["to"]), merge_there)


def _open_and_merge(window: sublime.Window, subject: Subject, style: str) -> None:
    active = window.active_view()
    # Opening a file that is split would leave the half that the user is in.
    view = active if active is not None and active.file_name() == subject.path else window.open_file(subject.path)
    navigation.when_loaded(view, lambda loaded: _merge(loaded, subject.target, style))


def _merge(view: sublime.View, target: Target, style: str) -> None:
    name = str(target)
    if view.is_read_only():
        work.complain(f"{name} is read-only")
        return
    auditor, ancestor, whole = config.auditor(), catch_up.ancestor(view), sublime.Region(0, view.size())
    jobs.start(
        f"Merging {name}",
        lambda _: auditor.merge(target, view.substr(whole), ancestor, style),
        lambda merge: _apply(view, target, merge),
        view=view,
        key=(__name__, view.buffer_id()),
        failed=work.complain,
    )


def _apply(view: sublime.View, target: Target, merge: _core.MergeEdits) -> None:
    name, changes, count = str(target), merge.edits, merge.conflicts
    before, earlier = catch_up.fingerprint(view), catch_up.of(view)
    if changes:
        edits.apply(view, changes)
        point = conflicts.find(view)[0]["begin"] if count else changes[0].begin
        edits.select(view, [(point, point)])
        view.show_at_center(point, False)
    catch_up.merged(view, target, merge, earlier, before)
    conflicts.annotate(view)
    if merge.is_partial:
        sublime.message_dialog(
            f"OverrideAudit: {name} had expired before Ferrite first saw it, so the merge has only what has changed "
            "since then. Its diff shows what else it lacks."
        )
    elif not changes:
        work.say(f"{name} has all the upstream changes")
    if changes:
        outcome = f"with {conflicts.counted(count)} to settle" if count else "cleanly"
        work.say(f"{name} was merged {outcome}; save it to keep that")
