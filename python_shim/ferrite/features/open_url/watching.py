"""Passes the editor's events to the underlines and the hover, which are imported when they are first needed."""

from __future__ import annotations

import sublime
import sublime_plugin

KEY = "ferrite_links"
_SETTINGS = "open_url.sublime-settings"

covered: dict[int, sublime.Region] = {}
"""By view id, the part that was last searched."""
pending: dict[int, bool] = {}
"""The views that are being searched, and whether each has changed since."""


class FerriteLinkListener(sublime_plugin.EventListener):
    def on_activated(self, view: sublime.View) -> None:
        _refresh(view)

    def on_load(self, view: sublime.View) -> None:
        _refresh(view)

    def on_reload(self, view: sublime.View) -> None:
        _refresh(view)

    def on_revert(self, view: sublime.View) -> None:
        _refresh(view)

    def on_post_save(self, view: sublime.View) -> None:
        _refresh(view)

    def on_modified(self, view: sublime.View) -> None:
        _refresh(view)

    def on_selection_modified(self, view: sublime.View) -> None:
        _refresh(view, only_if_scrolled=True)

    def on_hover(self, view: sublime.View, point: int, hover_zone: sublime.HoverZone) -> None:
        # Scrolling has no event of its own.
        _refresh(view, only_if_scrolled=True)
        if hover_zone == sublime.HoverZone.TEXT and _is_a_document(view):
            from . import hover

            hover.show(view, point)


def _is_a_document(view: sublime.View) -> bool:
    return view.element() is None and not view.is_loading()


def _refresh(view: sublime.View, *, only_if_scrolled: bool = False) -> None:
    if _is_a_document(view) and (view.size() or view.id() in covered):
        from . import underlines

        underlines.refresh(view, only_if_scrolled=only_if_scrolled)


def _refresh_visible() -> None:
    for window in sublime.windows():
        for view in filter(None, map(window.active_view_in_group, range(window.num_groups()))):
            _refresh(view)


def start() -> None:
    sublime.load_settings(_SETTINGS).add_on_change(KEY, _refresh_visible)


def stop() -> None:
    sublime.load_settings(_SETTINGS).clear_on_change(KEY)
    covered.clear()
    pending.clear()
    for window in sublime.windows():
        for view in window.views(include_transient=True):
            view.erase_regions(KEY)
