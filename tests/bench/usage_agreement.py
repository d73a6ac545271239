"""Goto Usage with its default settings, beside TypeScript's find-references. Node finds TypeScript by NODE_PATH."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any, NamedTuple

from ferrite import _core

from .index_agreement import ask
from .measure import Options

ENDINGS = (".js", ".jsx", ".mjs", ".cjs", ".ts", ".tsx", ".mts", ".cts")
DEFAULTS = {
    "root": [],
    "alias": {},
    "file_extensions": [".js", ".coffee", ".jsx"],
    "excluded_folders": ["node_modules/", "dist/", "build/", "tmp/", ".tmp/"],
    "disable_dep_graph": False,
}
MOST_SHOWN = 25


class Row(NamedTuple):
    subject: str
    label: str


def run(options: Options) -> None:
    subjects = [json.loads(line) for line in ask("node", "references.js", options, (*ENDINGS, "package.json"))]
    if options.corpus and subjects:
        judge(options.corpus, subjects)


def judge(corpus: Path, subjects: list[dict[str, Any]]) -> None:
    workspace = _core.Workspace()
    folders = [{"root": str(corpus), "folders": [], "files": []}]
    project = {"folders": folders, "settings": {**DEFAULTS, "bases": [str(corpus)]}}
    for kind in ("name", "method"):
        chosen = [subject for subject in subjects if subject["kind"] == kind]
        ours, sure, theirs, called_unused = set(), set(), set(), 0
        for subject in chosen:
            path, point = Path(subject["path"]), subject["point"]
            buffers = [{"path": str(path), "text": path.read_text("utf-8-sig"), "is_current": True}]
            request = {"project": project, "buffers": buffers, "selection": (point, point)}
            found = _core.UsageQuery(workspace, request, _core.Task()).usages()
            title = f"{subject['name']} ({path.name}@{point})"
            # A component's rows are left out, since TypeScript does not read it.
            places = [place for place in found.all() if place.label.rpartition(":")[0].endswith(ENDINGS)]
            ours |= {Row(title, place.label) for place in places}
            sure |= {Row(title, place.label) for place in places if not place.annotation}
            theirs |= {Row(title, label) for label in subject["lines"]}
            called_unused += bool(subject["lines"]) and not len(found) and not found.caveat
        if theirs:
            print(f"{len(chosen)} {kind}s, of which {called_unused} are wrongly called unused")
            print(f"  recall {share(ours, theirs)}; by the sure rows alone {share(sure, theirs)}")
            print(f"  precision of the sure rows {share(theirs, sure)}; of all rows {share(theirs, ours)}")
            for label, rows in [("sure, and only Ferrite's", sure - theirs), ("missed", theirs - ours)]:
                for row in sorted(rows)[:MOST_SHOWN]:
                    print(f"    {label}: {row.subject} at {row.label}")


def share(part: set[Row], whole: set[Row]) -> str:
    return f"{len(part & whole):,} of {len(whole):,} ({len(part & whole) / max(len(whole), 1):.1%})"
