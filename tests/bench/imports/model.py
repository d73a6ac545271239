from __future__ import annotations

import re
from pathlib import Path
from typing import Iterator, NamedTuple

from ..trees import sources


class Written(NamedTuple):
    file: Path
    text: str
    point: int
    """In the middle of the last name."""


class Import(NamedTuple):
    written: Written
    truth: Path | None
    """None if the tool finds no source file for it."""


def text_of(file: Path) -> str:
    return file.read_text("utf-8-sig", errors="replace")


def written(corpus: Path, endings: tuple[str, ...], pattern: str) -> Iterator[Written]:
    """The last group that took part, of each match."""
    for file in sources(corpus, endings):
        for found in re.finditer(pattern, text_of(file), re.MULTILINE):
            group = found.lastindex or 0
            last_name = re.split(r"[/\\.:]", found[group])[-1]
            yield Written(file, found[group], found.end(group) - (len(last_name) + 1) // 2)
