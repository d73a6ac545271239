"""Saving and closing response tabs."""

from __future__ import annotations

import sublime
import sublime_plugin

from ... import _core
from ...editor import jobs

IS_RESPONSE = "ferrite_rester_response"
GROUP = "ferrite_rester_group"

by_buffer: dict[int, _core.HttpReply] = {}
"""For saving."""
streams: dict[int, object] = {}
"""By buffer, the key of the job that is still writing to it."""


class FerriteSaveResponseCommand(sublime_plugin.TextCommand):
    def is_enabled(self, path: str | None = None) -> bool:
        return self.view.buffer_id() in by_buffer

    def run(self, edit: sublime.Edit, path: str | None = None) -> None:
        reply = by_buffer[self.view.buffer_id()]

        def save(chosen: str | None) -> None:
            if chosen:
                jobs.start(
                    "RESTer: saving",
                    lambda _: reply.save(chosen),
                    lambda _: sublime.status_message(f"RESTer: saved {chosen}"),
                )

        if path:
            save(path)
        else:
            sublime.save_dialog(save)


class FerriteResponseListener(sublime_plugin.EventListener):
    def on_pre_close(self, view: sublime.View) -> None:
        if not view.clones():
            by_buffer.pop(view.buffer_id(), None)
            if view.buffer_id() in streams:
                jobs.cancel(streams.pop(view.buffer_id()))
        window, group = view.window(), view.settings().get(GROUP)

        def close_if_empty(window: sublime.Window, group: int) -> None:
            if 0 < group < window.num_groups() and not window.sheets_in_group(group):
                window.run_command("close_pane", {"group": group})

        if window is not None and isinstance(group, int):
            sublime.set_timeout(lambda: close_if_empty(window, group))


PLUGINS = [FerriteResponseListener, FerriteSaveResponseCommand]
