"""The commands: they ask the core what the carets mean, and act on how sure it is."""

from __future__ import annotations

import functools
import os
from typing import Callable

import sublime
import sublime_plugin

from ... import _core
from ...editor import index, jobs, launch, panels
from . import config, misses
from .showing import label, open_address, open_file

_Then = Callable[[sublime.Window, _core.IncludeFindings], None]


def _search(view: sublime.View, then: _Then) -> None:
    window = view.window() or sublime.active_window()
    workspace = index.workspace()
    document = index.document(view)
    settings = config.for_core(view)
    syntax = view.syntax()
    scope = syntax.scope if syntax else ""
    paths = filter(None, (other.file_name() for other in window.views()))
    folders = list(dict.fromkeys(map(os.path.dirname, paths)))
    jobs.start(
        "Open-Include: looking",
        lambda task: _core.find_includes(workspace, document(), scope, settings, folders, task),
        lambda findings: then(window, findings),
        key=__name__,
    )


class OpenIncludeCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit) -> None:
        _search(self.view, self._open_all)

    def _open_all(self, window: sublime.Window, findings: _core.IncludeFindings) -> None:
        includes = findings.includes
        remarks = [self._open(window, include, may_ask=len(includes) == 1) for include in includes]
        if not includes:
            remarks.append("the selection names no file")
        said = "; ".join(dict.fromkeys(filter(None, [*remarks, *findings.problems])))
        if said:
            window.status_message(f"Open-Include: {said}")

    def _open(self, window: sublime.Window, include: _core.Include, may_ask: bool) -> str | None:
        """Returns what the user should be told. Only one panel can be open, so several carets get none."""
        target = include.target
        if target.kind == "nothing" or include.certainty == "doubtful":
            return self._miss(window, include, may_ask)
        first = target.places[0]
        if target.kind == "folder":
            launch.reveal(window, first)
        elif target.kind != "file":
            open_address(self.view, window, first)
            return f"guessed that {first} is meant" if include.certainty == "guessed" else None
        elif len(target.places) > 1:
            return self._choose(window, include, may_ask)
        else:
            open_file(window, first, target.spot)
        if include.certainty == "guessed":
            return f"guessed that {misses.quoted(include)} means {label(window, first)}"
        return f"{misses.quoted(include)} is this file" if first == self.view.file_name() and not target.spot else None

    def _choose(self, window: sublime.Window, include: _core.Include, may_ask: bool) -> str:
        target = include.target
        files = f"{len(target.places):,} {'guesses' if include.certainty == 'guessed' else 'files'}"
        if not may_ask:
            return f"{misses.quoted(include)} was left out: open it by itself to choose among {files}"
        panels.choose_file(window, target.places, target.spot, functools.partial(open_file, window, spot=target.spot))
        return f"{files} for {misses.quoted(include)}"

    def _miss(self, window: sublime.Window, include: _core.Include, may_ask: bool) -> str | None:
        if include.creatable and include.is_quoted and config.get(config.CREATES):
            misses.create(self.view, window, include.creatable)
            return None
        if include.target.places and may_ask:
            misses.offer_namesakes(self.view, window, include)
        else:
            misses.offer_to_create(self.view, window, include)
        return misses.describe(include)


class FerriteCreateIncludeCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit) -> None:
        def create(window: sublime.Window, findings: _core.IncludeFindings) -> None:
            paths = [include.creatable for include in findings.includes if include.creatable]
            if not paths:
                window.status_message("Open-Include: the caret is on no path of a missing file")
            for path in paths:
                misses.create(self.view, window, path)

        _search(self.view, create)
