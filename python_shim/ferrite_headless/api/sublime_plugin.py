"""The `sublime_plugin` module."""

from __future__ import annotations

import functools
import re
from typing import Any

from . import sublime

_VIEW_EVENTS = [
    "new",
    "clone",
    "load",
    "revert",
    "reload",
    "pre_save",
    "post_save",
    "modified",
    "selection_modified",
    "activated",
    "deactivated",
]
_OTHER_EVENTS = [
    "init",
    "pre_close",
    "close",
    "query_context",
    "query_completions",
    "hover",
    "text_command",
    "window_command",
    "post_text_command",
    "post_window_command",
    "new_window",
    "pre_close_window",
    "load_project",
    "load_project_async",
    "exit",
]

all_callbacks: dict[str, list[Any]] = {
    f"on_{event}": [] for event in (*_VIEW_EVENTS, *(f"{event}_async" for event in _VIEW_EVENTS), *_OTHER_EVENTS)
}
"""The listeners of each event. Some packages add to these lists themselves."""


@functools.lru_cache(maxsize=None)
def _command_name(spelled: str) -> str:
    """Remembered, since each new view asks for the name of every text command."""
    name = spelled[0].lower() + re.sub(r"(?<![A-Z])[A-Z]", lambda match: f"_{match[0].lower()}", spelled[1:])
    return re.sub(r"_command$", "", name)


class Command:
    def name(self) -> str:
        """A capital becomes `_` and a small letter, unless it follows another capital; the first is only made small."""
        return _command_name(type(self).__name__)

    def is_enabled(self) -> bool:
        return True

    def is_visible(self) -> bool:
        return True

    def is_checked(self) -> bool:
        return False

    def description(self) -> str | None:
        return ""

    def want_event(self) -> bool:
        return False


class ApplicationCommand(Command):
    pass


class WindowCommand(Command):
    def __init__(self, window: sublime.Window) -> None:
        self.window = window


class TextCommand(Command):
    def __init__(self, view: sublime.View) -> None:
        self.view = view


class EventListener:
    pass


class ViewEventListener:
    def __init__(self, view: sublime.View) -> None:
        self.view = view

    @classmethod
    def is_applicable(cls, settings: sublime.Settings) -> bool:
        return True

    @classmethod
    def applies_to_primary_view_only(cls) -> bool:
        return True
