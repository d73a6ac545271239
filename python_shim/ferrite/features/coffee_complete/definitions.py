"""Going to a definition, and describing one."""

from __future__ import annotations

from typing import Callable

import sublime
import sublime_plugin

from ... import _core
from ...editor import jobs, navigation, panels
from . import request

_POPUP_WIDTH = 720


def _define(
    view: sublime.View, point: int, then: Callable[[str, list[_core._PlaceRow], tuple[str, str] | None], None], key: str
) -> None:
    arguments = request.arguments(view, point)
    jobs.start(
        "Coffee: searching",
        lambda task: request.core().define(*arguments(task)),
        lambda found: then(*found),
        view=view,
        key=(__name__, key),
    )


def _describe(view: sublime.View, point: int, *, is_asked: bool) -> None:
    def show(word: str, places: list[_core._PlaceRow], description: tuple[str, str] | None) -> None:
        if description:
            signature, comment, label = (
                _core.escape_html(text).replace("\n", "<br>") for text in (*description, places[0][1])
            )
            html = f"<code>{signature}</code>{f'<p>{comment}</p>' if comment else '<br>'}<i>{label}</i>"
            view.show_popup(html, sublime.PopupFlags.HIDE_ON_MOUSE_MOVE_AWAY, point, _POPUP_WIDTH)
        elif is_asked:
            sublime.status_message(f'Coffee: "{word}" is no function or class that can be told from others')

    _define(view, point, show, "describe")


class CoffeeGotoDefinitionCommand(sublime_plugin.TextCommand):
    def is_enabled(self) -> bool:
        return request.is_coffee(self.view) and len(self.view.sel()) > 0

    def run(self, edit: sublime.Edit) -> None:
        _define(self.view, self.view.sel()[0].begin(), self._go, "go")

    def _go(self, word: str, places: list[_core._PlaceRow], _: object) -> None:
        window = self.view.window()
        if window is None or window.active_view() != self.view:
            return
        if len(places) > 1:
            panels.choose_place(self.view, places, f"Definitions of {word}")
        elif places:
            window.status_message(f'Coffee: found "{word}" at {places[0][1]}')
            navigation.go(window, panels.destination(self.view, places[0]))
        else:
            window.status_message(f'Coffee: no definition of "{word}" was found' if word else "Coffee: no name is here")


class FerriteCoffeeDescribeCommand(sublime_plugin.TextCommand):
    def is_enabled(self) -> bool:
        return request.is_coffee(self.view) and len(self.view.sel()) > 0

    def run(self, edit: sublime.Edit) -> None:
        _describe(self.view, self.view.sel()[0].begin(), is_asked=True)


class FerriteCoffeeDefinitionListener(sublime_plugin.EventListener):
    def on_hover(self, view: sublime.View, point: int, hover_zone: sublime.HoverZone) -> None:
        if hover_zone == sublime.HoverZone.TEXT and request.is_coffee(view):
            _describe(view, point, is_asked=False)
