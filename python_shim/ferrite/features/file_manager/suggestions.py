"""Shows the names that a typed path could go on with."""

from __future__ import annotations

import sublime

from ... import _core

_MOST_IN_LINE = 8
_MOST_IN_POPUP = 12


def line(found: list[_core.FolderEntry], current: int | None) -> str:
    """For the status bar."""
    rows = _around(len(found), current, _MOST_IN_LINE)
    names = [f"[{found[row].name}]" if row == current else found[row].name for row in rows]
    return "Tab: " + "  ".join(names + _remainder(found, rows))


def show_popup(panel: sublime.View, found: list[_core.FolderEntry], current: int) -> None:
    rows = _around(len(found), current, _MOST_IN_POPUP)
    names = {row: _core.escape_html(found[row].name) for row in rows}
    lines = [f"<b>▸ {name}</b>" if row == current else name for row, name in names.items()]
    panel.show_popup("<br>".join(lines + _remainder(found, rows)), max_width=800, max_height=480)


def _around(count: int, current: int | None, most: int) -> range:
    start = max(0, min((current or 0) - most // 2, count - most))
    return range(start, min(count, start + most))


def _remainder(found: list[_core.FolderEntry], rows: range) -> list[str]:
    return [f"({len(found) - len(rows):,} more)"] if len(found) > len(rows) else []
