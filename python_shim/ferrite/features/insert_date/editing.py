"""Changes a buffer: inserts a date, or steps or rewrites those that are there."""

from __future__ import annotations

from typing import Callable, Sequence

import sublime

from ... import _core
from ...editor import edits, jobs
from . import dates

_LABEL = "InsertDate"
# No date is longer.
_REACH = 120
# Looking for dates in more text than this takes too long for the UI thread.
_QUICK_SIZE = 20_000
_PREVIEW_SIZE = 2_000
_MOST_STEPS = 2**31 - 1


def say(message: str) -> None:
    sublime.status_message(f"{_LABEL}: {message}")


def insert(view: sublime.View, arguments: dates.Arguments) -> None:
    try:
        text = dates.render(arguments)
    except _core.CoreError as error:
        say(str(error))
        return
    if text.strip():
        _replace(view, [(region.begin(), region.end(), text) for region in view.sel()])


def step(view: sublime.View, by: object, unit: str | None, locale: str | None) -> None:
    if type(by) is not int or abs(by) > _MOST_STEPS:
        say(f'"by" must be a whole number of up to nine digits, not {by!r}')
        return
    request: _core.DateStep = {
        "by": by,
        "unit": unit,
        "formats": dates.users_formats(),
        "locale": dates.LOCALE.get() if locale is None else locale,
    }

    def done(change: _core.DateChange) -> None:
        say(change.summary)
        edits.apply(view, change.edits, change.selection)

    _on_selections(view, lambda excerpts, _: _core.step_dates(request, excerpts), done)


def rewrite(view: sublime.View, arguments: dates.Arguments) -> None:
    try:
        request = dates.request(arguments)
    except _core.CoreError as error:
        say(str(error))
        return

    def done(change: _core.DateChange) -> None:
        say(change.summary)
        spaced = _with_spaces(view, change.edits)
        if spaced == change.edits:
            edits.apply(view, spaced, change.selection)
        else:
            _replace(view, spaced)

    _on_selections(view, lambda excerpts, task: _core.rewrite_dates(request, excerpts, task), done)


def first_rewritten(view: sublime.View, arguments: dates.Arguments) -> str:
    """What the first date near the start of the first few selections would become. Raises `CoreError`."""
    starts = [sublime.Region(it.begin(), min(it.end(), it.begin() + _PREVIEW_SIZE)) for it in list(view.sel())[:20]]
    excerpts = [_excerpt(view, region) for region in starts]
    change = _core.rewrite_dates(dates.request(arguments), excerpts, _core.Task())
    return next((text for _, _, text in change.edits), "")


def _excerpt(view: sublime.View, region: sublime.Region) -> _core.DateExcerpt:
    start = max(region.begin() - _REACH, 0)
    text = view.substr(sublime.Region(start, min(region.end() + _REACH, view.size())))
    return {"start": start, "text": text, "selection": {"anchor": region.a, "caret": region.b}}


def _on_selections(
    view: sublime.View,
    work: Callable[[list[_core.DateExcerpt], _core.Task], _core.DateChange],
    done: Callable[[_core.DateChange], None],
) -> None:
    regions = list(view.sel())

    def compute(task: _core.Task) -> _core.DateChange:
        return work([_excerpt(view, region) for region in regions], task)

    if sum(len(region) + _REACH for region in regions) > _QUICK_SIZE:
        jobs.start(_LABEL, compute, done, view=view, key=(_LABEL, view.id()), failed=say)
        return
    try:
        change = compute(_core.Task())
    except _core.CoreError as error:
        say(str(error))
    else:
        done(change)


def _replace(view: sublime.View, changes: Sequence[edits.Edit]) -> None:
    """Leaves a caret after each new text."""
    changes = _with_spaces(view, changes)
    carets, growth = [], 0
    for begin, end, text in changes:
        growth += len(text) - (end - begin)
        carets.append((end + growth,) * 2)
    edits.apply(view, changes, carets)


def _with_spaces(view: sublime.View, changes: Sequence[edits.Edit]) -> list[edits.Edit]:
    """A format's tabs are like typed ones: where the view says so, they become spaces up to the next tab stop."""
    settings = view.settings()
    if not (settings.get("translate_tabs_to_spaces") and any("\t" in text for _, _, text in changes)):
        return list(changes)
    size = settings.get("tab_size")
    size = size if isinstance(size, int) and size > 0 else 4

    def column_after(column: int, text: str) -> int:
        return len((" " * column + text).rpartition("\n")[2].expandtabs(size)) % size

    spaced, column, last_end = [], 0, -1
    for begin, end, text in changes:
        line_start = view.line(begin).begin()
        if last_end < line_start:
            column, last_end = 0, line_start
        column = column_after(column, view.substr(sublime.Region(last_end, begin)))
        spaced.append((begin, end, (" " * column + text).expandtabs(size)[column:]))
        column, last_end = column_after(column, text), end
    return spaced
