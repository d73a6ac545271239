"""The tabs that hold reports and diffs, and what the lines of a report are about."""

from __future__ import annotations

import enum
import json
from typing import NamedTuple

import sublime

from ...editor import edits
from . import clones, config
from .naming import Target


class Mark(str, enum.Enum):
    """As in the core."""

    PLAIN = ""
    EXPIRED = "X"
    UNKNOWN = "?"
    ORPHAN = "!"
    EXPIRED_ARCHIVE = "E"
    NOT_PACKED = "-"

    @property
    def can_be_freshened(self) -> bool:
        return self in (Mark.EXPIRED, Mark.ORPHAN, Mark.EXPIRED_ARCHIVE)


class Row(NamedTuple):
    """As in the core."""

    first: int
    end: int
    package: str
    file: str | None
    mark: Mark


_rows: dict[int, list[Row]] = {}
"""By buffer, since menus ask often. A view's settings have them too, and last through a restart."""


def show(
    window: sublime.Window, title: str, text: str, syntax: str, force_reuse: bool, rows: list[Row] | None = None
) -> sublime.View:
    """The caret goes to the top."""
    candidates = [window.active_view(), *window.views()] if force_reuse or config.REUSE_VIEWS.get() else []
    view = next((it for it in candidates if it is not None and it.name() == title and it.is_scratch()), None)
    if view is None:
        view = window.new_file()
        view.set_scratch(True)
        view.set_name(title)
        view.settings().update({"word_wrap": False, "detect_indentation": False, "tab_size": 4})
    view.assign_syntax(syntax)
    window.focus_view(view)
    keeps = bool(view.size()) and not (force_reuse or config.CLEAR_EXISTING.get())
    shift = view.rowcol(view.size())[0] + 1 if keeps else 0
    change(view, [(view.size(), view.size(), "\n" + text) if keeps else (0, view.size(), text)], [(0, 0)])
    view.set_viewport_position((0, 0), False)
    if rows is not None:
        moved = [row._replace(first=row.first + shift, end=row.end + shift) for row in rows] if keeps else rows
        set_rows(view, (rows_of(view) if keeps else []) + moved)
    return view


def change(view: sublime.View, changes: list[edits.Edit], selection: list[edits.Span]) -> None:
    view.set_read_only(False)
    edits.apply(view, changes, selection)
    view.set_read_only(True)
    # Undo or Repeat would put other names on the lines that the rows are about.
    view.clear_undo_stack()


def is_report(view: sublime.View) -> bool:
    return view.settings().has(clones.REQUEST)


def rows_of(view: sublime.View) -> list[Row]:
    if view.buffer_id() not in _rows:
        stored = view.settings().get(clones.ROWS)
        if not isinstance(stored, str):
            return []
        _rows[view.buffer_id()] = [
            Row(first, end, package, file, Mark(mark)) for first, end, package, file, mark in json.loads(stored)
        ]
    return _rows[view.buffer_id()]


def set_rows(view: sublime.View, rows: list[Row]) -> None:
    _rows[view.buffer_id()] = rows
    clones.put(view, {clones.ROWS: json.dumps(rows)})


def rows_in(view: sublime.View, regions: list[sublime.Region]) -> list[Row]:
    """A selection that ends at the start of a line does not reach that line."""
    rows = rows_of(view)
    lines = [(view.rowcol(it.begin())[0], view.rowcol(it.end() - bool(it))[0]) for it in regions] if rows else []
    return [row for row in rows if any(first < row.end and row.first <= last for first, last in lines)]


def unmark(freshened: list[Target]) -> None:
    """Takes their `[X]` off every open report."""
    for view in _open_reports():
        _unmark_in(view, set(freshened))


def unmark_archive(package: str) -> None:
    """Takes its `[EXPIRED]` off every open report."""
    for view in _open_reports():
        rows, cuts = list(rows_of(view)), []
        has_expired = any(row.package == package and row.file and row.mark.can_be_freshened for row in rows)
        for index, row in enumerate(rows):
            if row.mark is Mark.EXPIRED_ARCHIVE and row.package == package:
                rows[index] = row._replace(mark=Mark.EXPIRED if has_expired else Mark.PLAIN)
                end = view.line(view.text_point(row.first, 0)).end()
                cuts.append((end - len(" [EXPIRED]"), end, ""))
        set_rows(view, rows)
        change(view, cuts, [])


def _open_reports() -> list[sublime.View]:
    """One view into each."""
    views = (view for window in sublime.windows() for view in window.views() if rows_of(view))
    return list({view.buffer_id(): view for view in views}.values())


def _unmark_in(view: sublime.View, freshened: set[Target]) -> None:
    rows, cuts = list(rows_of(view)), []
    for index, row in enumerate(rows):
        if row.mark.can_be_freshened and (row.package, row.file) in freshened:
            rows[index] = row._replace(mark=Mark.UNKNOWN if row.mark is Mark.ORPHAN else Mark.PLAIN)
            line = view.line(view.text_point(row.first, 0))
            label = f"[X] {row.file}"
            if view.substr(line).endswith(label):
                cuts.append((line.end() - len(label), line.end() - len(label) + len("[X] "), ""))
    expired = {row.package for row in rows if row.file and row.mark.can_be_freshened}
    for index, row in enumerate(rows):
        if row.mark is Mark.EXPIRED and row.package not in expired:
            rows[index] = row._replace(mark=Mark.PLAIN)
    set_rows(view, rows)
    change(view, cuts, [])


def forget(view: sublime.View) -> None:
    _rows.pop(view.buffer_id(), None)
