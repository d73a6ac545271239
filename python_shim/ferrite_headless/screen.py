"""What a person would see."""

from __future__ import annotations

import html
import re
from typing import Any, Iterable

from .editor import minihtml, mouse
from .editor.buffer import Buffer
from .editor.document import Span
from .editor.frame import Frame, Row
from .editor.page import Page
from .editor.tab import Tab


def describe(frame: Frame, *, with_text: bool) -> dict[str, Any]:
    tab = frame.active or Tab(None)
    sheet = frame.active_sheet
    buffer = tab.buffer
    caret = buffer.selection[0][1] if frame.active and buffer.selection else None
    row, column = buffer.rowcol(caret or 0)
    output = frame.output_panels.get(frame.shown_output or "")
    return {
        "file": tab.path,
        "name": sheet.title if sheet else "",
        "tabs": [it.title for it in frame.sheets],
        **({"text": buffer.text} if with_text else {}),
        "line": None if caret is None else row + 1,
        "column": None if caret is None else column + 1,
        "folded": [line for fold in tab.view.folded_regions() for line in _hidden_lines(buffer, fold.to_tuple())],
        "regions": {
            key: sorted({line for span in spans for line in _touched_lines(buffer, span)})
            for (kind, key), spans in buffer.marks.items()
            if kind == "regions" and spans and key not in tab.unseen_regions
        },
        "status": [text for text in (frame.status_message, *(tab.status[key] for key in sorted(tab.status))) if text],
        "panel": [row_text(row) for row in frame.quick_panel.rows] if frame.quick_panel else [],
        "input": frame.input_panel.tab.buffer.text if frame.input_panel else None,
        "popup": tab.popup.content if tab.popup else None,
        "phantoms": [markup.html for markup in tab.phantoms_in_order()],
        "page": sheet.html if isinstance(sheet, Page) else None,
        "output": output.buffer.text if output else None,
    }


def markup_problems(frame: Frame, details_of_completions: Iterable[str]) -> list[str]:
    """What minihtml would not show as it is meant, in all that is in sight."""
    rows = frame.quick_panel.rows if frame.quick_panel else []
    details = [*details_of_completions, *(others for _, others, annotation in rows if annotation is not None)]
    found = [problem for markup in mouse.markup_in_sight(frame) for problem in minihtml.problems(markup.html)]
    found += [problem for detail in details for problem in minihtml.problems(detail, is_inline=True)]
    return list(dict.fromkeys(found))


def row_text(row: Row) -> str:
    first, others, annotation = row
    if annotation is not None:
        others = html.unescape(re.sub(r"<[^>]*>", "", others))
    return " | ".join(filter(None, [first, *others.split("\x1f"), annotation]))


def _touched_lines(buffer: Buffer, span: Span) -> range:
    """From 1. A region that ends just after a newline does not reach the next line."""
    begin, end = buffer.ordered(span)
    return range(buffer.rowcol(begin)[0] + 1, buffer.rowcol(max(begin, end - 1))[0] + 2)


def _hidden_lines(buffer: Buffer, fold: Span) -> list[int]:
    """Those of which nothing is left outside the fold."""
    starts = buffer.line_starts()
    lines = {line: buffer.line((starts[line - 1],) * 2) for line in _touched_lines(buffer, fold)}
    return [line for line, (begin, end) in lines.items() if fold[0] <= begin and end <= fold[1]]
