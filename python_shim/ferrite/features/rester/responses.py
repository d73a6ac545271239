"""Response tabs."""

from __future__ import annotations

import sublime
import sublime_plugin

from ... import _core
from ...editor import edits, jobs, layout, replies
from . import config as settings
from .config import Config

IS_RESPONSE = "ferrite_rester_response"
_GROUP = "ferrite_rester_group"
_MOST_GROUPS = 9

_replies: dict[int, _core.HttpReply] = {}
"""By view, for saving."""


def show(window: sublime.Window, request_view: sublime.View, reply: _core.HttpReply, text: str, config: Config) -> None:
    group = config.get(settings.GROUP)
    view = replies.new_view(
        window, reply.title, "http" if reply.head else reply.kind, reply.head, text, mark=IS_RESPONSE
    )
    view.set_scratch(config.get(settings.IS_SCRATCH))
    _replies[view.id()] = reply
    if group is not None and 0 <= group < _MOST_GROUPS:
        view.settings().set(_GROUP, group)
        layout.move(window, view, group)
        for other in window.views_in_group(group) if config.get(settings.CLEANS_GROUP) else []:
            # One that has been saved is the user's file now.
            if other != view and other.settings().get(IS_RESPONSE) and other.file_name() is None:
                other.set_scratch(True)
                other.close()
    for name, args in config.commands(settings.RESPONSE_COMMANDS):
        view.sel().clear()
        view.sel().add(sublime.Region(len(reply.head), view.size()))
        view.run_command(name, args)
    edits.select(view, [(0, 0)])
    if config.get(settings.KEEPS_FOCUS):
        window.focus_view(request_view)


class FerriteSaveResponseCommand(sublime_plugin.TextCommand):
    def is_enabled(self, path: str | None = None) -> bool:
        return self.view.id() in _replies

    def run(self, edit: sublime.Edit, path: str | None = None) -> None:
        reply = _replies[self.view.id()]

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
        _replies.pop(view.id(), None)
        window, group = view.window(), view.settings().get(_GROUP)

        def close_if_empty(window: sublime.Window, group: int) -> None:
            if 0 < group < window.num_groups() and not window.sheets_in_group(group):
                window.run_command("close_pane", {"group": group})

        if window is not None and isinstance(group, int):
            sublime.set_timeout(lambda: close_if_empty(window, group))


PLUGINS = [FerriteResponseListener, FerriteSaveResponseCommand]
