"""Getting around: tags, links and the agenda."""

from __future__ import annotations

import os

import sublime
import sublime_plugin

from ... import _core
from ...editor import edits, index, jobs, launch, messages, navigation, panels, project
from ...editor.navigation import Destination
from ...editor.settings import checked
from . import lists
from .listener import is_list

_MAX_ROWS = 10_000
_EXTENSIONS = ["todo", "todolist", "tasks", "taskpaper", "todolist.txt"]
_STANDINGS = {
    "overdue": (sublime.KindId.COLOR_REDISH, "!", "Overdue"),
    "today": (sublime.KindId.COLOR_ORANGISH, "t", "Today"),
    "coming": (sublime.KindId.COLOR_GREENISH, "c", "Coming"),
}


class PlainTasksGotoTagCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit) -> None:
        jobs.on_text(self.view, "Tasks", self.reader.open_tags, self._show)

    def _show(self, tags: list[_core.OpenTag]) -> None:
        if not tags:
            sublime.status_message("Tasks: no open task has a tag")
            return
        top = self.view.visible_region().begin()
        nearest = next((index for index, tag in enumerate(tags) if tag["span"][0] >= top), len(tags) - 1)
        first = max(0, min(nearest - _MAX_ROWS // 2, len(tags) - _MAX_ROWS))
        shown = tags[first : first + _MAX_ROWS]

        def destination(index: int, selects: bool = True) -> Destination:
            begin, end = shown[index]["span"]
            return Destination(self.view, (end if selects else begin, begin), shown[index]["tag"])

        panels.choose(
            self.window,
            [panels.plain_item(tag["tag"], f"{tag['line']}: {tag['excerpt']}") for tag in shown],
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

        def done(targets: _core.TaskLinkTargets) -> None:
            spot = targets["spot"]
            if targets["paths"]:
                panels.choose_file(self.window, targets["paths"], spot, lambda path: self._open(path, spot))
            else:
                sublime.status_message(f"Tasks: {link.path} was not found")

        own_folder, label = file and os.path.dirname(file), f"Tasks: looking for {link.path}"
        jobs.start(label, lambda task: link.resolve(workspace, own_folder, folders, task), done, key=__name__)

    def _open(self, path: str, spot: _core.Spot | None) -> None:
        if os.path.isdir(path):
            project.add_folder(self.window, path)
        else:
            navigation.open_at(self.window, path, spot, selects=False)


class FerriteTasksAgendaCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        views = [view for view in self.window.views() if is_list(view.settings()) and not view.is_loading()]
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

    def _show(self, agenda: _core.Agenda) -> None:
        tasks, skipped = agenda["items"], agenda["skipped"]
        for reason in skipped:
            messages.log(f"the agenda leaves out {reason}")
        if skipped or not tasks:
            sublime.status_message(f"Tasks: left out {skipped[0]}" if skipped else "Tasks: no open task has a due date")

        def destination(index: int) -> Destination:
            task = tasks[index]
            words = task["text"]

            def locate(text: str, _: _core.Task) -> edits.Span:
                start = len(text) - len(text.split("\n", task["line"] - 1)[-1])
                return (max(text.find(words, start), start),) * 2

            return Destination(task["path"], locate, words)

        items = [
            sublime.QuickPanelItem(
                task["text"],
                _core.escape_html(f"{os.path.basename(task['path'])}:{task['line']}"),
                f"{task['standing']}, {task['date']}",
                _STANDINGS[task["standing"]],
            )
            for task in tasks[:_MAX_ROWS]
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
