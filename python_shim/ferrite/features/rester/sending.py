"""The life of one request. Each has its own state, so several may be under way."""

from __future__ import annotations

import json
from typing import Callable, NamedTuple

import sublime

from ... import _core
from ...editor import consent, edits, jobs, messages
from . import asking, history, running, showing, surroundings
from . import config as settings
from .config import Config

_STATUS_KEY = "rester"
_PANEL = "ferrite_rester_request"

under_way: set[object] = set()
"""The keys of their jobs."""
last: dict[int, Exchange] = {}
"""By window."""


def read(view: sublime.View, window: sublime.Window, point: int | None, then: Callable[[Exchange], None]) -> None:
    """The request at `point`, or else at the selection, after the request commands have run on a copy of it."""
    selections = [(it.begin(), it.end()) for it in view.sel()] if point is None else [(point, point)]

    def choose(document: str) -> tuple[_core.HttpSource, Config]:
        found = surroundings.source(view, window, _core.chosen_request(document, selections), document)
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


class _Answer(NamedTuple):
    reply: _core.HttpReply
    text: str
    is_unlogged: bool


class Exchange:
    def __init__(self, view: sublime.View, window: sublime.Window, source: _core.HttpSource, config: Config) -> None:
        self._view, self._window, self._source, self._config = view, window, source, config
        self._settings = settings.for_core()

    def copy_as_curl(self) -> None:
        def copy(command: str) -> None:
            sublime.set_clipboard(command)
            self._say("copied as a curl command")

        self._with_prompts(
            lambda prepare: jobs.start("RESTer: reading", lambda task: prepare(task).as_curl(), copy, failed=self._say)
        )

    def send(self) -> None:
        self.become_last()
        self._with_prompts(self._start)

    def become_last(self) -> None:
        last[self._window.id()] = self

    def _with_prompts(self, then: Callable[[Callable[[_core.Task], _core.HttpRequest]], None]) -> None:
        def answered(values: dict[str, str]) -> None:
            source, client = self._source.copy(), surroundings.client()
            source["answers"] = values
            then(lambda task: client.prepare(source, self._settings, task))

        asking.prompt(self._window, self._source["block"], answered, lambda: self._say("not sent"))

    def _start(self, prepare: Callable[[_core.Task], _core.HttpRequest], *, is_allowed: bool = False) -> None:
        prints_request, client = self._config.get(settings.PRINTS_REQUEST), surroundings.client()
        tab = showing.Tab(self._window, self._view, self._config)
        # Not the job's result, which a cancellation would drop with all that had arrived.
        answers: list[_Answer] = []

        def work(task: _core.Task) -> _core.HttpRequest | None:
            request = prepare(task)
            if request.concerns and not is_allowed:
                return request
            if prints_request and not request.is_unlogged:
                messages.log(f"rester: request\n{request.masked()}")
            reply = client.send(request, lambda piece: sublime.set_timeout(lambda: tab.extend(piece)), task)
            answers.append(_Answer(reply, reply.take_text(), request.is_unlogged))
            return None

        def ask(request: _core.HttpRequest | None) -> None:
            if request is not None:
                self._say("not sent")
                if all(asking.allows(self._window, concern) for concern in request.concerns):
                    sublime.set_timeout(lambda: self._start(lambda _: request, is_allowed=True))

        def finish() -> None:
            under_way.discard(tab)
            if answers:
                self._receive(answers.pop(), tab)
            elif self._view.get_status(_STATUS_KEY) == "RESTer: sending…" and not under_way:
                self._say("cancelled")
            tab.end()

        under_way.add(tab)
        self._say("sending…")
        jobs.start("RESTer: waiting", work, ask, key=tab, failed=self._say, finally_=finish)

    def _receive(self, answer: _Answer, tab: showing.Tab) -> None:
        reply, outcome = answer.reply, answer.reply.outcome
        printed = []
        if self._config.get(settings.PRINTS_HEADERS):
            printed.append(reply.masked_head)
        if self._config.get(settings.PRINTS_BODY):
            printed.append(reply.masked_body)
        if printed and not answer.is_unlogged:
            messages.log("rester: response\n" + "\n\n".join(printed))
        notes = list(filter(None, [outcome.error, outcome.tally, *outcome.notes]))
        self._say("; ".join([reply.title, *notes]))
        if not self._window.is_valid():
            return
        tab.finish(reply, answer.text)
        if not answer.is_unlogged:
            history.add(self._window, reply, answer.text, self._reopen)
        running.show_one(self._window, outcome)
        if notes:
            self._window.status_message(f"RESTer: {'; '.join(notes)}")

    def _reopen(self, reply: _core.HttpReply | None, text: str) -> None:
        self.become_last()
        if reply is None:
            self._window.status_message('RESTer: that response was too large to keep; "Resend Last Request" gets it')
        else:
            showing.Tab(self._window, self._view, self._config, is_wanted=True).finish(reply, text)

    def _say(self, text: str) -> None:
        self._view.set_status(_STATUS_KEY, f"RESTer: {text}")
        if self._window.active_view() != self._view:
            self._window.status_message(f"RESTer: {text}")
