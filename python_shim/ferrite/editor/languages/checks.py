"""Underlines a view's problems."""

from __future__ import annotations

import sublime

from ... import _core
from .. import jobs, views
from .language import Language, in_use

_STYLE = (
    sublime.RegionFlags.DRAW_SQUIGGLY_UNDERLINE | sublime.RegionFlags.DRAW_NO_FILL | sublime.RegionFlags.DRAW_NO_OUTLINE
)
_DOUBTS = "_doubts"

_is_due_again: dict[int, bool] = {}
"""For each view that is being checked."""


def check(view: sublime.View, language: Language | None) -> None:
    """A check that is under way goes on, since it may be waiting for a program, and another follows it."""
    if language is None or not language.has_checks or not view.is_valid() or view.is_loading() or view.element():
        return
    if not language.underlines_problems(view):
        _erase(view, language)
    elif view.id() in _is_due_again:
        _is_due_again[view.id()] = True
    else:
        _is_due_again[view.id()] = False
        query = language.query_to_check(view)
        jobs.start(
            f"{language.name}: checking",
            lambda task: query(task).problems(False),
            lambda problems: _draw(view, language, problems),
            view=view,
            failed=lambda _: _erase(view, language),
            finally_=lambda: check(view, language) if _is_due_again.pop(view.id(), False) else None,
        )


def check_visible(language: Language) -> None:
    for window in sublime.windows():
        for view in map(window.active_view_in_group, range(window.num_groups())):
            if view is not None and language.serves(view):
                check(view, language)


def start() -> None:
    for language in in_use():
        if language.has_checks:
            check_visible(language)


def stop() -> None:
    _is_due_again.clear()
    for view in views.everywhere():
        for language in in_use():
            _erase(view, language)


def underline(view: sublime.View, key: str, places: list[_core.Place], *, is_certain: bool) -> None:
    regions = [sublime.Region(*place.span) for place in places]
    notes = [_core.escape_html(place.title) for place in places]
    view.add_regions(
        key, regions, "region.redish" if is_certain else "region.yellowish", flags=_STYLE, annotations=notes
    )


def _draw(view: sublime.View, language: Language, problems: _core.Places) -> None:
    places = problems.all()
    underline(view, language.marks_key, [place for place in places if not place.annotation], is_certain=True)
    underline(view, language.marks_key + _DOUBTS, [place for place in places if place.annotation], is_certain=False)
    view.set_status(language.marks_key, problems.caveat or "")


def _erase(view: sublime.View, language: Language) -> None:
    view.erase_regions(language.marks_key)
    view.erase_regions(language.marks_key + _DOUBTS)
    view.erase_status(language.marks_key)
