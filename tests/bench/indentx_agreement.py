"""A real tree's XML and JSON through IndentX: do expat, `json` and `json5` read the same before and after?"""

from __future__ import annotations

import importlib.util
import json
import re
from collections import Counter
from pathlib import Path
from typing import Any, Iterator, NamedTuple, cast
from xml.parsers import expat

import yaml

from ferrite import _core

from . import xml_meaning
from .measure import Options

MOST_BYTES = 5e6
# json5-tests keeps its invalid inputs in the last two.
JSON_SUFFIXES = (".json", ".json5", ".js", ".txt")


class Result(NamedTuple):
    text: str
    place: int | None
    """The point that its message names."""


class Tally:
    def __init__(self) -> None:
        self.tried: Counter[str] = Counter()
        self.held: Counter[str] = Counter()

    def add(self, claim: str, holds: bool, path: Path) -> None:
        self.tried[claim] += 1
        self.held[claim] += holds
        if not holds:
            print(f"  not so: {claim}: {path}")


def run(options: Options) -> None:
    if options.corpus is None:
        print("skipped: it needs --corpus")
        return
    has_json5 = importlib.util.find_spec("json5") is not None
    if not has_json5:
        print("without the Python package json5, only strict JSON is compared")
    tally = Tally()
    for path, text in texts(options.corpus):
        if text.lstrip().startswith("<"):
            compare_xml(path, text, tally)
        elif path.suffix in JSON_SUFFIXES:
            compare_json(path, text, tally, has_json5)
    for claim, tried in sorted(tally.tried.items()):
        print(f"{claim:72}{tally.held[claim]:>6} of {tried}")


def texts(corpus: Path) -> Iterator[tuple[Path, str]]:
    """As the editor holds them."""
    for path in sorted(corpus.rglob("*")):
        if path.is_file() and not path.is_symlink() and ".git" not in path.parts and path.stat().st_size < MOST_BYTES:
            data = path.read_bytes()
            try:
                text = data.decode("utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
            except UnicodeDecodeError:
                text = data.decode("latin-1")
            yield path, re.sub("\r\n?", "\n", text)


def command(action: Any, text: str, **options: Any) -> Result:
    outcome = _core.indent(text, action, cast("_core.IndentOptions", options), [(0, 0)])
    for begin, end, new in reversed(outcome["edits"]):
        text = text[:begin] + new + text[end:]
    return Result(text, outcome["message"] and outcome["message"]["point"])


def compare_xml(path: Path, text: str, tally: Tally) -> None:
    def meaning(text: str) -> xml_meaning.Meaning | None:
        try:
            return xml_meaning.of(text)
        except expat.ExpatError:
            return None

    before = meaning(text)
    if before is None:
        return
    indented = command("indent", text).text
    unindented = command("unindent", text).text
    tally.add("XML: Indent keeps the meaning", meaning(indented) == before, path)
    tally.add("XML: Unindent keeps the meaning", meaning(unindented) == before, path)
    tally.add("XML: so does Indent after Unindent", meaning(command("indent", unindented).text) == before, path)
    is_settled = command("indent", indented).text == indented and command("unindent", unindented).text == unindented
    tally.add("XML: a second run changes nothing", is_settled, path)


def compare_json(path: Path, text: str, tally: Tally, has_json5: bool) -> None:
    formatted = command("format", text)
    if text.strip():
        is_named = formatted.place is not None
        tally.add(
            "any text: Format gives strict JSON, or names a place", bool(strict(formatted.text)) or is_named, path
        )
    value = strict(text)
    if value:
        results = [strict(command(action, text).text) for action in ("indent", "format", "unindent")]
        results.append([yaml.safe_load(command("yaml", text).text)])
        tally.add("JSON: all four commands keep the value", results == [value] * 4, path)
    elif has_json5 and path.suffix == ".json5":
        value = lenient(text)
        if value and strict(json.dumps(value)):
            tally.add("JSON5: Format gives its value, in JSON and comments", is_jsonc(formatted.text, value), path)
            plain = strict(command("format", text, drop_comments=True).text)
            tally.add("JSON5: with drop_comments, in strict JSON", plain == value, path)
        else:
            tally.add("JSON5 that JSON cannot express: Format names the place", formatted.place is not None, path)


def is_jsonc(text: str, value: list[object]) -> bool:
    bare = re.sub(r'("(?:\\.|[^"\\])*")|//.*|/\*(?s:.*?)\*/', lambda found: found[1] or " ", text)
    return strict(bare) == value


def strict(text: str) -> list[object]:
    """The value in a list, which is empty if the text is not JSON."""

    def refuse(word: str) -> None:
        raise ValueError(word)

    try:
        return [json.loads(text, parse_constant=refuse)]
    except (ValueError, RecursionError):
        return []


def lenient(text: str) -> list[object]:
    """Like `strict`, for JSON5."""
    try:
        return [importlib.import_module("json5").loads(text)]
    except ValueError:
        return []
