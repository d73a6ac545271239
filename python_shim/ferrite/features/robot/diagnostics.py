"""What shows without a command: problems, completions and hovers."""

from __future__ import annotations

import sublime
import sublime_plugin

from ... import _core
from ...editor import completions, jobs, views
from . import request

_KEY = "ferrite_robot"
_STYLE = (
    sublime.RegionFlags.DRAW_SQUIGGLY_UNDERLINE | sublime.RegionFlags.DRAW_NO_FILL | sublime.RegionFlags.DRAW_NO_OUTLINE
)
_POPUP_WIDTH = 720
_HINT = "Robot: Create Database imports the project's libraries"
# For each view that is being checked, whether it must be checked again.
_checking: dict[int, bool] = {}
_checked: set[int] = set()


def check(view: sublime.View) -> None:
    """A check that is under way goes on, since it may be waiting for Python, and another follows it."""
    if not view.is_valid() or view.is_loading() or view.element() or not request.is_robot(view):
        return
    _checked.add(view.id())
    if not request.Config(view.window())[request.DIAGNOSTICS]:
        _erase(view)
    elif view.id() in _checking:
        _checking[view.id()] = True
    else:
        _checking[view.id()], query = False, request.query(view, 0)
        jobs.start(
            "Robot Framework: checking",
            lambda task: query(task).diagnose(),
            lambda found: _draw(view, *found),
            view=view,
            failed=lambda _: _erase(view),
            finally_=lambda: check(view) if _checking.pop(view.id(), False) else None,
        )


def check_visible() -> None:
    for window in sublime.windows():
        for view in filter(None, map(window.active_view_in_group, range(window.num_groups()))):
            check(view)


def erase_all() -> None:
    _checking.clear()
    for view in views.everywhere():
        _erase(view)


def _draw(view: sublime.View, problems: list[tuple[tuple[int, int], str]], wants_consent: bool) -> None:
    regions, notes = [sublime.Region(*span) for span, _ in problems], [_core.escape_html(it) for _, it in problems]
    view.add_regions(_KEY, regions, "region.redish", flags=_STYLE, annotations=notes)
    view.set_status(_KEY, _HINT if wants_consent else "")


def _erase(view: sublime.View) -> None:
    view.erase_regions(_KEY)
    view.erase_status(_KEY)


class FerriteRobotListener(sublime_plugin.EventListener):
    def on_load(self, view: sublime.View) -> None:
        check(view)

    def on_activated(self, view: sublime.View) -> None:
        check(view)

    def on_modified(self, view: sublime.View) -> None:
        # Every key in every file comes here, and reading the project's settings for each would be too much.
        if view.id() in _checked or request.has_syntax(view):
            for each in views.with_clones(view):
                check(each)

    def on_close(self, view: sublime.View) -> None:
        _checked.discard(view.id())

    def on_post_save(self, view: sublime.View) -> None:
        if request.is_robot(view) and request.Config(view.window())[request.AUTOMATIC_UPDATE]:
            check_visible()

    def on_query_completions(
        self, view: sublime.View, prefix: str, locations: list[int]
    ) -> sublime.CompletionList | None:
        if not request.is_robot(view):
            return None
        query = request.query(view, locations[0])
        return completions.later(
            "Robot Framework: completing", lambda task: completions.Offer(completions.snippets(query(task).complete()))
        )

    def on_hover(self, view: sublime.View, point: int, hover_zone: sublime.HoverZone) -> None:
        if hover_zone == sublime.HoverZone.TEXT and request.is_robot(view):
            query = request.query(view, point)
            jobs.start(
                "Robot Framework: reading",
                lambda task: query(task).documentation()[1],
                lambda html: view.show_popup(html, sublime.PopupFlags.HIDE_ON_MOUSE_MOVE_AWAY, point, _POPUP_WIDTH),
                view=view,
                key=__name__,
                failed=lambda _: None,
            )


PLUGINS = [FerriteRobotListener]
