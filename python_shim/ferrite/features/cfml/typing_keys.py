"""The commands of `/`, `>`, `,` and Enter. Each types its character first, whatever follows."""

from __future__ import annotations

from typing import Callable

import sublime
import sublime_plugin

from ... import _core
from ...editor import edits, jobs
from . import request, settings


class _TypingCommand(sublime_plugin.TextCommand):
    def type_and_add(
        self, character: str, find: Callable[[_core.CfmlQuery, list[int]], list[str]], *, moves: bool
    ) -> None:
        view = self.view
        view.run_command("insert", {"characters": character})
        points, query = [region.b for region in view.sel()], request.query(view, 0)

        def add(texts: list[str]) -> None:
            if any(texts) and points == [region.b for region in view.sel()]:
                ends = [point + sum(map(len, texts[: place + moves])) for place, point in enumerate(points)]
                edits.apply(view, list(zip(points, points, texts)), list(zip(ends, ends)))

        # Whether a custom tag closes is written in its file.
        if jobs.is_quick(view) and not settings.of_project(view.window(), settings.CUSTOM_TAG_FOLDERS):
            add(find(query(_core.Task()), points))
        else:
            jobs.start(
                "CFML: closing the tag", lambda task: find(query(task), points), add, view=view, failed=request.say
            )


class CloseCfmlTagCommand(_TypingCommand):
    def run(self, edit: sublime.Edit) -> None:
        self.type_and_add("/", _core.CfmlQuery.closings, moves=True)


class CfmlAutoInsertClosingTagCommand(_TypingCommand):
    def run(self, edit: sublime.Edit) -> None:
        if settings.AUTO_INSERT_CLOSING_TAG.get():
            self.type_and_add(">", _core.CfmlQuery.end_tags, moves=False)
        else:
            self.view.run_command("insert", {"characters": ">"})


class CfmlBetweenTagPairCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit) -> None:
        view, style = self.view, settings.BETWEEN_TAG_PAIR.get()
        may_open = style != "default" and jobs.is_quick(view) and len(view.sel()) > 0
        if may_open and request.query(view, view.sel()[0].b)(_core.Task()).is_between_pair():
            view.run_command("insert_snippet", {"contents": "\n\t$0\n" if style == "indent" else "\n$0\n"})
        else:
            view.run_command("insert", {"characters": "\n"})


class CfmlUpdateCompletionDocCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit) -> None:
        """Signature help follows any comma, so this is left only for the key bindings that name it."""
        self.view.run_command("insert", {"characters": ","})
