"""Opens a response's tab."""

from __future__ import annotations

import sublime

from ... import _core
from ...editor import edits, layout, replies
from . import config as settings
from . import responses
from .config import Config

_MOST_GROUPS = 9


def show(window: sublime.Window, request_view: sublime.View, reply: _core.HttpReply, text: str, config: Config) -> None:
    group = config.get(settings.GROUP)
    view = replies.new_view(
        window, reply.title, "http" if reply.head else reply.kind, reply.head, text, mark=responses.IS_RESPONSE
    )
    view.set_scratch(config.get(settings.IS_SCRATCH))
    responses.by_buffer[view.buffer_id()] = reply
    if group is not None and 0 <= group < _MOST_GROUPS:
        view.settings().set(responses.GROUP, group)
        layout.move(window, view, group)
        for other in window.views_in_group(group) if config.get(settings.CLEANS_GROUP) else []:
            # One that has been saved is the user's file now.
            if other != view and other.settings().get(responses.IS_RESPONSE) and other.file_name() is None:
                other.set_scratch(True)
                other.close()
    for name, args in config.commands(settings.RESPONSE_COMMANDS):
        view.sel().clear()
        view.sel().add(sublime.Region(len(reply.head), view.size()))
        view.run_command(name, args)
    edits.select(view, [(0, 0)])
    if config.get(settings.KEEPS_FOCUS):
        window.focus_view(request_view)
