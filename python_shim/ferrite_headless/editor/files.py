"""How the editor reads and writes a file."""

from __future__ import annotations

import codecs
from collections import Counter
from typing import NamedTuple

_FALLBACK = "Western (Windows 1252)"
_CODECS = {
    "UTF-8 with BOM": (codecs.BOM_UTF8, "utf-8"),
    "UTF-16 LE with BOM": (codecs.BOM_UTF16_LE, "utf-16-le"),
    "UTF-16 BE with BOM": (codecs.BOM_UTF16_BE, "utf-16-be"),
    "UTF-8": (b"", "utf-8"),
    _FALLBACK: (b"", "cp1252"),
    "Western (ISO 8859-1)": (b"", "latin-1"),
}
_ENDINGS = {"Windows": "\r\n", "CR": "\r", "Unix": "\n"}
# Fewer indented lines than this are no evidence.
_INDENT_EVIDENCE = 10


class Loaded(NamedTuple):
    text: str
    encoding: str
    line_endings: str


def decode(data: bytes) -> Loaded:
    for encoding, (mark, codec) in _CODECS.items():
        try:
            if data.startswith(mark):
                text = data[len(mark) :].decode(codec)
                endings = next((name for name, ending in _ENDINGS.items() if ending in text), "Unix")
                return Loaded(text.replace("\r\n", "\n").replace("\r", "\n"), encoding, endings)
        except UnicodeDecodeError:
            continue
    raise AssertionError("ISO 8859-1 decodes anything")


def encode(text: str, encoding: str, line_endings: str) -> bytes:
    mark, codec = _CODECS["UTF-8" if encoding == "Undefined" else encoding]
    text = text.replace("\n", _ENDINGS[line_endings])
    try:
        return mark + text.encode(codec)
    except UnicodeEncodeError:
        return text.encode("utf-8")


def detect_indentation(text: str) -> dict[str, object]:
    """The settings that a file's first lines call for."""
    lines = [line for line in text[: 1 << 14].split("\n") if line.strip()]
    tabbed = sum(line.startswith("\t") for line in lines)
    widths = Counter(len(line) - len(line.lstrip(" ")) for line in lines if line.startswith("  "))
    spaced = sum(widths.values())
    if tabbed + spaced < _INDENT_EVIDENCE:
        return {}
    if tabbed >= spaced:
        return {"translate_tabs_to_spaces": False}
    fitting = [
        size for size in range(2, 9) if sum(n for width, n in widths.items() if width % size == 0) >= 0.8 * spaced
    ]
    return {"translate_tabs_to_spaces": True, "tab_size": max(fitting)} if fitting else {}
