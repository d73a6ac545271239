"""The life of one request. Each has its own state, so several may be under way."""

from __future__ import annotations

import functools
import json
from typing import Callable

import sublime

from ... import _core
from ...editor import consent, edits, jobs, messages
from . import config as settings
from . import showing
from .config import Config

ENVIRONMENT_KEY = "ferrite_rester_environment"
_STATUS_KEY = "rester"
_PANEL = "ferrite_rester_request"

under_way: set[Exchange] = set()
last: dict[int, Exchange] = {}
"""By window."""


@functools.lru_cache(maxsize=None)
def client() -> _core.HttpClient:
    return _core.HttpClient()


def source(view: sublime.View, window: sublime.Window, block: str = "", document: str = "") -> _core.HttpSource:
    environment = window.settings().get(ENVIRONMENT_KEY)
    return {
        "block": block,
        "document": document,
        "path": view.file_name(),
        "folders": window.folders(),
        "encoding": view.encoding(),
        "environment": environment if isinstance(environment, str) else None,
    }


def read(view: sublime.View, window: sublime.Window, point: int | None, then: Callable[[Exchange], None]) -> None:
    """The request at `point`, or else at the selection, after the request commands have run on a copy of it."""
    selections = [(it.begin(), it.end()) for it in view.sel()] if point is None else [(point, point)]

    def choose(document: str) -> tuple[_core.HttpSource, Config]:
        found = source(view, window, _core.chosen_request(document, selections), document)
        return found, Config(_core.request_overrides(found))

    def begin(chosen: tuple[_core.HttpSource, Config]) -> None:
        found, config = chosen
        named = config.buffers_commands()
        if named and not consent.is_given(
            window, f"RESTer: this request wants to run these editor commands:\n\n{json.dumps(named)}"
        ):
            view.set_status(_STATUS_KEY, "RESTer: not sent")
            return
        found["block"] = _after_commands(window, found["block"], config)
        then(Exchange(view, window, found, config))

    jobs.on_text(view, "RESTer", choose, begin)


def _after_commands(window: sublime.Window, block: str, config: Config) -> str:
    """The core encodes forms itself, once their variables are filled in."""
    commands = [command for command in config.commands(settings.REQUEST_COMMANDS) if command[0] != settings.ENCODE_FORM]
    if not commands:
        return block
    copy = window.create_output_panel(_PANEL, unlisted=True)
    edits.fill(copy, block)
    for name, args in commands:
        copy.run_command(name, args)
    block = copy.substr(sublime.Region(0, copy.size()))
    window.destroy_output_panel(_PANEL)
    return block


class Exchange:
    def __init__(self, view: sublime.View, window: sublime.Window, source: _core.HttpSource, config: Config) -> None:
        self._view, self._window, self._config = view, window, config
        self._prepare = functools.partial(client().prepare, source, config.for_core())

    def copy_as_curl(self) -> None:
        def copy(command: str) -> None:
            sublime.set_clipboard(command)
            self._say("copied as a curl command")

        jobs.start("RESTer: reading", lambda _: self._prepare().as_curl(), copy, failed=self._say)

    def send(self, allowed_files: list[str] | None = None) -> None:
        prints_request, http = self._config.get(settings.PRINTS_REQUEST), client()

        def work(task: _core.Task) -> tuple[_core.HttpReply, str] | list[str]:
            request = self._prepare()
            if request.outside_files not in ([], allowed_files):
                return request.outside_files
            if prints_request:
                messages.log(f"rester: request\n{request.masked()}")
            reply = http.send(request, task)
            return reply, reply.take_text()

        def finish() -> None:
            under_way.discard(self)
            if self._view.get_status(_STATUS_KEY) == "RESTer: sending…" and not under_way:
                self._say("cancelled")

        last[self._window.id()] = self
        under_way.add(self)
        self._say("sending…")
        jobs.start("RESTer: waiting", work, self._receive, key=self, failed=self._say, finally_=finish)

    def _receive(self, outcome: tuple[_core.HttpReply, str] | list[str]) -> None:
        if isinstance(outcome, list):
            question = "RESTer: this request would send files from outside its project:\n\n" + "\n".join(outcome)
            self._say("not sent")
            if consent.is_given(self._window, question, "Send"):
                sublime.set_timeout(lambda: self.send(outcome))
            return
        reply, text = outcome
        notes = [*(f"ignored @{key}, which only a settings file may set" for key in self._config.ignored), *reply.notes]
        printed = []
        if self._config.get(settings.PRINTS_HEADERS):
            printed.append(reply.masked_head)
        if self._config.get(settings.PRINTS_BODY):
            printed.append(reply.masked_body)
        if printed:
            messages.log("rester: response\n" + "\n\n".join(printed))
        self._say("; ".join([reply.title, *notes]))
        if self._config.get(settings.OPENS_TAB) and self._window.is_valid():
            showing.show(self._window, self._view, reply, text, self._config)
        if notes:
            self._window.status_message(f"RESTer: {'; '.join(notes)}")

    def _say(self, text: str) -> None:
        self._view.set_status(_STATUS_KEY, f"RESTer: {text}")
        if self._window.active_view() != self._view:
            self._window.status_message(f"RESTer: {text}")
