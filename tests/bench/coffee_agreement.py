"""CoffeeComplete on a real tree, beside what its authors typed. The compiler (on NODE_PATH) tells the names."""

from __future__ import annotations

import collections
import functools
import itertools
import json
import random
import re
import statistics
from pathlib import Path
from typing import Any, NamedTuple

from ferrite import _core

from .index_agreement import ask
from .measure import Options

SAMPLE = 1000
SHOWN = 15
SETTINGS = Path(__file__).parents[2] / "sublime_package/coffee-complete"


class Name(NamedTuple):
    path: str
    name: str
    line: int
    column: int
    role: str
    is_called: bool
    is_built_in: bool
    """One of JavaScript's own types has a member of that name."""

    def point(self) -> int:
        return line_starts(self.path)[self.line] + self.column

    def __str__(self) -> str:
        line = text_of(self.path).split("\n")[self.line].strip()
        return f"{Path(self.path).name}:{self.line + 1} {self.name} | {line[:100]}"


@functools.lru_cache(maxsize=None)
def text_of(path: str) -> str:
    return Path(path).read_text("utf-8-sig", "replace")


@functools.lru_cache(maxsize=None)
def line_starts(path: str) -> list[int]:
    return [0, *itertools.accumulate(len(line) + 1 for line in text_of(path).split("\n"))]


class Project:
    """With the default settings."""

    def __init__(self, root: Path) -> None:
        settings: dict[str, Any] = {}
        for file in SETTINGS.glob("*.sublime-settings"):
            for key, value in json.loads(re.sub(r"(?m)^\s*//.*", "", file.read_text("utf-8"))).items():
                settings[key.replace("coffee_autocomplete_plus_", "")] = value
        returning = settings["function_return_types"]
        self.types = _core.CoffeeTypes([settings["custom_types"], settings["built_in_types"]])
        self.workspace = _core.Workspace()
        self.request: Any = {
            "folders": [{"root": str(root), "folders": [], "files": []}],
            "excluded_dirs": settings["excluded_dirs"],
            "restricted_to_paths": [],
            "return_types": {name: it["type_name"] for it in returning for name in it["function_names"]},
            "member_exclusions": settings["member_exclusion_regexes"],
            "this_aliases": settings["this_aliases"],
        }

    def at(self, use: Name, text: str) -> _core.Language:
        buffers = [{"path": use.path, "text": text, "is_current": True}]
        request: Any = {**self.request, "buffers": buffers, "point": use.point()}
        return _core.CoffeeQuery(self.types, self.workspace, request, _core.Task())

    def offered(self, use: Name) -> list[_core.Completion]:
        """With the name taken out, so that it is no evidence of itself."""
        before, after = text_of(use.path)[: use.point()], text_of(use.path)[use.point() + len(use.name) :]
        # Two dots would be a range.
        return self.at(use, before + ("x" if after.startswith(".") else "") + after).complete().rows

    def definitions(self, use: Name) -> list[tuple[str, int]]:
        try:
            places = self.at(use, text_of(use.path)).definition().all()
        except _core.NoAnswer:
            return []
        return [(place.path or use.path, place.span.a) for place in places]


def run(options: Options) -> None:
    files = [json.loads(line) for line in ask("node", "members.js", options, (".coffee",))]
    names = [Name(file["path"], **name) for file in files for name in file["names"] or []]
    if not options.corpus or not names:
        return
    print(f"the compiler read {sum(file['names'] is not None for file in files):,} of {len(files):,} files")
    project = Project(options.corpus)
    members = sample([name for name in names if name.role.endswith("member")])
    completions(project, members)
    member_jumps(project, [use for use in members if use.role == "member"], names)
    function_jumps(project, names)


def sample(names: list[Name]) -> list[Name]:
    return sorted(random.Random(1).sample(names, min(SAMPLE, len(names))))


def show(label: str, uses: list[Name]) -> None:
    for use in sorted(random.Random(1).sample(uses, min(SHOWN, len(uses)))):
        print(f"  {label}: {use}")


def completions(project: Project, uses: list[Name]) -> None:
    grounds: dict[Name, str] = {}
    lengths = []
    for use in uses:
        rows = project.offered(use)
        lengths.append(len(rows))
        for row in [row for row in rows if row.trigger == use.name][:1]:
            is_guess = row.annotation.startswith("?")
            grounds[use] = "used nearby" if row.annotation == "used" else "guessed type" if is_guess else "known type"
    counts = collections.Counter(grounds.values())
    shares = ", ".join(f"{ground} {counts[ground] / len(uses):.1%}" for ground in sorted(counts))
    print(f"the typed member is offered: {len(grounds):,} of {len(uses):,}, {len(grounds) / len(uses):.1%} ({shares})")
    for role, label in [("own member", "after @ or this"), ("member", "after anything else")]:
        some = [use for use in uses if use.role == role]
        print(f"  {label}: {sum(use in grounds for use in some):,} of {len(some):,}")
    print(f"  rows in a list: median {statistics.median(lengths):.0f}, most {max(lengths)}")
    show("missed", [use for use in uses if use not in grounds])


def member_jumps(project: Project, uses: list[Name], names: list[Name]) -> None:
    variables = {(name.path, name.point()) for name in names if name.role == "variable"}
    found = {use: project.definitions(use) for use in uses}
    jumps = [use for use in uses if len(found[use]) == 1]
    wrong = [use for use in uses if variables.intersection(found[use])]
    lists = sum(len(places) > 1 for places in found.values())
    print(f"from {len(uses):,} members: {len(jumps):,} jumps, {lists:,} lists; {len(wrong)} lead to a variable")
    show("to a variable", wrong)


def function_jumps(project: Project, names: list[Name]) -> None:
    functions = collections.defaultdict(list)
    for name in names:
        if name.role == "function":
            functions[name.name].append((name.path, name.point()))
    calls = [name for name in names if name.is_called and len(functions.get(name.name, ())) == 1]
    # A project's `push` says nothing of where a call of that name leads.
    uses = sample([name for name in calls if not name.is_built_in])
    missed = [use for use in uses if functions[use.name][0] not in project.definitions(use)]
    print(f"calls of a name that one function has: {len(uses) - len(missed):,} of {len(uses):,} lead to it")
    show("elsewhere", missed)
