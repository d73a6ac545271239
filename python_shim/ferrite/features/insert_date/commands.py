"""The commands. Each takes `format`, `tz_in`, `tz_out`, `shift`, `locale` and `when`."""

from __future__ import annotations

from typing import Any

import sublime
import sublime_plugin

from ...editor import panels
from . import dates, prompts


def _ask_format(view: sublime.View, arguments: dates.Arguments, *, asks_zone: bool) -> None:
    def on_format(typed: str) -> None:
        def on_zone(zone: str | None) -> None:
            dates.insert_as_command(view, arguments, {"format": typed, "tz_out": zone})
            prompts.resume_saving(view)

        if asks_zone:
            prompts.pause_saving(view)
            prompts.ask_zone(view.window() or sublime.active_window(), dates.TZ_IN.get(), on_zone)
        else:
            on_zone(None)

    initial = str(arguments.get("format") or dates.FORMAT.get())
    prompts.ask_text(
        view, "Date format:", initial, lambda typed: dates.preview(arguments, {"format": typed}), on_format
    )


class InsertDateCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit, prompt: bool = False, **arguments: Any) -> None:
        if prompt:
            _ask_format(self.view, arguments, asks_zone=False)
        else:
            dates.insert(self.view, arguments)


class InsertDatePromptCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit, **arguments: Any) -> None:
        _ask_format(self.view, arguments, asks_zone=not arguments.get("tz_out"))


class FerriteInsertAnyDateCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit, **arguments: Any) -> None:
        prompts.ask_text(
            self.view,
            "Date (such as +3d, fri or 2024-03-01):",
            "",
            lambda typed: dates.preview(arguments, {"when": typed}),
            lambda typed: dates.insert_as_command(self.view, arguments, {"when": typed}),
        )


class InsertDatePanelCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit, **arguments: Any) -> None:
        view, entries = self.view, dates.panel_entries()
        if not entries:
            sublime.status_message('InsertDate: "prompt_config" and "user_prompt_config" are empty')
            return

        def on_pick(index: int) -> None:
            dates.insert_as_command(view, entries[index], arguments)
            prompts.resume_saving(view)

        items = [
            panels.plain_item(str(entry.get("name", "(no name)")), dates.preview(entry, arguments)) for entry in entries
        ]
        prompts.pause_saving(view)
        panels.choose(
            view.window() or sublime.active_window(), items, on_pick, on_cancel=lambda: prompts.resume_saving(view)
        )


class InsertDateSelectTimezoneCommand(sublime_plugin.ApplicationCommand):
    def run(self) -> None:
        def on_zone(zone: str | None) -> None:
            if zone:
                dates.FILE.save("tz_in", zone)

        prompts.ask_zone(sublime.active_window(), dates.TZ_IN.get(), on_zone)
