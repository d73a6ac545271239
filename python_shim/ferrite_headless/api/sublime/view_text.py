"""The part of `View` that reads and changes text."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from ...editor import app, points, syntaxes
from .constants import FindFlags, PointClassification
from .items import Edit
from .region import Region, Selection, span_of

if TYPE_CHECKING:
    from ...editor.tab import Tab


class ViewText:
    view_id: int

    @property
    def _tab(self) -> Tab:
        return app().tab(self.view_id)

    def __len__(self) -> int:
        return self.size()

    def size(self) -> int:
        return len(self._tab.buffer.text)

    def sel(self) -> Selection:
        return Selection(self.view_id)

    def has_non_empty_selection_region(self) -> bool:
        return any(self.sel())

    def substr(self, x: Region | int) -> str:
        buffer = self._tab.buffer
        if isinstance(x, Region):
            return buffer.text[slice(*buffer.ordered(span_of(x)))]
        return buffer.text[x] if 0 <= x < len(buffer.text) else "\0"

    def is_in_edit(self) -> bool:
        return bool(self._tab.edit_tokens)

    def insert(self, edit: Edit, pt: int, text: str) -> int:
        return self._editing(edit, text).replace(span_of(pt), text)

    def erase(self, edit: Edit, region: Region) -> None:
        self._editing(edit, "").replace(span_of(region), "")

    def replace(self, edit: Edit, region: Region, text: str) -> None:
        tab, span = self._editing(edit, text), span_of(region)
        was_caret = region.empty() and span in tab.buffer.selection
        length = tab.replace(span, text)
        if was_caret:
            # The editor selects what replaces an empty region at a caret.
            tab.buffer.select([*tab.buffer.selection, (span[0], span[0] + length)])

    def change_count(self) -> int:
        return len(self._tab.document.log)

    def change_id(self) -> tuple[int, int, int]:
        return self._tab.document.id, self.change_count(), 0

    def transform_region_from(self, region: Region, change_id: tuple[int, int, int]) -> Region:
        if change_id[0] != self._tab.document.id:
            raise ValueError("the change id belongs to another buffer")
        return Region(*self._tab.buffer.moved_since(span_of(region), change_id[1]))

    def line(self, x: Region | int) -> Region:
        return Region(*self._tab.buffer.line(span_of(x)))

    def full_line(self, x: Region | int) -> Region:
        begin, end = self.line(x)
        return Region(begin, min(end + 1, self.size()))

    def lines(self, region: Region) -> list[Region]:
        found = [self.line(region.begin())]
        while found[-1].b + 1 < min(region.end(), self.size()):
            found.append(self.line(found[-1].b + 1))
        return found

    def split_by_newlines(self, region: Region) -> list[Region]:
        return [Region(max(line.a, region.begin()), min(line.b, region.end())) for line in self.lines(region)]

    def word(self, x: Region | int) -> Region:
        return Region(*self._tab.buffer.word(span_of(x), self._tab.settings.get("word_separators", "")))

    def classify(self, pt: int) -> PointClassification:
        return self._classify(pt, "", "")

    def find_by_class(
        self, pt: int, forward: bool, classes: int, separators: str = "", sub_word_separators: str = ""
    ) -> int:
        ahead = range(pt + 1, self.size()) if forward else range(pt - 1, 0, -1)
        found = (point for point in ahead if self._classify(point, separators, sub_word_separators) & classes)
        return next(found, self.size() if forward else 0)

    def expand_by_class(
        self, x: Region | int, classes: int, separators: str = "", sub_word_separators: str = ""
    ) -> Region:
        begin, end = sorted(span_of(x))
        rules = (classes, separators, sub_word_separators)
        return Region(self.find_by_class(begin, False, *rules), self.find_by_class(end, True, *rules))

    def indentation_level(self, pt: int) -> int:
        tab_size = int(self._tab.settings.get("tab_size", 4))
        line = self.substr(self.line(pt)).expandtabs(tab_size)
        return (len(line) - len(line.lstrip(" "))) // tab_size

    def indented_region(self, pt: int) -> Region:
        """The whole lines around a point that are indented at least as far as its own; empty at the margin."""
        depth = self.indentation_level(pt)
        if not depth:
            return Region(pt)

        def belongs(point: int) -> bool:
            return self.indentation_level(point) >= depth or not self.substr(self.line(point)).strip()

        begin, end = self.full_line(pt)
        while begin > 0 and belongs(begin - 1):
            begin = self.line(begin - 1).a
        while end < self.size() and belongs(end):
            end = self.full_line(end).b
        return Region(begin, end)

    def rowcol(self, tp: int) -> tuple[int, int]:
        return self._tab.buffer.rowcol(tp)

    def rowcol_utf8(self, tp: int) -> tuple[int, int]:
        return self.rowcol(tp)[0], len(self.substr(Region(self.line(tp).a, tp)).encode("utf-8"))

    def rowcol_utf16(self, tp: int) -> tuple[int, int]:
        return self.rowcol(tp)[0], len(self.substr(Region(self.line(tp).a, tp)).encode("utf-16-le")) // 2

    def text_point(self, row: int, col: int, *, clamp_column: bool = False) -> int:
        point = self._tab.buffer.text_point(row, col)
        return min(point, self.line(self._tab.buffer.text_point(row, 0)).b) if clamp_column else point

    def find(self, pattern: str, start_pt: int, flags: int = FindFlags.NONE) -> Region:
        match = _compile(pattern, flags).search(self._tab.buffer.text, max(start_pt, 0))
        return Region(*match.span()) if match else Region(-1)

    def find_all(
        self,
        pattern: str,
        flags: int = FindFlags.NONE,
        fmt: str | None = None,
        extractions: list[str] | None = None,
        within: Region | list[Region] | None = None,
    ) -> list[Region]:
        areas = [Region(0, self.size())] if within is None else [within] if isinstance(within, Region) else within
        compiled, text = _compile(pattern, flags), self._tab.buffer.text
        matches = [match for area in areas for match in compiled.finditer(text, area.begin(), area.end())]
        if fmt is not None and extractions is not None:
            extractions += [match.expand(re.sub(r"[$\\](\d+)", r"\\g<\1>", fmt)) for match in matches]
        return [Region(*match.span()) for match in matches]

    def scope_name(self, pt: int) -> str:
        return self._tab.scopes().at(max(pt, 0))

    def score_selector(self, pt: int, selector: str) -> int:
        return 0 if self._tab.scopes().rules_out(selector) else syntaxes.score(self.scope_name(pt), selector)

    def match_selector(self, pt: int, selector: str) -> bool:
        return self.score_selector(pt, selector) > 0

    def find_by_selector(self, selector: str) -> list[Region]:
        found: list[Region] = []
        for begin, end, scopes in self._tab.scopes().tokens():
            if syntaxes.score(scopes, selector):
                found.append(Region(found.pop().a if found and found[-1].b == begin else begin, end))
        return found

    def expand_to_scope(self, pt: int, selector: str) -> Region | None:
        return next((region for region in self.find_by_selector(selector) if pt in region), None)

    def extract_scope(self, pt: int) -> Region:
        return self.expand_to_scope(pt, self.scope_name(pt)) or Region(pt)

    def extract_tokens_with_scopes(self, region: Region) -> list[tuple[Region, str]]:
        tokens = ((Region(begin, end), scopes) for begin, end, scopes in self._tab.scopes().tokens())
        return [token for token in tokens if token[0].intersects(region)]

    def _classify(self, point: int, separators: str, sub_word_separators: str) -> PointClassification:
        settings = self._tab.settings
        return points.classify(
            self._tab.buffer.text,
            point,
            separators or settings.get("word_separators", ""),
            sub_word_separators or settings.get("sub_word_separators", ""),
        )

    def _editing(self, edit: Edit, text: str) -> Tab:
        if edit.edit_token == 0:
            raise ValueError("Edit objects may not be used after the TextCommand's run method has returned")
        if edit.edit_token not in self._tab.edit_tokens:
            raise ValueError("this Edit object belongs to another view")
        if not isinstance(text, str):
            raise TypeError("String required")
        return self._tab


def _compile(pattern: str, flags: int) -> re.Pattern[str]:
    if flags & (FindFlags.REVERSE | FindFlags.WRAP):
        raise NotImplementedError("the headless editor only searches forwards, once")
    pattern = re.escape(pattern) if flags & FindFlags.LITERAL else pattern
    pattern = rf"\b(?:{pattern})\b" if flags & FindFlags.WHOLEWORD else pattern
    return re.compile(pattern, re.M | (re.I if flags & FindFlags.IGNORECASE else 0))
