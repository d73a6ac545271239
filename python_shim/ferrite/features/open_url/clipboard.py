"""Copying and pasting paths and links."""

from __future__ import annotations

import os

import sublime
import sublime_plugin

from ... import _core
from ...editor import edits, index, jobs, launch
from . import config as settings
from .config import Config

# A link needs only a line's first words.
_LINE_REACH = 2000


def _copy(text: str) -> None:
    sublime.set_clipboard(text)
    sublime.status_message(f"Copied: {text}")


def _copy_path(config: Config, suffix: str) -> None:
    path, transform, label = config.view.file_name(), config.get(settings.TRANSFORM), '"copy_path_transform"'
    if path is None:
        sublime.status_message("Open URL: this view has no file")
    elif not transform:
        _copy(path + suffix)
    elif config.allows(transform, settings.TRANSFORM):
        recipe = launch.recipe(transform, "{path}", appends=False)
        jobs.start(
            f"Open URL: running {label}",
            lambda task: launch.output_of(label, recipe, path, task) + suffix,
            _copy,
            key=__name__,
        )


class SelectUrlCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit, url: str | None = None) -> None:
        view, workspace, document, options = (
            self.view,
            index.workspace(),
            index.document(self.view),
            Config(self.view).for_core(),
        )

        def select(spans: list[_core.Span]) -> None:
            edits.select(view, spans)
            text = "\n".join(view.substr(sublime.Region(*span)).strip() for span in spans)
            if text.strip():
                _copy(text)
            else:
                sublime.status_message("Open URL: there is nothing to select here")

        jobs.start(
            "Open URL: looking",
            lambda task: _core.target_spans(workspace, document(), options, task),
            select,
            view=view,
        )


class CopyDeepLinkCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit) -> None:
        view, config = self.view, Config(self.view)
        region = view.sel()[0] if len(view.sel()) else sublime.Region(0)
        line = view.line(region.begin())
        start = view.substr(sublime.Region(line.begin(), min(line.end(), line.begin() + _LINE_REACH)))
        number = view.rowcol(region.begin())[0] + 1
        _copy_path(config, _core.deep_link(number, start, view.substr(region), config.get(settings.LINES_ONLY)))


class CopyTransformedPathCommand(sublime_plugin.TextCommand):
    def is_visible(self) -> bool:
        return bool(Config(self.view).get(settings.TRANSFORM))

    def run(self, edit: sublime.Edit) -> None:
        if self.is_visible():
            _copy_path(Config(self.view), "")
        else:
            sublime.status_message('Open URL: "copy_path_transform" is not set')


class PasteRelativePathCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit) -> None:
        view, config, path = self.view, Config(self.view), self.view.file_name()
        syntax = view.syntax()
        in_backticks = syntax is not None and "markdown" in syntax.scope and config.get(settings.BACKTICKS)
        text = _core.shortest_path(
            sublime.get_clipboard(), path and os.path.dirname(path), in_backticks, config.get(settings.LINES_ONLY)
        )
        changes, carets, shift = [], [], 0
        for region in view.sel() if text else []:
            changes.append((region.begin(), region.end(), text))
            shift += len(text) - len(region)
            carets.append((region.end() + shift,) * 2)
        edits.apply(view, changes, carets)
