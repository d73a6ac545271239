"""The same file under another root."""

from __future__ import annotations

import sublime
import sublime_plugin

from ... import _core
from ...editor import jobs, panels
from . import config
from .showing import open_file


def _environments() -> list[_core.Environment]:
    entries = config.get(config.ENVIRONMENTS)
    return [
        {"name": name, "roots": [roots] if isinstance(roots, str) else roots}
        for entry in entries
        for name, roots in entry.items()
    ]


def claims(view: sublime.View) -> bool:
    """Elsewhere the key is Goto Usage's."""
    path, environments = view.file_name(), _environments()
    return bool(path and environments and _core.environment_of(environments, path))


class OpenFileFromEnvCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit) -> None:
        path, window, environments = self.view.file_name(), self.view.window(), _environments()
        if path is None or window is None or not claims(self.view):
            sublime.status_message('Open-Include: this file is under no root of the "environment" setting')
            return
        opened = None if config.get(config.EXPAND_ALIAS) else [view.file_name() or "" for view in window.views()]

        def show(twins: list[_core.EnvironmentTwin]) -> None:
            if twins:
                items = [panels.plain_item(twin.name, twin.path) for twin in twins]
                panels.choose(window, items, lambda row: open_file(window, twins[row].path))
            else:
                window.status_message("Open-Include: no other environment has this file")

        jobs.start("Open-Include: looking", lambda _: _core.environment_twins(environments, path, opened), show)
