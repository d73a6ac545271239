"""Putting a file or an address before the user."""

from __future__ import annotations

import os

import sublime

from ... import _core
from ...editor import jobs, launch, layout, navigation, replies
from . import config


def open_file(window: sublime.Window, path: str, spot: _core.Spot | None = None) -> None:
    if os.path.exists(path) and not _core.is_for_editor(path):
        launch.open_with_system(path)
        return
    if config.get(config.IN_SECOND_COLUMN):
        layout.move(window, window.open_file(path), 1)
    navigation.open_at(window, path, spot)


def open_address(view: sublime.View, window: sublime.Window, url: str) -> None:
    in_browser = config.get(config.IN_BROWSER) or view.settings().get(config.IN_BROWSER.key) is True

    def show(reply: _core.Fetched) -> None:
        if reply.kind == "binary":
            launch.open_url(url)
            return
        fetched = replies.new_view(window, url, reply.kind, reply.text)
        if config.get(config.IN_SECOND_COLUMN):
            layout.move(window, fetched, 1)

    if in_browser or not _core.is_for_editor(url):
        launch.open_url(url)
    else:
        jobs.start(
            "Open-Include: fetching",
            lambda task: _core.fetch(url, task),
            show,
            failed=lambda reason: window.status_message(f"Open-Include: {reason}"),
        )


def label(window: sublime.Window, path: str) -> str:
    return _core.copied_path("relative path", path, window.folders()) or path
