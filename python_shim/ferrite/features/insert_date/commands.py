"""The commands. Those that write a date take `format`, `tz_in`, `tz_out`, `shift` and `locale`."""

from __future__ import annotations

import functools
from typing import Any, Callable, NamedTuple

import sublime
import sublime_plugin

from ... import _core
from ...editor import panels
from . import dates, editing, prompts


class _Target(NamedTuple):
    """What the answers to a panel or a prompt are for."""

    view: sublime.View
    command: str
    render: Callable[[dates.Arguments], str]

    def preview(self, *layers: dates.Arguments) -> str:
        return dates.text_or_problem(lambda: self.render(dates.merged(*layers)))

    def run(self, *layers: dates.Arguments) -> None:
        """The editor's history then holds the command with its answers, which Repeat can run at any caret."""
        self.view.run_command(self.command, dates.merged(*layers))
        prompts.resume_saving(self.view)


def _inserting(view: sublime.View) -> _Target:
    return _Target(view, "insert_date", dates.render)


def _ask_format(target: _Target, arguments: dates.Arguments, *, asks_zone: bool) -> None:
    view = target.view

    def on_format(typed: str) -> None:
        def on_zone(zone: str | None) -> None:
            target.run(arguments, {"format": typed, "tz_out": zone})

        if asks_zone:
            prompts.pause_saving(view)
            prompts.ask_zone(view.window() or sublime.active_window(), dates.TZ_IN.get(), on_zone)
        else:
            on_zone(None)

    initial = str(arguments.get("format") or dates.FORMAT.get())
    prompts.ask_text(
        view, "Date format:", initial, lambda typed: target.preview(arguments, {"format": typed}), on_format
    )


def _ask_entry(
    target: _Target, entries: list[dates.Arguments], arguments: dates.Arguments, *, offers_other: bool = False
) -> None:
    view = target.view

    def on_pick(index: int) -> None:
        if index < len(entries):
            target.run(entries[index], arguments)
        else:
            _ask_format(target, arguments, asks_zone=not arguments.get("tz_out"))

    items = [panels.plain_item(str(it.get("name", "(no name)")), target.preview(it, arguments)) for it in entries]
    if offers_other:
        items.append(panels.plain_item("Other…", "Type a format, then choose a zone"))
    prompts.pause_saving(view)
    panels.choose(
        view.window() or sublime.active_window(), items, on_pick, on_cancel=lambda: prompts.resume_saving(view)
    )


class InsertDateCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit, prompt: bool = False, **arguments: Any) -> None:
        if prompt:
            _ask_format(_inserting(self.view), arguments, asks_zone=False)
        else:
            editing.insert(self.view, arguments)


class InsertDatePromptCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit, **arguments: Any) -> None:
        _ask_format(_inserting(self.view), arguments, asks_zone=not arguments.get("tz_out"))


class FerriteInsertAnyDateCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit, **arguments: Any) -> None:
        target = _inserting(self.view)
        prompts.ask_text(
            self.view,
            "Date (such as +3d, next fri or 2024-03-01):",
            "",
            lambda typed: target.preview(arguments, {"when": typed}),
            lambda typed: target.run(arguments, {"when": typed}),
        )


class InsertDatePanelCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit, **arguments: Any) -> None:
        entries = dates.panel_entries()
        if entries:
            _ask_entry(_inserting(self.view), entries, arguments)
        else:
            editing.say('"prompt_config" and "user_prompt_config" are empty')


class FerriteStepDateCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit, by: int = 1, unit: str | None = None, locale: str | None = None) -> None:
        editing.step(self.view, by, unit, locale)


class FerriteRewriteDateCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit, **arguments: Any) -> None:
        if arguments.get("format") is not None:
            editing.rewrite(self.view, arguments)
            return
        target = _Target(self.view, "ferrite_rewrite_date", functools.partial(editing.first_rewritten, self.view))
        try:
            target.render(arguments)
        except _core.CoreError as error:
            editing.say(str(error))
            return
        entries = [{**it, "format": it.get("format") or dates.FORMAT.get()} for it in dates.panel_entries()]
        # An entry with a date of its own is no way to write this one.
        _ask_entry(target, [it for it in entries if not it.get("when")], arguments, offers_other=True)


class InsertDateSelectTimezoneCommand(sublime_plugin.ApplicationCommand):
    def run(self) -> None:
        def on_zone(zone: str | None) -> None:
            if zone:
                dates.FILE.save("tz_in", zone)

        prompts.ask_zone(sublime.active_window(), dates.TZ_IN.get(), on_zone)
