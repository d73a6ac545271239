"""Takes the last change back, after naming it and looking at what has happened to its files since."""

from __future__ import annotations

import sublime
import sublime_plugin

from ... import _core
from ...editor import jobs
from ...editor.settings import Setting
from . import base, journal, questions, tabs
from .questions import Option

_CONFIRMS = Setting[bool](base.FILE, "ask_for_confirmation_on_undo")
_MOST_OBJECTIONS = 3


class FerriteUndoFileChangeCommand(sublime_plugin.WindowCommand):
    def description(self, in_menu: bool = False) -> str:
        return f"Undo {journal.history[-1].title}" if journal.history else "Undo File Change"

    def is_visible(self, in_menu: bool = False) -> bool:
        return not in_menu or (bool(journal.history) and base.is_shown("undo"))

    def run(self, in_menu: bool = False) -> None:
        if journal.is_busy():
            self.window.status_message("File Manager: a change is still under way")
        elif not journal.history:
            self.window.status_message("File Manager: there is nothing to undo")
        else:
            entry = journal.history[-1]
            self.window.run_command("hide_overlay")
            jobs.start("File Manager: looking", entry.change.review, lambda it: self._ask(entry, it), key=__name__)

    def _ask(self, entry: journal.Entry, review: _core.UndoReview) -> None:
        if not review.objections:
            if not _CONFIRMS.get() or sublime.ok_cancel_dialog(f"Undo {entry.title}?", "Undo"):
                self._undo(entry)
            return
        reasons = "; ".join(review.objections[:_MOST_OBJECTIONS])
        if len(review.objections) > _MOST_OBJECTIONS:
            reasons += f"; and {len(review.objections) - _MOST_OBJECTIONS} more"
        options = [Option("Do not undo it now", reasons)]
        if review.is_possible:
            detail = "What was made goes to the trash, and what is missing is passed over"
            options.append(Option("Undo anyway", detail, lambda: self._undo(entry)))
        options.append(Option("Forget it", "The next undo takes the change before it", lambda: self._forget(entry)))
        self.window.status_message(f"File Manager: did not undo {entry.title}: {reasons}")
        questions.ask(self.window, f"Undo {entry.title}?", options)

    def _forget(self, entry: journal.Entry) -> None:
        if entry in journal.history:
            journal.history.remove(entry)
            tabs.reopen(self.window, entry.closed, restored=())

    def _undo(self, entry: journal.Entry) -> None:
        if journal.is_busy() or journal.history[-1:] != [entry]:
            self.window.status_message("File Manager: nothing was undone, since there is a newer change")
            return

        def follow(reversal: _core.FileChange, follower: tabs.Follower) -> None:
            follower.follow(reversal, returning=entry.left_open, keeps_orphans=False)
            restored = _core.paths_depending_on(reversal.made(), [tab.path for tab in entry.closed])
            # What a failure has left undone stays, for another try.
            is_over = entry.change.is_empty()
            due = [tab for tab in entry.closed if is_over or tab.path in restored]
            entry.closed[:] = [tab for tab in entry.closed if tab not in due]
            if is_over and entry in journal.history:
                journal.history.remove(entry)
            tabs.reopen(self.window, due, restored)

        journal.run(
            self.window,
            lambda reversal, task: reversal.reverse(entry.change, task),
            follow,
            lambda *_: self.window.status_message(f"File Manager: undid {entry.title}"),
        )
