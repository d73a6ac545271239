"""The settings of lists.

All are view settings: PlainTasks.sublime-settings reaches a view as its syntax's settings file.
"""

from __future__ import annotations

from typing import TypeVar, cast

import sublime
import sublime_plugin

from ... import _core, package
from ...editor.settings import checked
from .listener import is_list

T = TypeVar("T")

SETTINGS_FILE = "PlainTasks.sublime-settings"
SYNTAX = f"Packages/{package.NAME}/plain-tasks/PlainTasks.sublime-syntax"

# What the core reads. It has the defaults.
_TEXTS = """
    open_tasks_bullet done_tasks_bullet cancelled_tasks_bullet tasks_bullet_space date_format before_date_space
    archive_name archive_org_filemask due_remain_format due_overdue_format stats_format bar_full bar_empty
"""
_SWITCHES = """
    translate_tabs_to_spaces taskpaper_compatible header_to_task done_tag done_date decimal_minutes project_tag
    new_on_top archive_as_tree stats_ignore_archive
"""
_SHAPES: dict[str, object] = {
    **dict.fromkeys(_TEXTS.split(), str),
    **dict.fromkeys(_SWITCHES.split(), bool),
    "before_tasks_bullet_margin": range(256),
    "tab_size": range(1, 256),
    "highlight_due_soon": float,
}


def reader(settings: sublime.Settings) -> _core.TaskLists:
    values = {key: checked(settings.get(key), shape, key, SETTINGS_FILE) for key, shape in _SHAPES.items()}
    return _core.TaskLists({key: value for key, value in values.items() if value is not None})


def option(view: sublime.View, key: str, default: T, shape: object = None) -> T:
    value = checked(view.settings().get(key), shape or type(default), key, SETTINGS_FILE)
    return default if value is None else cast(T, value)


def line_at(view: sublime.View, point: int) -> tuple[str, int]:
    """A point's line, and its column there."""
    line = view.line(point)
    return view.substr(line), point - line.begin()


def place_at(view: sublime.View, point: int) -> str:
    return reader(view.settings()).place(*line_at(view, point))


def caret(view: sublime.View) -> int:
    return view.sel()[0].b if len(view.sel()) else 0


class ListCommand(sublime_plugin.TextCommand):
    def is_enabled(self) -> bool:
        return is_list(self.view.settings())

    def is_visible(self) -> bool:
        return is_list(self.view.settings())

    @property
    def reader(self) -> _core.TaskLists:
        return reader(self.view.settings())

    @property
    def window(self) -> sublime.Window:
        return self.view.window() or sublime.active_window()
