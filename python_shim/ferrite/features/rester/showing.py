"""Opens a response's tab."""

from __future__ import annotations

import sublime

from ... import _core
from ...editor import edits, layout, replies
from . import config as settings
from . import responses
from .config import Config

_MOST_GROUPS = 9


class Tab:
    """One response's. A stream opens it early. It is also the key of the job that fills it."""

    def __init__(
        self, window: sublime.Window, request_view: sublime.View, config: Config, *, is_wanted: bool = False
    ) -> None:
        self._window, self._request_view, self._config = window, request_view, config
        self._is_wanted = is_wanted or config.get(settings.OPENS_TAB)
        self._view: sublime.View | None = None
        self._buffer = 0

    def extend(self, piece: _core.HttpPiece) -> None:
        view = self._view
        if view is None and self._is_wanted and self._window.is_valid():
            self._open(f"{piece.status_line} (arriving…)", "http", piece.text)
            responses.streams[self._buffer] = self
        elif view is not None and view.is_valid():
            follows = view.visible_region().end() >= view.size()
            edits.apply(view, [(view.size(), view.size(), piece.text)])
            if follows:
                view.show(view.size())

    def finish(self, reply: _core.HttpReply, text: str) -> None:
        view, kind = self._view, "http" if reply.head else reply.kind
        was_streamed = view is not None
        if not self._is_wanted or (view is not None and not view.is_valid()):
            return
        if view is None:
            view = self._open(reply.title, kind, text)
        else:
            view.set_name(reply.title)
            replies.set_kind(view, kind)
            change = _core.edit_between(view.substr(sublime.Region(0, view.size())), text)
            if change:
                edits.apply(view, [(change.begin, change.end, change.text)])
        responses.by_buffer[self._buffer] = reply
        selection = edits.selection_of(view) if was_streamed else [(0, 0)]
        for name, args in self._config.commands(settings.RESPONSE_COMMANDS):
            view.sel().clear()
            view.sel().add(sublime.Region(len(reply.head), view.size()))
            view.run_command(name, args)
        edits.select(view, selection or [(0, 0)])

    def end(self) -> None:
        responses.streams.pop(self._buffer, None)

    def _open(self, name: str, kind: str, text: str) -> sublime.View:
        window, config = self._window, self._config
        view = self._view = replies.new_view(window, name, kind, text, mark=responses.IS_RESPONSE)
        view.set_scratch(config.get(settings.IS_SCRATCH))
        self._buffer = view.buffer_id()
        group = config.get(settings.GROUP)
        if group is not None and 0 <= group < _MOST_GROUPS:
            view.settings().set(responses.GROUP, group)
            layout.move(window, view, group)
            for other in window.views_in_group(group) if config.get(settings.CLEANS_GROUP) else []:
                # One that has been saved is the user's file now.
                is_done = other.file_name() is None and other.buffer_id() not in responses.streams
                if other != view and other.settings().get(responses.IS_RESPONSE) and is_done:
                    other.set_scratch(True)
                    other.close()
        if config.get(settings.KEEPS_FOCUS):
            window.focus_view(self._request_view)
        return view
