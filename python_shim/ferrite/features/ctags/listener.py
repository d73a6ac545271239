"""Passes the editor's events to the parts of CTags, which are imported when they are first needed."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sublime
import sublime_plugin

from ...editor import deferred

if TYPE_CHECKING:
    from sublime_types import CommandArgs

    from . import completions, following, history
else:
    completions, following, history = deferred.modules(__package__, "completions following history")


class FerriteTagListener(sublime_plugin.EventListener):
    def on_query_completions(
        self, view: sublime.View, prefix: str, locations: list[int]
    ) -> sublime.CompletionList | None:
        return completions.complete(view, prefix, locations[0])

    def on_activated(self, view: sublime.View) -> None:
        # This also comes when the editor gets the focus back, as after a pull in a terminal.
        if view.file_name():
            following.catch_up_if_rested(view)

    def on_post_save(self, view: sublime.View) -> None:
        following.catch_up_with(view)

    def on_modified(self, view: sublime.View) -> None:
        # The edit was made in the active view, which may be a clone of the one that is named.
        active = sublime.active_window().active_view()
        if active is not None and active.buffer_id() == view.buffer_id() and not view.is_loading():
            history.note_edit(active)

    def on_pre_close_window(self, window: sublime.Window) -> None:
        for module in filter(deferred.is_imported, (following, history)):
            module.forget(window)

    # `jump_back` is the editor's own command now, and takes no `to`. Which kind it is differs between builds.

    def on_text_command(
        self, view: sublime.View, command_name: str, args: CommandArgs
    ) -> tuple[str, CommandArgs] | None:
        return _rewrite(command_name, args)

    def on_window_command(
        self, window: sublime.Window, command_name: str, args: CommandArgs
    ) -> tuple[str, CommandArgs] | None:
        return _rewrite(command_name, args)


def _rewrite(command_name: str, args: CommandArgs) -> tuple[str, CommandArgs] | None:
    if command_name == "jump_back" and args and args.get("to") == "last_modification":
        return "ferrite_jump_to_last_edit", {}
    return None
