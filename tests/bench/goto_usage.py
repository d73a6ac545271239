"""Goto Usage, beside `rg` and the original."""

from __future__ import annotations

import random
import re
import statistics
from pathlib import Path

from .measure import Options, Played, check, duration, play, report
from .trees import added_heap, configure, rg_seconds, trees, word

FILES = 10_000
BARREL = 300
SUBJECTS = 9


def run(options: Options) -> None:
    for project, paths, scale in trees(options, FILES, (".js", ".jsx"), generate):
        # The original would leave out everything below a folder called tmp.
        configure(project, "GotoUsage", '{"excluded_folders": ["node_modules/"]}')
        subjects = choose(paths)
        runs = [press(project, [subject], None).states[:3] for subject in subjects]
        firsts = [states[-1] for states in runs]
        first = statistics.median(sum(state["seconds"] for state in states) for states in runs)
        ui = duration(statistics.median(max(state["ui_seconds"] for state in states) for states in runs))
        rg = rg_seconds(project, "-nw", subjects[0][1])
        report("opening a file, and the first press", first, "rg -nw", rg, UI=ui)

        ours, later = press(project, subjects, None), slice(6, None, 4)
        rows = [len(state["panel"]) for state in ours.states[2::4]]
        check(rows == [len(state["panel"]) for state in firsts] and any(rows), "the same rows as at a first press")
        check(options.corpus or rows == [importers(paths, name) for _, name in subjects], "one row for each importer")
        original = options.original("Goto Usage") if scale <= 1 else None
        theirs = original and press(project, subjects, original).median("seconds", later)
        more = {"rows": f"{min(rows)} to {max(rows)}", "heap": added_heap(project, ours)}
        report("later presses, each on another name", ours.median("seconds", later), "original", theirs, **more)
        barrel(options.scratch / f"barrel-{scale}", int(BARREL * scale))


def barrel(project: Path, width: int) -> None:
    """One file passes on so many others, and as many import the first one's name through it."""
    (project / "parts").mkdir(parents=True)
    for number in range(width):
        (project / f"parts/p{number}.js").write_text(f"export class Part{number} {{}}\n")
        (project / f"user{number}.js").write_text("import { Part0 } from './parts';\nnew Part0();\n")
    (project / "parts/index.js").write_text("".join(f"export * from './p{it}';\n" for it in range(width)))
    state = press(project, [(project / "parts/p0.js", "Part0")], None).states[2]
    check(len(state["panel"]) == width, "one row for each importer of the barrel")
    report(f"first press, through a barrel of {width:,}", state["seconds"])


def generate(number: int, chance: random.Random) -> tuple[str, str]:
    """Classes that import earlier ones, the earliest most often."""
    imported = {int(number * chance.random() ** 3) for _ in range(5)} - {number}
    lines = [f"import {{ Part{it} }} from '../m{it // 12}/part{it}';" for it in imported]
    lines += [f"export class Part{number} {{", "  constructor() {", *(f"    new Part{it}();" for it in imported), "  }"]
    for _ in range(chance.randint(2, 20)):
        a, b, c = (word(chance) for _ in range(3))
        lines += [
            f"  // Works out the {a}.",
            f"  {a}({b}) {{",
            f"    const next = this.{c}.find((it) => it.id === {b});",
        ]
        lines += [f"    return next ? {{ {c}: next, label: 'the {b}' }} : null;", "  }"]
    return f"src/m{number // 12}/part{number}.js", "\n".join(lines) + "\n}\n"


def importers(paths: list[Path], name: str) -> int:
    return sum(f"new {name}()" in path.read_text() for path in paths)


def choose(paths: list[Path]) -> list[tuple[Path, str]]:
    """Exported classes."""
    found = []
    for path in paths[: FILES // 5 if paths[0].name == "part0.js" else FILES]:
        text = path.read_text("utf-8", "replace")
        name = re.search(r"^(export )?class (\w{5,})", text, re.M)
        if name and (name[1] or f"module.exports = {name[2]};" in text):
            found.append((path, name[2]))
    return random.Random(1).sample(found, SUBJECTS)


def press(project: Path, subjects: list[tuple[Path, str]], packages: dict[str, str] | None) -> Played:
    steps = []
    for path, name in subjects:
        steps += [{"open": str(path)}, {"select": [f"class ‸{name}"]}, {"keys": ["ctrl+alt+o"]}]
        steps.append({"command": "hide_overlay"})
    return play(project, [{**step, "quiet": True} for step in steps], packages)
