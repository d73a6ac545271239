"""The commands."""

from __future__ import annotations

from typing import Literal, NamedTuple

import sublime
import sublime_plugin

from ... import _core
from ...editor import edits, jobs
from ...editor.settings import checked
from . import issue

_LAST_COMMAND = "indent_x_last_command"


class _Result(NamedTuple):
    edits: list[edits.Edit]
    selection: list[edits.Span]
    problem: tuple[str, int | None] | None
    """The first one, with its point in the result."""
    is_refused: bool


class _Transform(sublime_plugin.TextCommand):
    action: Literal["indent", "format", "unindent", "yaml"]
    caption: str
    syntax_scope: str | None = None

    def run(self, edit: sublime.Edit, expand_arrays: bool | None = None, sort_keys: bool | None = None) -> None:
        view, settings = self.view, self.view.settings()
        settings.set(_LAST_COMMAND, self.caption)

        def option(given: bool | None, key: str) -> bool:
            return bool(checked(settings.get(key), bool, key, "the settings") if given is None else given)

        tab_size = checked(settings.get("tab_size"), range(1, 256), "tab_size", "the settings")
        options: _core.IndentOptions = {
            "spaces": (tab_size if isinstance(tab_size, int) else 4)
            if settings.get("translate_tabs_to_spaces")
            else None,
            "expand_arrays": option(expand_arrays, "indentx_expand_arrays"),
            "sort_keys": option(sort_keys, "indentx_sort_keys"),
            "margin": None,
        }
        selection, size = edits.selection_of(view), view.size()
        is_whole = all(a == b or abs(a - b) == size for a, b in selection)

        def work(text: str) -> _Result:
            return self._whole(text, selection, options) if is_whole else self._selected(text, selection, options)

        jobs.on_text(view, "IndentX", work, lambda result: self._apply(result, is_whole))

    def _whole(self, text: str, selection: list[edits.Span], options: _core.IndentOptions) -> _Result:
        points = sorted({point for span in selection for point in span})
        new, carets, problem = _core.indent(text, self.action, options, points)
        moved = dict(zip(points, carets))
        changes = [] if new is None or new == text else [(0, len(text), new)]
        return _Result(changes, [(moved[a], moved[b]) for a, b in selection], problem, new is None)

    def _selected(self, text: str, selection: list[edits.Span], options: _core.IndentOptions) -> _Result:
        result, growth = _Result([], [], None, False), 0
        for a, b in selection:
            begin, end = min(a, b), max(a, b)
            start, old = begin + growth, text[begin:end]
            if old:
                lead = text[text.rfind("\n", 0, begin) + 1 : end - len(old.lstrip(" \t"))]
                margin = lead[: len(lead) - len(lead.lstrip(" \t"))]
                new, _, problem = _core.indent(old, self.action, {**options, "margin": margin}, [])
                if problem and result.problem is None:
                    placed = problem[0], None if problem[1] is None else start + problem[1]
                    result = result._replace(problem=placed, is_refused=new is None)
                if new is not None and new != old:
                    result.edits.append((begin, end, new))
                    growth += len(new) - len(old)
            result.selection.append((start, end + growth) if a <= b else (end + growth, start))
        return result

    def _apply(self, result: _Result, is_whole: bool) -> None:
        view = self.view
        if result.edits:
            edits.apply(view, result.edits, result.selection)
            view.show(result.selection[0][1] if result.selection else 0, animate=False)
        if self.syntax_scope and is_whole and not result.is_refused and not view.is_read_only():
            view.assign_syntax(f"scope:{self.syntax_scope}")
        if result.problem:
            what, point = result.problem
            where = "" if point is None else "line {}, column {}: ".format(*(n + 1 for n in view.rowcol(point)))
            sublime.status_message(f"IndentX: {where}{what}{', so it was left as it is' if result.is_refused else ''}")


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
