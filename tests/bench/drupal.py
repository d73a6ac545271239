"""Drupal completions, beside `rg` and the original."""

from __future__ import annotations

import random
import shutil
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Callable, NamedTuple

from ferrite import _core

from .measure import Options, Played, check, duration, play, report
from .trees import added_heap, configure, rg_seconds, trees, word

FILES = 2000
ENDINGS = (".php", ".inc", ".module", ".install", ".theme", ".profile", ".engine", ".test")
YAML_ENDINGS = (".services.yml", ".routing.yml", ".permissions.yml")
RUNS = 7


class Question(NamedTuple):
    label: str
    marked: str
    expected: str


# For a corpus that is Drupal 8 or later.
QUESTIONS = [
    Question("a service's methods", "\\Drupal::service('entity_type.manager')->‸", "getStorage =>"),
    Question("a service id", "\\Drupal::service('e‸');", "entity_type.manager =>"),
    Question("the classes with E", "new E‸", "EntityType =>"),
    Question("the hooks", "function ‸", "bench_cron =>"),
]


def run(options: Options) -> None:
    for project, paths, scale in trees(options, FILES, ENDINGS + YAML_ENDINGS, generate):
        # Opening a PHP file starts the index, so that is part of the wait.
        firsts = [edit(project, 0, None) for _ in range(RUNS)]
        first = statistics.median(it.states[0]["seconds"] + it.states[2]["seconds"] for it in firsts)
        peer, ui = rg_seconds(project, "-c", "function"), duration(firsts[0].states[2]["ui_seconds"])
        report("opening a file and its first completion", first, "rg", peer, UI=ui)
        report("the same steps with the feature ignoring them", without_index(project))
        core_alone(project)
        if any(path.name == "core.services.yml" for path in paths):
            for question in QUESTIONS:
                ask(project, question, peer)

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


def core_alone(project: Path) -> None:
    """Processor time, the least of several runs, which other work on the machine hardly changes."""
    if sys.platform == "win32" or not shutil.which("rg"):
        return
    import resource

    def least(work: Callable[[], object], who: int) -> float:
        times = []
        for _ in range(RUNS):
            before = resource.getrusage(who)
            work()
            after = resource.getrusage(who)
            times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
        return min(times)

    text = "<?php $x = bench_"
    request: _core.DrupalRequest = {
        "folders": [{"root": str(project), "folders": [], "files": []}],
        "buffers": [{"path": str(project / "bench.php"), "text": text, "is_current": True}],
        "point": len(text),
        "parameters": "all",
    }

    def complete() -> None:
        check(_core.DrupalQuery(_core.Workspace(), request, _core.Task()).complete().rows, "the core's rows")

    search = ["rg", "--no-ignore", "-c", "function", str(project)]
    peer = least(lambda: subprocess.run(search, stdout=subprocess.DEVNULL), resource.RUSAGE_CHILDREN)
    report("the core's processor time for it", least(complete, resource.RUSAGE_SELF), "rg", peer)


def without_index(project: Path) -> float:
    """What the stand-in takes to open a first PHP file and to list its own snippets."""
    configure(project, "Preferences", '{"drupal_project_autocomplete_ignore": true}')
    steps = [{"open": "bench.php"}, {"select": ["= bench_‸"]}, {"complete": True}]
    runs = [play(project, steps).states for _ in range(RUNS)]
    configure(project, "Preferences", "{}")
    return statistics.median(states[0]["seconds"] + states[2]["seconds"] for states in runs)


def ask(project: Path, question: Question, peer: float | None) -> None:
    (project / "bench.module").write_text(f"<?php\n{question.marked.replace('‸', '')}\n")
    steps = [{"open": "bench.module"}, {"select": [question.marked]}, {"complete": True}, {"complete": True}]
    runs = [play(project, [{**step, "quiet": True} for step in steps]).states for _ in range(RUNS)]
    check(any(row.startswith(question.expected) for row in runs[0][2]["completions"]), question.label)
    first = statistics.median(states[0]["seconds"] + states[2]["seconds"] for states in runs)
    again = statistics.median(states[3]["seconds"] for states in runs)
    report(f"the same for {question.label}", first, "rg", peer, again=duration(again))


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
