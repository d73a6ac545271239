"""A document as one view has it: with a selection and regions, which move when it is edited."""

from __future__ import annotations

import bisect
import re
from typing import Iterable

from .document import Change, Document, Span

_SCANS_BEFORE_INDEX = 12


class Buffer:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.selection: list[Span] = [(0, 0)]
        self.marks: dict[tuple[str, str], list[Span]] = {}
        """Regions that move with the text, by what they are for and a key."""
        self._line_starts: list[int] | None = None
        self._scans = 0
        document.buffers.append(self)

    @property
    def text(self) -> str:
        return self.document.text

    def clamp(self, point: int) -> int:
        return max(0, min(point, len(self.text)))

    def ordered(self, span: Span) -> Span:
        return self.clamp(min(span)), self.clamp(max(span))

    def replace(self, span: Span, text: str) -> None:
        begin, end = self.ordered(span)
        if begin < end or text:
            self.document.open_changes.append(Change(begin, self.text[begin:end], text))
            self.document.splice(begin, end, text)

    def select(self, spans: Iterable[Span]) -> None:
        """A selection is always in order, with overlapping regions joined."""
        joined: list[Span] = []
        for span in sorted(((self.clamp(a), self.clamp(b)) for a, b in spans), key=self.ordered):
            last = joined[-1] if joined else (-2, -1)
            either_is_caret = span[0] == span[1] or last[0] == last[1]
            if min(span) < max(last) or (min(span) == max(last) and either_is_caret):
                if max(span) > max(last):
                    joined[-1] = span if last[0] == last[1] else (min(last), max(span))
            else:
                joined.append(span)
        self.selection = joined

    def moved_since(self, span: Span, change_count: int) -> Span:
        for change in self.document.log[change_count:]:
            span = _moved(span, *change)
        return span

    def line(self, span: Span) -> Span:
        begin, end = self.ordered(span)
        newline = self.text.find("\n", end)
        return self.text.rfind("\n", 0, begin) + 1, len(self.text) if newline < 0 else newline

    def line_starts(self) -> list[int]:
        if self._line_starts is None:
            self._line_starts = [0, *(match.end() for match in re.finditer("\n", self.text))]
        return self._line_starts

    def rowcol(self, point: int) -> tuple[int, int]:
        point = self.clamp(point)
        if self._should_scan():
            return self.text.count("\n", 0, point), point - self.text.rfind("\n", 0, point) - 1
        row = bisect.bisect_right(self.line_starts(), point) - 1
        return row, point - self.line_starts()[row]

    def text_point(self, row: int, column: int) -> int:
        """As in the editor, a column past the line's end runs on into the next lines."""
        if self._should_scan():
            skipped = re.compile(f"(?:.*\n){{{min(max(row, 0), len(self.text) + 1)}}}").match(self.text)
            return self.clamp(skipped.end() + column) if skipped else len(self.text)
        starts = self.line_starts()
        return self.clamp(starts[max(row, 0)] + column) if row < len(starts) else len(self.text)

    def _should_scan(self) -> bool:
        """For the first few questions after an edit, scanning is quicker than finding every line."""
        self._scans += 1
        return self._line_starts is None and self._scans <= _SCANS_BEFORE_INDEX

    def word(self, span: Span, separators: str) -> Span:
        """Grows to whole words. Away from any word it takes the blanks and punctuation up to the next ones."""
        begin, end = self.ordered(span)
        first, last = self.line(span)

        def is_word(point: int) -> bool:
            return not self.text[point].isspace() and self.text[point] not in separators

        in_word = begin < end or (begin > first and is_word(begin - 1)) or (end < last and is_word(end))
        while begin > first and is_word(begin - 1) == in_word:
            begin -= 1
        while end < last and is_word(end) == in_word:
            end += 1
        return begin, end

    def follow(self, begin: int, end: int, length: int) -> None:
        """The text from `begin` to `end` has been replaced, in this view or another."""
        self._line_starts, self._scans = None, 0
        self.select(_moved(span, begin, end, length) for span in self.selection)
        growth = length - (end - begin)
        for key, spans in self.marks.items():
            self.marks[key] = [
                (a + growth, b + growth) if a > end < b else _moved((a, b), begin, end, length) for a, b in spans
            ]


def _moved(span: Span, begin: int, end: int, length: int) -> Span:
    """Text inserted at a caret goes before it; at the edge of a wider region it stays outside."""

    def point(at: int, other: int) -> int:
        if at < begin or (at == begin and (begin < end or other < at)):
            return at
        return at + length - (end - begin) if at >= end else min(at, begin + length)

    return point(span[0], span[1]), point(span[1], span[0])
