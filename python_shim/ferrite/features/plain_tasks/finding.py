"""Getting around: tags, filters, links and the agenda."""

from __future__ import annotations

import os

import sublime
import sublime_plugin

from ... import _core
from ...editor import edits, index, jobs, launch, messages, navigation, panels, project
from ...editor.navigation import Destination
from ...editor.settings import checked
from . import lists

_MAX_ROWS = 10_000
_EXTENSIONS = ["todo", "todolist", "tasks", "taskpaper", "todolist.txt"]
_STANDINGS = {
    "overdue": (sublime.KindId.COLOR_REDISH, "!", "Overdue"),
    "today": (sublime.KindId.COLOR_ORANGISH, "t", "Today"),
    "coming": (sublime.KindId.COLOR_GREENISH, "c", "Coming"),
}


def _fold_only(view: sublime.View, folds: list[edits.Span]) -> None:
    view.unfold(sublime.Region(0, view.size()))
    view.fold([sublime.Region(*span) for span in folds])


class PlainTasksFoldToTagsCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit, include_finished: bool = False) -> None:
        view, reader, selection = self.view, self.reader, edits.selection_of(self.view)
        jobs.on_text(
            view,
            "Tasks",
            lambda text: reader.folds_for_tags(text, selection, include_finished),
            lambda it: _fold_only(view, it),
        )


class PlainTasksFoldToDueTagsCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit) -> None:
        jobs.on_text(self.view, "Tasks", self.reader.folds_for_due, lambda folds: _fold_only(self.view, folds))


class PlainTasksGotoTagCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit) -> None:
        jobs.on_text(self.view, "Tasks", self.reader.open_tags, self._show)

    def _show(self, tags: list[tuple[edits.Span, str, int, str]]) -> None:
        if not tags:
            sublime.status_message("Tasks: no open task has a tag")
            return
        top = self.view.visible_region().begin()
        nearest = next((index for index, tag in enumerate(tags) if tag[0][0] >= top), len(tags) - 1)
        first = max(0, min(nearest - _MAX_ROWS // 2, len(tags) - _MAX_ROWS))
        shown = tags[first : first + _MAX_ROWS]

        def destination(index: int, selects: bool = True) -> Destination:
            (begin, end), tag, _, _ = shown[index]
            return Destination(self.view, (end if selects else begin, begin), tag)

        panels.choose(
            self.window,
            [panels.plain_item(tag, f"{line}: {text}") for _, tag, line, text in shown],
            lambda index: navigation.go(self.window, destination(index, selects=False)),
            placeholder=f"The nearest {_MAX_ROWS:,} of {len(tags):,} tags" if len(shown) < len(tags) else "",
            selected=nearest - first,
            preview=destination,
        )


class PlainTasksOpenUrlCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit) -> None:
        url = _core.find_task_url(*lists.line_at(self.view, lists.caret(self.view)))
        if url:
            launch.open_url(url)
        else:
            sublime.status_message("Tasks: this line has no address")


class PlainTasksOpenLinkCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit) -> None:
        link = _core.find_task_link(*lists.line_at(self.view, lists.caret(self.view)))
        if link is None:
            sublime.status_message("Tasks: this line has no link to a file")
            return
        file, folders, workspace = self.view.file_name(), index.folders(self.window), index.workspace()

        def done(paths: list[str]) -> None:
            if paths:
                panels.choose_file(self.window, paths, link.spot, lambda path: self._open(path, link))
            else:
                sublime.status_message(f"Tasks: {link.path} was not found")

        own_folder, label = file and os.path.dirname(file), f"Tasks: looking for {link.path}"
        jobs.start(label, lambda task: link.resolve(workspace, own_folder, folders, task), done, key=__name__)

    def _open(self, path: str, link: _core.TaskLink) -> None:
        if os.path.isdir(path):
            project.add_folder(self.window, path)
        else:
            navigation.open_at(self.window, path, link.spot, selects=False)


class FerriteTasksAgendaCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        views = [view for view in self.window.views() if lists.is_list(view.settings()) and not view.is_loading()]
        settings = views[0].settings() if views else sublime.load_settings(lists.SETTINGS_FILE)
        more = checked(settings.get("extensions"), list, "extensions", lists.SETTINGS_FILE)
        request: _core.AgendaRequest = {
            "folders": index.folders(self.window),
            "extensions": _EXTENSIONS + ([str(it) for it in more] if isinstance(more, list) else []),
            "buffers": {
                path: view.substr(sublime.Region(0, view.size()))
                for view in views
                for path in [view.file_name()]
                if path
            },
        }
        reader, workspace = lists.reader(settings), index.workspace()
        jobs.start(
            "Tasks: reading the lists", lambda task: reader.agenda(workspace, request, task), self._show, key=__name__
        )

    def _show(self, found: tuple[list[tuple[str, str, str, str, int]], list[str]]) -> None:
        tasks, skipped = found
        for reason in skipped:
            messages.log(f"the agenda leaves out {reason}")
        if skipped or not tasks:
            sublime.status_message(f"Tasks: left out {skipped[0]}" if skipped else "Tasks: no open task has a due date")

        def destination(index: int) -> Destination:
            _, _, words, path, line = tasks[index]

            def locate(text: str, _: _core.Task) -> edits.Span:
                start = len(text) - len(text.split("\n", line - 1)[-1])
                return (max(text.find(words, start), start),) * 2

            return Destination(path, locate, words)

        items = [
            sublime.QuickPanelItem(
                words,
                _core.escape_html(f"{os.path.basename(path)}:{line}"),
                f"{standing}, {date}",
                _STANDINGS[standing],
            )
            for standing, date, words, path, line in tasks[:_MAX_ROWS]
        ]
        if items:
            placeholder = f"The first {_MAX_ROWS:,} of {len(tasks):,} tasks" if len(items) < len(tasks) else "Agenda"
            panels.choose(
                self.window,
                items,
                lambda index: navigation.go(self.window, destination(index)),
                placeholder=placeholder,
                preview=destination,
            )
