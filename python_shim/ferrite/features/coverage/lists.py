"""The panels of files, folders and changed lines."""

from __future__ import annotations

from typing import Callable, Sequence

import sublime

from ... import _core
from ...editor import edits, navigation, panels

_MAX_ROWS = 10_000


def show_overview(window: sublime.Window, overview: _core.CoverageOverview) -> None:
    """Picking a folder narrows the list to it, and picking the heading there widens it again."""
    all_files, all_folders = overview.files, overview.folders
    notes = f"; from {overview.reports:,} reports" * (overview.reports > 1)
    notes += f"; {_count(overview.unreadable, 'report')} cannot be read" * (overview.unreadable > 0)

    def show(folder: _core.CoverageRow | None) -> None:
        prefix = folder.label if folder else ""
        files = [row for row in all_files if row.label.startswith(prefix)]
        folders = [row for row in all_folders if row.label.startswith(prefix) and row.label != prefix]
        extent = _extent(files, "file") + (f", then {_extent(folders, 'folder')}" if folders else "")
        caption = f"Total of {prefix}: {folder.detail}" if folder else f"Total: {overview.totals}"
        heading = panels.plain_item(caption, f"{extent}, the least covered first{'' if folder else notes}")

        def show_other(picked: _core.CoverageRow | None) -> None:
            if picked or folder:
                show(picked)

        _choose(window, heading, files[:_MAX_ROWS], folders[:_MAX_ROWS], show_other)

    show(None)


def show_changes(window: sublime.Window, changes: _core.CoverageChanges) -> None:
    gaps = changes.gaps
    detail = f"{_extent(gaps, 'place')} not known to have run" if gaps else "No changed line is uncovered"
    heading = panels.plain_item(f"Changed since {changes.branch}: {changes.totals}", detail)
    _choose(window, heading, gaps[:_MAX_ROWS], [], lambda _: None)


def _choose(
    window: sublime.Window,
    heading: sublime.QuickPanelItem,
    places: list[_core.CoverageRow],
    folders: list[_core.CoverageRow],
    on_other: Callable[[_core.CoverageRow | None], object],
) -> None:
    """`on_other` gets the folder that was picked, or None for the heading."""
    rows = [*places, *folders]

    def destination(index: int) -> navigation.Destination | None:
        if not 0 < index <= len(places):
            return None
        row = rows[index - 1]

        def locate(text: str, _: _core.Task) -> edits.Span:
            start = _core.line_start(text, row.line_in(text))
            return start, start

        return navigation.Destination(row.path, locate, row.label)

    def pick(index: int) -> None:
        chosen = destination(index)
        if chosen:
            navigation.go(window, chosen)
        else:
            on_other(rows[index - 1] if index else None)

    items = [heading, *(panels.plain_item(row.label, row.detail) for row in rows)]
    panels.choose(window, items, pick, preview=destination)


def _extent(rows: Sequence[object], noun: str) -> str:
    return f"the first {_MAX_ROWS:,} of " * (len(rows) > _MAX_ROWS) + _count(len(rows), noun)


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
