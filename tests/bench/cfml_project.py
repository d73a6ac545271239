"""CFML on a real --corpus with no set-up: its dot paths and its problems; and the original's member functions.

Built-ins come from a checkout of cfdocs at ORIGINALS/cfdocs.
"""

from __future__ import annotations

import collections
import json
import random
import re
import time
from pathlib import Path

from ferrite import _core

from .cfml import query
from .measure import Options, duration
from .trees import sources

DOT_PATH = re.compile(
    r"""(?i)(?:\bnew\s+(?=[\w.]+\()|\bextends\s*=\s*["']|createObject\(\s*["']component["']\s*,\s*["'])"""
    r"""([\w.]+)["'(]"""
)
COMMENT = re.compile(r"(?s)<!---.*?--->|/\*.*?\*/|(?<![:\"'])//[^\n]*")
SAMPLE = 12


def run(options: Options) -> None:
    docs, workspace = options.originals / "cfdocs" if options.original("cfdocs") else None, _core.Workspace()
    if docs and options.original("CFML"):
        members(options.originals / "CFML/src/plugins_/basecompletions/json/cfml_member_functions.json", docs)
    if not options.corpus:
        print("skipped: it needs a --corpus with CFML files")
        return
    dot_paths(options.corpus, workspace)
    started = time.perf_counter()
    found = query(options.corpus / "untitled", "", options.corpus, 0, docs, workspace).problems(True).all()
    print(f"{len(found):,} problems in {duration(time.perf_counter() - started)}")
    by_kind = collections.defaultdict(list)
    for place in found:
        kind = re.search("no var|as text|no method|needs the argument", place.title)
        by_kind[kind[0] if kind else "syntax"].append(place)
    for name, places in by_kind.items():
        sample = random.Random(1).sample(places, min(SAMPLE, len(places)))
        print(f"{name}: {len(places):,}", *(f"{it.label}: {it.title}" for it in sample), sep="\n  ")


def members(listing: Path, docs: Path) -> None:
    text = "<cfscript>unknown.</cfscript>"
    offered = {it.trigger.lower() for it in query(Path("a.cfm"), text, None, text.index(".") + 1, docs).complete().rows}
    names = [name for of_type in json.loads(listing.read_text("utf-8")).values() for name in of_type]
    missing = [name for name in names if name.lower() not in offered]
    print(f"{len(names) - len(missing)} of the original's {len(names)} member functions are offered; not", *missing)


def dot_paths(root: Path, workspace: _core.Workspace) -> None:
    """One counts if some component's path ends as it does, with or without its first name."""
    paths = sources(root, (".cfc", ".cfm"))
    parts = [it.with_suffix("").relative_to(root).as_posix().lower().split("/") for it in paths if it.suffix == ".cfc"]
    endings = {".".join(it[start:]) for it in parts for start in range(len(it))}
    total, missed = 0, []
    for path in paths:
        text = path.read_text("utf-8-sig", "replace")
        for found in DOT_PATH.finditer(COMMENT.sub(lambda it: " " * len(it[0]), text)):
            name, tail = found[1].lower(), found[1].lower().partition(".")[2]
            if name in endings or ("." in tail and tail in endings):
                total += 1
                try:
                    is_sure = not query(path, text, root, found.end(1) - 1, None, workspace).definition().caveat
                except _core.CoreError:
                    is_sure = False
                missed += [] if is_sure else [name]
    print(f"{total - len(missed):,} of {total:,} dot paths resolve; not", *collections.Counter(missed).most_common(8))
