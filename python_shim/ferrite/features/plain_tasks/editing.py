"""The commands that change a list."""

from __future__ import annotations

from collections import deque

import sublime
import sublime_plugin

from ... import _core
from ...editor import edits, jobs
from . import lists

_history: deque[tuple[int, object]] = deque(maxlen=1000)
"""The core's records of finished lines, each after its buffer's id."""


def perform(view: sublime.View, name: str, **arguments: object) -> None:
    reader, selection, buffer_id = lists.reader(view.settings()), edits.selection_of(view), view.buffer_id()
    history = [record for owner, record in _history if owner == buffer_id] if name in ("complete", "cancel") else []
    action = {"name": name, **arguments}
    jobs.on_text(view, "Tasks", lambda text: reader.edit(text, action, selection, history), lambda it: _apply(view, it))


def _apply(view: sublime.View, change: _core.Change) -> None:
    # Editing across the edge of a fold joins lines.
    if change["edits"] and view.folded_regions():
        view.unfold([sublime.Region(begin, end + text.count("\n", 0, 1)) for begin, end, text in change["edits"]])
    edits.apply(view, change["edits"], change["selection"])
    _history.extend((view.buffer_id(), record) for record in change["finished"])
    if change["selection"]:
        view.show(change["selection"][0][1], show_surrounds=False)
    if change["message"]:
        sublime.status_message(f"Tasks: {change['message']}")


class PlainTasksNewCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit) -> None:
        perform(self.view, "new", with_date=False)


class PlainTasksNewWithDateCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit) -> None:
        perform(self.view, "new", with_date=True)


class PlainTasksCompleteCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit) -> None:
        perform(self.view, "complete")


class PlainTasksCancelCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit) -> None:
        perform(self.view, "cancel")


class PlainTasksArchiveCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit, partial: bool = False) -> None:
        perform(self.view, "archive", partial=partial)


class PlainTasksSortByDueDateAndPriorityCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit, descending: bool = False) -> None:
        perform(self.view, "sort", descending=descending)


class PlainTasksSortByDateCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit) -> None:
        perform(self.view, "sort_by_date")


class FerriteTasksToggleTimerCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit) -> None:
        perform(self.view, "toggle_timer")


class PlainTasksReCalculateTimeForTasksCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit) -> None:
        perform(self.view, "recalculate")


class PlainTasksInjectDueDateCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit) -> None:
        perform(self.view, "add_due")


class PlainTasksReplaceShortDateCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit) -> None:
        perform(self.view, "expand_due")


class PlainTasksRemoveBoldCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit) -> None:
        perform(self.view, "remove_bold")


class PlainTaskInsertDateCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit, region: list[int] | None = None, date: list[int] | None = None) -> None:
        if date:
            perform(self.view, "set_date", date=date, region=region)
        else:
            perform(self.view, "insert_date")


class PlainTasksArchiveOrgCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit) -> None:
        view, path = self.view, self.view.file_name()
        if path is None or view.is_read_only():
            why = "the list is read-only" if path else "save the list first; its archive goes beside it"
            sublime.status_message(f"Tasks: {why}")
            return
        views = (other for window in sublime.windows() for other in window.views() if other.is_dirty())
        unsaved = list(filter(None, (other.file_name() for other in views)))
        # Not a job: between the write and the cut, nothing may change the list.
        try:
            change = self.reader.archive_to_file(
                view.substr(sublime.Region(0, view.size())), path, edits.selection_of(view), unsaved
            )
        except _core.CoreError as error:
            sublime.error_message(f"Nothing was archived: {error}")
        else:
            _apply(view, change)


class PlainTasksOrgArchiveCommand(PlainTasksArchiveOrgCommand):
    """The name that the original's palette uses."""


class PlainTasksNewTaskDocCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        self.window.new_file(syntax=lists.SYNTAX)


class FerriteTasksTutorialCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        view = self.window.new_file(syntax=lists.SYNTAX)
        view.set_name("Tasks Tutorial")
        view.set_scratch(True)
        edits.fill(view, sublime.load_resource(lists.SYNTAX.replace("PlainTasks.sublime-syntax", "Tutorial.todo")))
