"""Drupal completions, beside `rg` and the original."""

from __future__ import annotations

import random
import statistics
from pathlib import Path

from .measure import Options, Played, check, duration, play, report
from .trees import added_heap, rg_seconds, trees, word

FILES = 2000
ENDINGS = (".php", ".inc", ".module", ".install", ".theme", ".profile", ".engine", ".test")
RUNS = 7


def run(options: Options) -> None:
    for project, _, scale in trees(options, FILES, ENDINGS, generate):
        # Opening a PHP file starts the index, so that is part of the wait.
        firsts = [edit(project, 0, None) for _ in range(RUNS)]
        first = statistics.median(it.states[0]["seconds"] + it.states[2]["seconds"] for it in firsts)
        peer, ui = rg_seconds(project, "-c", "function"), duration(firsts[0].states[2]["ui_seconds"])
        report("opening a file and its first completion", first, "rg", peer, UI=ui)

        ours, saves = edit(project, RUNS, None), slice(9, None, 4)
        original = options.original("Drupal Project Autocomplete") if scale <= 1 else None
        theirs = original and edit(project, RUNS, original).median("seconds", saves)
        report(
            "a save that adds a function",
            ours.median("seconds", saves),
            "original",
            theirs,
            heap=added_heap(project, ours),
        )


def generate(number: int, chance: random.Random) -> tuple[str, str]:
    lines = ["<?php"]
    for count in range(chance.randint(1, 14)):
        a, b = word(chance), word(chance)
        lines += ["/**", f" * Loads the {a}.", " *", f" * @param int ${b}", " *   Its number. " * 6, " */"]
        lines += [f"function m{number}_{a}{count}(${b}, array $options = array()) {{"]
        lines += [f"  if (isset($options['{a}'])) {{", f"    ${b} = t('The @a.', array('@a' => ${b}));", "  }"] * 8 + [
            "}"
        ]
    return f"modules/m{number // 8}/m{number}.{'inc' if number % 8 else 'module'}", "\n".join(lines) + "\n"


def edit(project: Path, saves: int, packages: dict[str, str] | None) -> Played:
    (project / "bench.php").write_text("<?php\n// end\n$x = bench_;\n")
    (project / "bench.inc").write_text("<?php\nfunction bench_first() {\n}\n")
    steps = [{"open": "bench.php"}, {"select": ["= bench_‸"]}, {"complete": True}]
    for number in range(saves):
        steps += [{"select": ["// end‸"]}, {"type": f"\nfunction bench_{number}() {{\n}}"}, {"save": True}, {"wait": 0}]
    played = play(project, [{**step, "quiet": True} for step in steps], packages)
    check(packages or "bench_first => bench_first()" in played.states[2]["completions"], "the completion")
    check(
        not saves or f"bench_{saves - 1}()" in (project / "Drupal.sublime-projectcompletions").read_text(), "the file"
    )
    return played
