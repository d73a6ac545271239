"""A list as a web page, and its statistics on the clipboard."""

from __future__ import annotations

import os
from pathlib import Path
from typing import List, Tuple

import sublime

from ... import _core, package
from ...editor import jobs, launch
from . import lists

# The page's classes, and the scopes whose colours they take.
_SCOPES = {
    "project": "keyword.control.header.todo",
    "note": "notes.todo",
    "separator": "meta.punctuation.separator.todo",
    "open": "meta.item.todo.pending",
    "open .bullet": "meta.item.todo.pending punctuation.definition.bullet.pending.todo",
    "open .tag": "meta.item.todo.pending meta.tag.todo",
    "done": "meta.item.todo.completed comment.line.completed.todo",
    "done .bullet": "meta.item.todo.completed punctuation.definition.bullet.completed.todo",
    "done .tag": "meta.item.todo.completed meta.tag.todo.completed",
    "cancelled": "meta.item.todo.cancelled text.cancelled.todo",
    "cancelled .bullet": "meta.item.todo.cancelled punctuation.definition.bullet.cancelled.todo",
    "cancelled .tag": "meta.item.todo.cancelled meta.tag.todo.cancelled",
    **{name: f"meta.item.todo.pending string.other.tag.todo.{name}" for name in ("critical", "high", "low", "today")},
}


class PlainTasksConvertToHtmlCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit, ask: bool = False) -> None:
        file = self.view.file_name()
        name = f"{os.path.basename(file or 'Tasks')}.html"
        if ask:
            sublime.save_dialog(self._save, [("HTML", ["html"])], file and os.path.dirname(file), name, "html")
        else:
            self._save(os.path.join(sublime.cache_path(), package.NAME, "plain-tasks", name), opens=True)

    def _save(self, path: str | None, opens: bool = False) -> None:
        if not path:
            return
        view, reader, palette = self.view, self.reader, self._palette()
        text, title = view.substr(sublime.Region(0, view.size())), os.path.basename(view.file_name() or "Tasks")

        def write(_: _core.Task) -> None:
            try:
                os.makedirs(os.path.dirname(path), exist_ok=True)
                _core.write_atomically(path, reader.html(text, title, palette).encode("utf-8"))
            except OSError as error:
                raise _core.CoreError(f"Could not write {path}: {error}") from error

        def done(_: None) -> None:
            if opens:
                launch.open_url(Path(path).as_uri())
            else:
                sublime.status_message(f"Tasks: saved {path}")

        jobs.start("Tasks: writing HTML", write, done)

    def _palette(self) -> dict[str, dict[str, str]]:
        """The editor works out the colours, so that any scheme will do."""
        styles = {name: self.view.style_for_scope(f"text.todo {scope}") for name, scope in _SCOPES.items()}
        properties = {"foreground": "color", "background": "background"}
        return {
            name: {css: str(style[key]) for key, css in properties.items() if style.get(key)}
            for name, style in [("page", dict(self.view.style())), *styles.items()]
        }


class PlainTasksCopyStatsCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit) -> None:
        none: list[list[str]] = []
        replacements = lists.option(self.view, "replace_stats_chars", none, List[Tuple[str, str]])

        def copy(stats: str) -> None:
            for old, new in replacements:
                stats = stats.replace(old, new)
            sublime.set_clipboard(stats)
            sublime.status_message("Tasks: statistics copied")

        jobs.on_text(self.view, "Tasks", self.reader.stats, copy)
