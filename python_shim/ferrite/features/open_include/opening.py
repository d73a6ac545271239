"""Opening, fetching or creating what the core has found."""

from __future__ import annotations

import functools
import os
from typing import Callable

import sublime
import sublime_plugin

from ... import _core
from ...editor import index, jobs, launch, layout, navigation, panels, project, replies
from . import config

_POPUP_WIDTH = 720


def open_file(window: sublime.Window, path: str, spot: _core.Spot | None = None) -> None:
    if os.path.exists(path) and not _core.is_for_editor(path):
        launch.open_with_system(path)
        return
    if config.get(config.IN_SECOND_COLUMN):
        layout.move(window, window.open_file(path), 1)
    navigation.open_at(window, path, spot)


def _search(view: sublime.View, then: Callable[[sublime.Window, list[_core.Include], list[str]], None]) -> None:
    window = view.window() or sublime.active_window()
    workspace, document, settings = index.workspace(), index.document(view), config.for_core()
    folders = list(
        dict.fromkeys(os.path.dirname(path) for other in window.views() for path in [other.file_name()] if path)
    )
    jobs.start(
        "Open-Include: looking",
        lambda task: _core.find_includes(workspace, document(), settings, folders, task),
        lambda found: then(window, *found),
        key=__name__,
    )


def _create(view: sublime.View, window: sublime.Window, path: str) -> None:
    """Only its folders: saving the buffer makes the file."""
    is_near = _core.path_inside(os.path.dirname(view.file_name() or path), path) is not None
    if (
        is_near
        or project.folder_of(window, path)
        or sublime.ok_cancel_dialog(f"Create this outside the project?\n\n{path}", "Create")
    ):
        jobs.start(
            "Open-Include: creating",
            lambda _: _core.create_path(os.path.dirname(path), True),
            lambda _: open_file(window, path),
        )


class OpenIncludeCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit) -> None:
        _search(self.view, self._open_all)

    def _open_all(self, window: sublime.Window, targets: list[_core.Include], tried: list[str]) -> None:
        if not targets:
            window.status_message("Open-Include: the selection names no file")
        for include in targets:
            target = include.target
            if target.kind == "file":
                paths = target.places if len(targets) == 1 else target.places[:1]
                panels.choose_file(window, paths, target.spot, functools.partial(open_file, window, spot=target.spot))
            elif target.kind == "folder":
                launch.reveal(window, target.places[0])
            elif target.places:
                self._open_address(window, target.places[0])
            elif include.creatable and include.is_quoted and config.get(config.CREATES):
                _create(self.view, window, include.creatable)
            else:
                self._report_miss(window, include, tried)

    def _open_address(self, window: sublime.Window, url: str) -> None:
        in_browser = config.get(config.IN_BROWSER) or self.view.settings().get(config.IN_BROWSER.key) is True

        def show(reply: _core.HttpReply) -> None:
            if reply.kind == "binary":
                launch.open_url(url)
                return
            view = replies.new_view(window, url, reply.kind, reply.take_text())
            if config.get(config.IN_SECOND_COLUMN):
                layout.move(window, view, 1)

        if in_browser or not _core.is_for_editor(url):
            launch.open_url(url)
        else:
            jobs.start(
                "Open-Include: fetching",
                lambda task: _core.fetch(url, task),
                show,
                failed=lambda reason: window.status_message(f"Open-Include: {reason}"),
            )

    def _report_miss(self, window: sublime.Window, include: _core.Include, tried: list[str]) -> None:
        target = include.target
        window.status_message(
            f'Open-Include: "{target.text[:200]}" was not found'
            if target.text
            else "Open-Include: there is no path here"
        )
        if include.creatable and self.view.is_valid():
            places = tried + (
                [] if config.get(config.IS_STRICT) else ["the folders of open files", "anywhere in the project"]
            )
            link = f'<a href="create">Create {_core.escape_html(include.creatable)}</a>'
            html = f"{link}<p>It is not in:<br>{'<br>'.join(map(_core.escape_html, places))}</p>"
            self.view.show_popup(
                html, max_width=_POPUP_WIDTH, on_navigate=lambda _: _create(self.view, window, str(include.creatable))
            )


class FerriteCreateIncludeCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit) -> None:
        def create(window: sublime.Window, targets: list[_core.Include], _: list[str]) -> None:
            paths = [target.creatable for target in targets if target.creatable]
            if not paths:
                window.status_message("Open-Include: the caret is on no path of a missing file")
            for path in paths:
                _create(self.view, window, path)

        _search(self.view, create)
