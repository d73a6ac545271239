"""Formatting, injected properties and doc comments."""

from __future__ import annotations

import time
from typing import Any

import sublime

from ... import _core
from ...editor import edits, messages, panels
from . import request, settings
from .request import CfmlCommand


def _indentation(view: sublime.View) -> tuple[int, bool]:
    """The size of a level, and whether it is a tab."""
    size = view.settings().get("tab_size")
    return size if isinstance(size, int) and size > 0 else 4, not view.settings().get("translate_tabs_to_spaces")


class CfmlFormatCommand(CfmlCommand):
    def run(self, edit: sublime.Edit, current_method: bool = True, settings: dict[str, Any] | None = None) -> None:
        options, started = _format_options(self.view, current_method, settings or {}), time.perf_counter()

        def apply(change: _core.CfmlChange) -> None:
            if change.edits:
                edits.apply(self.view, change.edits, change.selection)
            if change.line_endings and change.line_endings != self.view.line_endings():
                self.view.set_line_endings(change.line_endings)
            request.say(change.note or ("formatted" if change.edits else "nothing needed formatting"))
            if {**options["defaults"], **options["overrides"]}.get("log_command_times"):
                messages.log(f"CFML: formatting took {(time.perf_counter() - started) * 1000:.0f} ms")

        request.provide_built_ins()
        self.ask(lambda query: query.format(options), apply)


def _format_options(view: sublime.View, current_method: bool, own: dict[str, Any]) -> _core.CfmlFormat:
    tab_size, uses_tabs = _indentation(view)
    return {
        "selections": edits.selection_of(view),
        "current_method": bool(current_method),
        "overrides": {**settings.of_project(view.window(), settings.PROJECT_FORMAT), **own},
        "defaults": settings.FORMAT_FILE.with_defaults(),
        "tab_size": tab_size,
        "uses_tabs": uses_tabs,
    }


class CfmlDiPropertyCommand(CfmlCommand):
    def run(self, edit: sublime.Edit, property_name: str | None = None) -> None:
        if property_name:
            self._inject(property_name)
        else:
            self.ask(_core.CfmlQuery.names_to_inject, self._choose)

    def _choose(self, found: _core.CfmlInjectable) -> None:
        window = self.view.window()
        if found.at_caret:
            self._inject(found.at_caret)
        elif window and found.names:
            panels.choose_name(window, found.names, self._inject)
        else:
            request.say("the project has no components")

    def _inject(self, name: str) -> None:
        options, (size, uses_tabs) = settings.di_property(self.view.window()), _indentation(self.view)
        templates = [str(options.get(key)) for key in ("script_template", "tag_template")]
        self.ask(
            lambda query: query.inject(
                name, templates, bool(options.get("sort_properties")), "\t" if uses_tabs else " " * size
            ),
            lambda change: edits.apply(self.view, change.edits),
        )


class FerriteCfmlDocCommentCommand(CfmlCommand):
    def run(self, edit: sublime.Edit) -> None:
        self.ask(_core.CfmlQuery.doc_comment, lambda change: edits.apply(self.view, change.edits, change.selection))
