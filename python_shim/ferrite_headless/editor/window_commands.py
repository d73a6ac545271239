"""The editor's own window and application commands."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, Callable

from ..api import sublime
from . import app, results, values

if TYPE_CHECKING:
    from .frame import Frame


def _close(frame: Frame) -> None:
    if frame.active_sheet:
        sublime.Sheet(frame.active_sheet.id).close()


def _clone_file(frame: Frame, **_: Any) -> None:
    if frame.active:
        frame.clone(frame.active)


def _save_all(frame: Frame) -> None:
    for tab in frame.tabs:
        if tab.document.is_dirty:
            tab.view.run_command("save")


def _open_file(frame: Frame, file: str, contents: str = "", encoded_position: bool = False) -> None:
    path = values.expand(file, frame.variables())
    tab = frame.open_file(path, int(encoded_position))
    resource = "Packages/" + path[len(app().packages.unpacked) + 1 :].replace(os.sep, "/")
    if os.path.exists(tab.path or "") or tab.buffer.text:
        return
    if path.startswith(app().packages.unpacked) and resource in app().packages.resources:
        tab.document.show(app().packages.read(resource))
        tab.document.is_read_only = tab.document.is_scratch = True
    elif contents:
        tab.view.run_command("insert_snippet", {"contents": contents})


def _edit_settings(base_file: str, user_file: str | None = None, default: str = "") -> None:
    """Both files open in the present window, where the editor would open a new one."""
    frame = app().frame
    _open_file(frame, base_file)
    if frame.active and not (frame.active.document.is_loading or frame.active.buffer.text):
        raise FileNotFoundError(f'The settings file "{base_file}" could not be opened')
    _open_file(frame, user_file or "${packages}/User/" + base_file.rpartition("/")[2], default)


def _show_panel(frame: Frame, panel: str, toggle: bool = False, where: str = "") -> None:
    name = panel[len("output.") :] if panel.startswith("output.") else None
    frame.close_input_panel(accepts=False)
    frame.shown_output = name if name in frame.output_panels and not (toggle and name == frame.shown_output) else None


def _hide_panel(frame: Frame, panel: str | None = None, cancel: bool = False) -> None:
    if panel in (None, frame.window.active_panel()):
        frame.shown_output = None
        frame.close_input_panel(accepts=False)


def _goto_definition(frame: Frame, symbol: str | None = None, **_: Any) -> None:
    """There is no symbol index here, so this answers as the editor does when its index lacks the name."""
    if symbol is None and frame.active and frame.active.buffer.selection:
        symbol = frame.active.view.substr(frame.active.view.word(frame.active.buffer.selection[0][1]))
    frame.status_message = f"Unable to find {symbol}"


def _chain(frame: Frame, commands: list[Any]) -> None:
    for entry in commands:
        frame.window.run_command(*((entry["command"], entry.get("args")) if isinstance(entry, dict) else entry))


def _open_dir(frame: Frame, dir: str, file: str = "") -> None:
    folder = values.expand(dir, frame.variables())
    app().launcher.record(os.path.join(folder, file) if file else folder)


def _close_pane(frame: Frame, group: int | None = None) -> None:
    """The others become columns of one width."""
    closed, count = frame.active_group if group is None else group, len(frame.layout["cells"]) - 1
    if count:
        for sheet in frame.sheets:
            sheet.group -= sheet.group >= max(closed, 1)
        frame.active_group -= frame.active_group >= max(closed, 1)
        _set_columns(frame, count)


def _new_pane(frame: Frame, move: bool = True) -> None:
    count, tab = len(frame.layout["cells"]) + 1, frame.active
    _set_columns(frame, count)
    if move and tab:
        frame.move(tab, count - 1, 0)
    frame.active_group = count - 1


def _set_columns(frame: Frame, count: int) -> None:
    cells = [[column, 0, column + 1, 1] for column in range(count)]
    frame.set_layout({"cols": [edge / count for edge in range(count + 1)], "rows": [0.0, 1.0], "cells": cells})


def _show_overlay(frame: Frame, overlay: str, text: str = "") -> None:
    """The palette, with the entries whose captions contain the text."""
    from . import commands

    if overlay != "command_palette":
        raise NotImplementedError(f"the headless editor has no overlay {overlay}")
    entries = commands.palette(frame, lambda caption: text.lower() in caption.lower())

    def run(index: int) -> None:
        if index >= 0:
            commands.run_anywhere(frame, entries[index]["command"], entries[index].get("args"))

    frame.show_quick_panel([(entry["caption"], "", None) for entry in entries], run, None, 0)


def _select(frame: Frame) -> None:
    if frame.quick_panel:
        frame.close_quick_panel(frame.quick_panel.index)


def _rename_path(frame: Frame, paths: list[str]) -> None:
    folder, name = os.path.split(paths[0])

    def rename(new_name: str) -> None:
        new, tab = os.path.join(folder, new_name), frame.find_file(paths[0])
        if os.path.exists(new):
            frame.status_message = "Unable to rename: File already exists"
            return
        os.rename(paths[0], new)
        if tab:
            tab.view.retarget(new)

    frame.show_input_panel(name, rename, None, None)


def _side_bar(frame: Frame) -> None:
    """There is no side bar to change."""


WINDOW: dict[str, Callable[..., object]] = {
    "chain": _chain,
    "clone_file": _clone_file,
    "close": _close,
    "close_file": _close,
    "close_pane": _close_pane,
    "close_window": lambda frame: app().close_frame(frame),
    "goto_definition": _goto_definition,
    "goto_reference": _goto_definition,
    "hide_overlay": lambda frame: frame.close_quick_panel(-1),
    "hide_panel": _hide_panel,
    "new_file": lambda frame: frame.new_file(),
    "new_pane": _new_pane,
    "next_result": lambda frame: results.step(frame, 1),
    "open_dir": _open_dir,
    "open_file": _open_file,
    "prev_result": lambda frame: results.step(frame, -1),
    "refresh_folder_list": _side_bar,
    "rename_path": _rename_path,
    "reveal_in_side_bar": _side_bar,
    "save_all": _save_all,
    "select": _select,
    "set_layout": lambda frame, **layout: frame.set_layout(layout),
    "show_overlay": _show_overlay,
    "show_panel": _show_panel,
}
APPLICATION: dict[str, Callable[..., object]] = {
    "edit_settings": _edit_settings,
    "new_window": lambda: app().new_frame(),
    "open_url": lambda url: app().launcher.record(url),
}
