"""CoffeeScript completions and jumps, beside `rg` and the original."""

from __future__ import annotations

import random
import re
import statistics
from pathlib import Path

from .measure import Options, Played, check, data_dir, duration, play, report
from .trees import added_heap, configure, rg_seconds, trees, word

FILES = 2000
SUBJECTS = 7
ORIGINAL = "CoffeeComplete Plus (Autocompletion)"
# The original acts only on a syntax of this name.
SYNTAX = "%YAML 1.2\n---\nname: CoffeeScript\nscope: source.coffee\nfile_extensions: [coffee]\ncontexts: {main: []}\n"


def run(options: Options) -> None:
    for project, paths, scale in trees(options, FILES, (".coffee",), generate):
        configure(project, "CoffeeComplete Plus", '{"coffee_autocomplete_plus_excluded_dirs": []}')
        (data_dir(project) / "Packages/User/CoffeeScript.sublime-syntax").write_text(SYNTAX)
        subjects = choose(paths)
        lines = [
            f"v{n} = new {name}()\nw{n} = v{n}.\nunknown{n}.{method}()\n" for n, (name, method) in enumerate(subjects)
        ]
        (project / "bench.coffee").write_text("".join(lines))
        complete = [[{"select": [f"= v{n}.‸"]}, {"complete": True}] for n in range(SUBJECTS)]
        to_class = [[{"select": [f"new ‸{name}()"]}, {"keys": ["ctrl+alt+d"]}] for name, _ in subjects]
        to_method = [[{"select": [f"n{n}.‸{it}"]}, {"keys": ["ctrl+alt+d"]}] for n, (_, it) in enumerate(subjects)]

        runs = [perform(project, [request], None).states for request in complete]
        firsts = [states[2] for states in runs]
        for state, (_, method) in zip(firsts, subjects):
            check(any(row.startswith(f"{method} =>") for row in state["completions"]), f"the member {method}")
        first = statistics.median(states[0]["seconds"] + states[2]["seconds"] for states in runs)
        ui = duration(statistics.median(state["ui_seconds"] for state in firsts))
        report("opening a file and its first completion", first, "rg", rg_seconds(project, "-c", "class"), UI=ui)

        original, later = options.original(ORIGINAL) if scale <= 1 else None, slice(6, None, 4)
        for job, requests in [
            ("completions", complete),
            ("jumps to classes", to_class),
            ("jumps to methods", to_method),
        ]:
            ours = perform(project, requests, None)
            check(
                all(it.get("completions") or it["panel"] or it["name"] != "bench.coffee" for it in ours.states[2::4]),
                job,
            )
            theirs = original and perform(project, requests, original).median("seconds", later)
            report(f"later {job}", ours.median("seconds", later), "original", theirs, heap=added_heap(project, ours))


def generate(number: int, chance: random.Random) -> tuple[str, str]:
    lines = [f"class Part{number}{f' extends Part{number // 9}' if number else ''}", f"  run{number}: (a) ->", "    a"]
    for _ in range(chance.randint(4, 40)):
        a, b, c = (word(chance) for _ in range(3))
        lines += [f"  # Works out the {a}.", f"  {a}: ({b}) ->", f"    next = @{c}.find (it) -> it.id is {b}"]
        lines += [f'    @{c} = "the #{{{b}}}" if next?']
    return f"src/m{number // 12}/things{number}.coffee", "\n".join(lines) + "\n"


def choose(paths: list[Path]) -> list[tuple[str, str]]:
    """Classes, each with a method."""
    pattern = (
        r"^class ([A-Z]\w{5,})\b(?!\.).*\n(?:(?: .*)?\n)*?(?:  |    )(?!constructor)([a-z]\w+): *(?:\(.*\))? *[-=]>"
    )
    found = (re.search(pattern, path.read_text("utf-8", "replace"), re.M) for path in paths[:FILES])
    return random.Random(1).sample(sorted({it[1]: (it[1], it[2]) for it in found if it}.values()), SUBJECTS)


def perform(project: Path, requests: list[list[dict[str, object]]], packages: dict[str, str] | None) -> Played:
    steps = [step for request in requests for step in [{"open": "bench.coffee"}, *request, {"command": "hide_overlay"}]]
    return play(project, [{**step, "quiet": True} for step in steps], packages)
