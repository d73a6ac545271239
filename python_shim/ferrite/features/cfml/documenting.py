"""Completions, pop-ups and previews."""

from __future__ import annotations

import sublime
import sublime_plugin

from ... import _core
from ...editor import completions, jobs, navigation, panels, views
from . import request, settings
from .request import CfmlCommand

_KEY = "ferrite_cfml"
_POPUP_SIZE = (768, 480)


def show_parameter(view: sublime.View, html: str | None) -> None:
    if html and settings.COMPLETION_DOCS.get():
        view.show_popup(html, sublime.PopupFlags.COOPERATE_WITH_AUTO_COMPLETE, -1, *_POPUP_SIZE)


def erase_all() -> None:
    for view in views.everywhere():
        view.erase_regions(_KEY)
        view.erase_phantoms(_KEY)


class CfmlInlineDocumentationCommand(CfmlCommand):
    def run(self, edit: sublime.Edit, doc_type: str = "inline_doc", pt: int | None = None) -> None:
        view, is_hover = self.view, doc_type == "hover_doc"
        point = view.sel()[0].begin() if pt is None else pt
        query = request.query(view, point)

        def show(found: tuple[str, tuple[int, int], _core._PlaceRow | None]) -> None:
            html, span, place = found
            flags = sublime.PopupFlags.HIDE_ON_MOUSE_MOVE_AWAY if is_hover else sublime.PopupFlags.NONE
            view.hide_popup()
            view.show_popup(html, flags, point, *_POPUP_SIZE, lambda href: self._follow(href, place), self._unmark)
            if settings.HIGHLIGHT.get():
                view.add_regions(_KEY, [sublime.Region(*span)], "source", flags=sublime.RegionFlags.DRAW_NO_FILL)

        request.provide_built_ins()
        jobs.start(
            "CFML: reading",
            lambda task: query(task).documentation(is_hover),
            show,
            view=view,
            key=__name__,
            failed=lambda message: None if is_hover else request.say(message),
        )

    def _follow(self, href: str, place: _core._PlaceRow | None) -> None:
        window = self.view.window()
        self.view.hide_popup()
        if href.startswith("https://cfdocs.org/"):
            sublime.run_command("open_url", {"url": href})
        elif window and place:
            navigation.go(window, panels.destination(self.view, place))

    def _unmark(self) -> None:
        self.view.erase_regions(_KEY)


class CfmlPreviewMethodCommand(CfmlCommand):
    _shown: tuple[int, int] | None = None

    def run(self, edit: sublime.Edit, pt: int | None = None) -> None:
        shown, self._shown = self._shown, None
        self.view.erase_phantoms(_KEY)

        def show(found: tuple[str, tuple[int, int]]) -> None:
            html, span = found
            if span != shown:
                self._shown = span
                self.view.add_phantom(_KEY, sublime.Region(*span), html, sublime.PhantomLayout.BLOCK)

        self.ask(_core.CfmlQuery.method_preview, show, pt)


class FerriteCfmlListener(sublime_plugin.EventListener):
    def on_query_completions(
        self, view: sublime.View, prefix: str, locations: list[int]
    ) -> sublime.CompletionList | None:
        if not request.is_cfml(view):
            return None
        query, change_count = request.query(view, locations[0]), view.change_count()

        def find(task: _core.Task) -> completions.Offer:
            rows, html = query(task).complete()
            return completions.Offer(
                completions.snippets(rows),
                then=lambda: show_parameter(view, html if view.change_count() == change_count else None),
            )

        request.provide_built_ins()
        return completions.later("CFML: completing", find)

    def on_hover(self, view: sublime.View, point: int, hover_zone: sublime.HoverZone) -> None:
        if hover_zone == sublime.HoverZone.TEXT and request.is_cfml(view) and settings.HOVER_DOCS.get():
            view.run_command("cfml_inline_documentation", {"doc_type": "hover_doc", "pt": point})


PLUGINS = [CfmlInlineDocumentationCommand, CfmlPreviewMethodCommand, FerriteCfmlListener]
