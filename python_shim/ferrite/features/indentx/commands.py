"""The original's commands."""

from __future__ import annotations

from typing import Literal

import sublime
import sublime_plugin

from ... import _core
from ...editor import edits, jobs
from . import issue
from .options import options_of

_LAST_COMMAND = "indent_x_last_command"


class _Transform(sublime_plugin.TextCommand):
    action: Literal["indent", "format", "unindent", "yaml"]
    caption: str
    syntax_scope: str | None = None

    def run(self, edit: sublime.Edit, **arguments: object) -> None:
        view = self.view
        view.settings().set(_LAST_COMMAND, self.caption)
        options = options_of(view, arguments)
        selection = edits.selection_of(view)
        jobs.on_text(view, "IndentX", lambda text: _core.indent(text, self.action, options, selection), self._apply)

    def _apply(self, outcome: _core.IndentOutcome) -> None:
        view = self.view
        if outcome["edits"]:
            edits.apply(view, outcome["edits"], outcome["selection"])
            if view.is_read_only():
                return
            view.show(view.sel()[0].b if outcome["selection"] else 0, animate=False)
        if self.syntax_scope and outcome["is_whole"] and not view.is_read_only():
            view.assign_syntax(f"scope:{self.syntax_scope}")
        message = outcome["message"]
        if message:
            sublime.status_message(f"IndentX: {self._place(message['point'])}{message['text']}")

    def _place(self, point: int | None) -> str:
        if point is None:
            return ""
        row, column = self.view.rowcol(point)
        return f"line {row + 1}, column {column + 1}: "


class BasicIndentCommand(_Transform):
    action, caption = "indent", "Indent"


class BasicUnindentCommand(_Transform):
    action, caption = "unindent", "Unindent"


class JsonIndentFormatCommand(_Transform):
    action, caption, syntax_scope = "format", "Indent & Format JSON", "source.json"


class JsonToYamlCommand(_Transform):
    action, caption, syntax_scope = "yaml", "Convert JSON to YAML", "source.yaml"


class ReportIssueCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit) -> None:
        issue.report(self.view.window() or sublime.active_window(), self.view.settings().get(_LAST_COMMAND))
