"""Folding a list down to some of its tasks."""

from __future__ import annotations

from typing import Callable

import sublime

from ... import _core
from ...editor import edits, jobs
from . import lists

_LAST_QUERY = "ferrite_tasks_last_query"


def _fold_only(view: sublime.View, regions: list[sublime.Region]) -> None:
    view.unfold(sublime.Region(0, view.size()))
    view.fold(regions)


def _filter(view: sublime.View, find: Callable[[str], _core.TaskFilter]) -> None:
    def show(found: _core.TaskFilter) -> None:
        _fold_only(view, [sublime.Region(*span) for span in found["hidden"]])
        sublime.status_message(f"Tasks: {found['matches']:,} found")

    jobs.on_text(view, "Tasks", find, show)


class PlainTasksFoldToTagsCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit, include_finished: bool = False) -> None:
        reader, selection = self.reader, edits.selection_of(self.view)
        _filter(self.view, lambda text: reader.filter_by_tags(text, selection, include_finished))


class PlainTasksFoldToDueTagsCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit) -> None:
        _filter(self.view, self.reader.filter_by_due)


class FerriteTasksSearchCommand(lists.ListCommand):
    """Without `query` it asks for one, and folds as that is typed."""

    def run(self, edit: sublime.Edit, query: str | None = None) -> None:
        if query is not None:
            self._search(str(query))
            return
        view = self.view
        folds, change_id = view.folded_regions(), view.change_id()

        def restore() -> None:
            jobs.cancel(("Tasks", view.id()))
            _fold_only(view, [view.transform_region_from(fold, change_id) for fold in folds])

        def accept(typed: str) -> None:
            view.settings().set(_LAST_QUERY, typed)
            # If the whole query finds nothing, what its first letters found must not stay.
            restore()
            self._search(typed)

        last = lists.option(view, _LAST_QUERY, "")
        panel = self.window.show_input_panel("Search tasks:", last, accept, self._search, restore)
        edits.select(panel, [(0, len(last))])

    def _search(self, query: str) -> None:
        reader = self.reader
        if query.strip():
            _filter(self.view, lambda text: reader.search(text, query))
        else:
            jobs.cancel(("Tasks", self.view.id()))
            _fold_only(self.view, [])
