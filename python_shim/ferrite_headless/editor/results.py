"""Steps through the places that a tab or a panel lists, as `next_result` and `prev_result` do."""

from __future__ import annotations

import os
import re
from typing import TYPE_CHECKING, Iterator

from ..api import sublime

if TYPE_CHECKING:
    from .frame import Frame
    from .tab import Tab


class Results:
    """The editor reads the patterns when a tab gets the focus or a panel is created, and the last to do so counts."""

    def __init__(self, tab: Tab) -> None:
        self.tab = tab
        self.position: int | None = None
        self._file_pattern = str(tab.view.settings().get("result_file_regex"))
        self._line_pattern = str(tab.view.settings().get("result_line_regex") or "$^")

    def places(self) -> Iterator[str]:
        """Each as a path with its line and column."""
        base, file = str(self.tab.view.settings().get("result_base_dir") or ""), None
        for line in self.tab.buffer.text.split("\n"):
            numbers: tuple[str, ...] = ()
            if match := re.search(self._file_pattern, line):
                file, numbers = os.path.join(base, match[1]), match.groups()[1:3]
            elif match := re.search(self._line_pattern, line):
                numbers = match.groups()[:2]
            if file and any(numbers):
                yield ":".join([file, *filter(None, numbers)])


def note(frame: Frame, tab: Tab) -> None:
    if tab.view.settings().get("result_file_regex") and not (frame.results and frame.results.tab is tab):
        frame.results = Results(tab)


def step(frame: Frame, by: int) -> None:
    results = frame.results
    places = list(results.places()) if results and results.tab.view.is_valid() else []
    if results and places:
        results.position = (min(by, 0) if results.position is None else results.position + by) % len(places)
        frame.open_file(places[results.position], sublime.ENCODED_POSITION)
