"""CFML's syntax against the assertions of the original's syntax tests, and on the files of a --corpus."""

from __future__ import annotations

import bisect
import collections
import re
from pathlib import Path
from typing import Callable, Iterator

from ferrite import _core

from .cfml import RESOURCES
from .measure import Options
from .trees import sources

ASSERTION = re.compile(r"(\s*)(?://|<!---)\s*(\^+|<-)\s*(.*?)\s*(?:--->)?$")
SKIPPED = re.compile(r"(?is)<!---.*?--->|<cfscript>.*?</cfscript>")
MARKS = re.compile(r"(?i)<(/?)cf(?:output|query|mail)\b|##|#[a-z_$][^#\n]*#")


def run(options: Options) -> None:
    syntaxes = _core.SyntaxSet([it.read_text("utf-8") for it in RESOURCES.glob("CF*.sublime-syntax")])

    def scopes_in(text: str) -> Callable[[int], str]:
        tokens = syntaxes.tokens("embedding.cfml", text)
        ends, scopes = tokens.ends, tokens.scopes
        return lambda point: scopes[min(bisect.bisect_right(ends, point), len(scopes) - 1)]

    if options.original("CFML"):
        results = [
            it for path in sorted(options.originals.glob("CFML/syntaxes/tests/*")) for it in held(path, scopes_in)
        ]
        left = collections.Counter(selector for selector, holds in results if not holds)
        print(f"{len(results) - sum(left.values())} of {len(results)} assertions hold", *left.most_common(), sep="\n  ")
    paths = sources(options.corpus, (".cfc", ".cfm")) if options.corpus else []
    faults: dict[str, list[str]] = {"an expression": [], "a function's name": []}
    for path in paths:
        text = path.read_text("utf-8-sig", "replace")
        at = scopes_in(text)
        missed = [it for it in expressions(text) if "source.cfml.script" not in at(it + 1)]
        unnamed = [it for it in function_names(path, text) if "entity.name.function" not in at(it)]
        for found, points in zip(faults.values(), (missed, unnamed)):
            found += [f"{path}:{text.count(chr(10), 0, it) + 1}" for it in points[:1]]
    for what, found in faults.items() if paths else ():
        print(f"in {len(found)} of {len(paths):,} files, {what} is not highlighted", *found[:20], sep="\n  ")


def held(path: Path, scopes_in: Callable[[str], Callable[[int], str]]) -> Iterator[tuple[str, bool]]:
    text, offset, tested = path.read_text("utf-8"), 0, 0
    at = scopes_in(text)
    for line in text.split("\n"):
        found = ASSERTION.match(line)
        if found:
            columns = [found.end(1)] if found[2] == "<-" else range(*found.span(2))
            yield found[3], all(_core.score_selector(at(tested + it), found[3]) > 0 for it in columns)
        else:
            tested = offset
        offset += len(line) + 1


def expressions(text: str) -> Iterator[int]:
    """Where a plain search finds `#…#` in a tag that evaluates it."""
    depth = 0
    for found in MARKS.finditer(SKIPPED.sub(lambda it: " " * len(it[0]), text) if text.lstrip()[:1] != "/" else ""):
        if found[0][0] == "<":
            depth = max(0, depth + (-1 if found[1] else 1))
        elif depth and found[0] != "##":
            yield found.start()


def function_names(path: Path, text: str) -> Iterator[int]:
    """Of those that the core's parser finds, and that are declared only once."""
    for declared in _core.cfml_outline(path.name, text):
        lead = r"""(?i)(?:\bfunction[ \t]+|<cffunction\s+name=["'])"""
        found = list(re.finditer(rf"{lead}({re.escape(declared.name)})\s*[(\"']", text))
        if declared.parameters is not None and len(found) == 1:
            yield found[0].start(1)
