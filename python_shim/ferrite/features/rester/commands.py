"""The commands."""

from __future__ import annotations

import sublime
import sublime_plugin

from ... import _core
from ...editor import edits, jobs, panels
from . import history, links, running, sending, surroundings
from .config import Config
from .sending import Exchange

_NO_ENVIRONMENT = "No environment"


class ResterHttpRequestCommand(sublime_plugin.WindowCommand):
    def run(self, pos: int | None = None) -> None:
        view = self.window.active_view()
        if view is not None:
            sending.read(view, self.window, None if pos is None else max(0, int(pos)), Exchange.send)


class FerriteCopyAsCurlCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        view = self.window.active_view()
        if view is not None:
            sending.read(view, self.window, None, Exchange.copy_as_curl)


class FerriteRunRequestsCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        view = self.window.active_view()
        if view is not None:
            running.start(view, self.window)


class FerriteRequestHistoryCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        history.offer(self.window)


class FerriteResendRequestCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        if self.window.id() in sending.last:
            sending.last[self.window.id()].send()
        else:
            self.window.status_message("RESTer: this window has sent no request yet")


class FerriteCancelRequestCommand(sublime_plugin.WindowCommand):
    def is_enabled(self) -> bool:
        return bool(sending.under_way or running.under_way)

    def run(self) -> None:
        for key in (*sending.under_way, *running.under_way):
            jobs.cancel(key)


class FerriteClearCookiesCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        surroundings.client().clear_cookies()
        self.window.status_message("RESTer: forgot all cookies")


class FerriteChooseEnvironmentCommand(sublime_plugin.WindowCommand):
    def run(self, name: str | None = None) -> None:
        view = self.window.active_view()
        if name is not None:
            self._choose(name)
        elif view is not None:
            source = surroundings.source(view, self.window)
            jobs.start("RESTer: reading", lambda _: _core.request_environments(source).names, self._offer)

    def _offer(self, names: list[str]) -> None:
        if names:
            panels.choose_name(self.window, [*names, _NO_ENVIRONMENT], self._choose)
        else:
            self.window.status_message("RESTer: there is no http-client.env.json beside this file or above it")

    def _choose(self, name: str) -> None:
        view = self.window.active_view()
        surroundings.choose_environment(view, self.window, name)
        for group in range(self.window.num_groups()):
            shown = self.window.active_view_in_group(group)
            if shown is not None and (shown == view or links.FerriteSendLinkListener.is_applicable(shown.settings())):
                surroundings.show_environment(shown, links.ENVIRONMENT_STATUS)
        self.window.status_message(f"RESTer: {name}")


class AutoFormEncodeCommand(sublime_plugin.TextCommand):
    """Sending encodes a copy. This encodes the buffer's own block."""

    def run(self, edit: sublime.Edit) -> None:
        point, marks = self.view.sel()[0].begin() if len(self.view.sel()) else 0, Config({}).form_marks()

        def encode(document: str) -> list[edits.Edit]:
            block = _core.chosen_request(document, [(point, point)])
            start = document.rfind(block, 0, point + len(block))
            change = _core.edit_between(block, _core.encode_form(block, marks))
            return [(start + change.begin, start + change.end, change.text)] if change else []

        jobs.on_text(self.view, "RESTer", encode, lambda changes: edits.apply(self.view, changes))


class SetSyntaxCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit, syntax_file: str) -> None:
        self.view.assign_syntax(syntax_file)
