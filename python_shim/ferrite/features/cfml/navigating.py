"""Definitions, views, tags and dot paths, and the commands about the package itself."""

from __future__ import annotations

import os
from typing import Any

import sublime
import sublime_plugin

from ... import _core, package
from ...editor import edits, jobs, panels
from ...editor.languages import asking, going, lists
from ...editor.settings import defaults_name
from . import request, settings
from .request import CfmlCommand


class CfmlGotoFileCommand(CfmlCommand):
    def run(self, edit: sublime.Edit, event: dict[str, Any] | None = None) -> None:
        going.to_definition(self.view, request.LANGUAGE, asking.point_of(self.view, event))

    def want_event(self) -> bool:
        return True


class CfmlToggleControllerViewCommand(CfmlCommand):
    def run(self, edit: sublime.Edit) -> None:
        self.ask(_core.CfmlQuery.counterpart, self._open)

    def _open(self, found: _core.CfmlCounterpart) -> None:
        window, missing = self.view.window(), found.missing
        if found.place:
            lists.go(self.view, found.place)
        elif window and sublime.ok_cancel_dialog(f"{missing} does not exist. Create it?", "Create"):
            try:
                os.makedirs(os.path.dirname(missing), exist_ok=True)
                open(missing, "ab").close()
            except OSError as error:
                sublime.error_message(f"Could not create {missing}: {error}")
            else:
                window.open_file(missing)


class FerriteCfmlMatchingTagCommand(CfmlCommand):
    def run(self, edit: sublime.Edit) -> None:
        def select(span: _core.Span) -> None:
            edits.select(self.view, [(span.a, span.a)])
            self.view.show(span.a)

        self.ask(_core.CfmlQuery.matching_tag, select)


def _copy_dot_path(window: sublime.Window, path: str) -> None:
    def copy(name: str) -> None:
        sublime.set_clipboard(name)
        request.say(f"copied {name}")

    def choose(names: list[str]) -> None:
        if len(names) > 1:
            panels.choose_name(window, names, copy)
        elif names:
            copy(names[0])
        else:
            request.say("this file is under no mapping and in no folder of the project")

    query = request.query_about(window, path)
    jobs.start("CFML: working", lambda task: query(task).dot_paths(), choose)


def _is_component(path: str | None) -> bool:
    return (path or "").lower().endswith(".cfc")


class CfmlCfcDottedPathCommand(sublime_plugin.TextCommand):
    def is_visible(self) -> bool:
        return _is_component(self.view.file_name())

    def is_enabled(self) -> bool:
        return self.is_visible()

    def run(self, edit: sublime.Edit) -> None:
        _copy_dot_path(self.view.window() or sublime.active_window(), self.view.file_name() or "")


class CfmlSidebarCfcDottedPathCommand(sublime_plugin.WindowCommand):
    def is_visible(self, files: list[str] | None = None) -> bool:
        return files is not None and len(files) == 1 and _is_component(files[0])

    def run(self, files: list[str]) -> None:
        for path in files[:1]:
            _copy_dot_path(self.window, path)


class CfmlIndexProjectCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        query = request.query_about(self.window, "untitled")
        request.provide_built_ins(retries=True)
        jobs.start("CFML: indexing", lambda task: query(task).reindex(), request.say, key=(__name__, self.window.id()))


class CfmlEditSettingsCommand(sublime_plugin.WindowCommand):
    def run(self, file: str, default: str = "") -> None:
        """The original's paths work too: only the file's name counts."""
        name = file.rpartition("/")[2]
        shipped = name
        if name.endswith("mousemap"):
            shipped = name.replace(" ($platform)", "")
        elif name in (settings.FILE.name, settings.FORMAT_FILE.name):
            shipped = defaults_name(name)
        args = {"base_file": f"${{packages}}/{package.NAME}/cfml/{shipped}", "user_file": f"${{packages}}/User/{name}"}
        self.window.run_command("edit_settings", {**args, "default": default})
