"""Panels that ask for part of a date."""

from __future__ import annotations

from typing import Callable

import sublime

from ... import _core
from ...editor import edits, panels

_SAVES = "save_on_focus_lost"
_PREVIEW_STATUS = "ferrite_insert_date"
# Set on the view beside the pause, because an input panel that is replaced never calls back.
_PAUSED = "ferrite_insert_date_paused_saving"


def pause_saving(view: sublime.View) -> None:
    """Opening a panel would save the view, and saving can trim the space before the caret."""
    if view.settings().get(_SAVES):
        view.settings().update({_SAVES: False, _PAUSED: True})


def resume_saving(view: sublime.View) -> None:
    settings = view.settings()
    view.erase_status(_PREVIEW_STATUS)
    if settings.get(_PAUSED):
        settings.erase(_PAUSED)
        settings.erase(_SAVES)
        if not settings.get(_SAVES):
            settings.set(_SAVES, True)


def ask_text(
    view: sublime.View, caption: str, initial: str, preview: Callable[[str], str], then: Callable[[str], None]
) -> None:
    """Shows the preview of what is typed in the status bar. An empty answer cancels."""

    def on_change(text: str) -> None:
        view.set_status(_PREVIEW_STATUS, preview(text) if text.strip() else "")

    def on_done(text: str) -> None:
        resume_saving(view)
        if text.strip():
            then(text)

    pause_saving(view)
    window = view.window() or sublime.active_window()
    panel = window.show_input_panel(caption, initial, on_done, on_change, lambda: resume_saving(view))
    edits.select(panel, [(0, len(initial))])


def ask_zone(window: sublime.Window, current: str, then: Callable[[str | None], None]) -> None:
    zones = _core.zone_times()
    panels.choose(
        window,
        [sublime.QuickPanelItem(zone.name, annotation=zone.time) for zone in zones],
        lambda index: then(zones[index].name),
        selected=next((index for index, zone in enumerate(zones) if zone.name.lower() == current.lower()), 0),
        on_cancel=lambda: then(None),
    )
