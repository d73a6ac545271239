"""CTags on a generated tags file, beside `readtags` and the original."""

from __future__ import annotations

import itertools
import json
import math
import os
import random
import shutil
import statistics
import subprocess
import sys
from pathlib import Path

from ferrite import _core

from . import measure
from .measure import RUNS, Options, check, duration, median_seconds, megabytes, output_of, play, report

BYTES = 150e6
HOT_NAME, HOT_HITS = "probe", 15_000
JUMP = {"keys": ["ctrl+t", "ctrl+t"], "quiet": True}
INDEX_ALONE = """
import sys, time
from ferrite import _core
started = time.perf_counter()
if sys.argv[2:]:
    _core.TagStore(sys.argv[1]).index(sys.argv[2], _core.Task())
print(time.perf_counter() - started)
"""


def run(options: Options) -> None:
    for scale in options.scales:
        project = options.scratch / "app"
        names = generate(project, scale)
        print(f"\n{megabytes((project / '.tags').stat().st_size)} of tags", flush=True)
        original = options.original("CTags")
        time_core(project, names)
        time_completions(project, names)
        time_jumps(project, original)
        # At ten times the size the original would need more memory than most machines have.
        time_symbols(project, original if scale <= 1 else None)
        for folder in (project, measure.data_dir(project)):
            shutil.rmtree(folder)


def generate(project: Path, scale: float) -> list[str]:
    """Writes a sorted tags file like a large C tree's, and returns a sample of its names."""
    chance = random.Random(1)
    count = math.ceil((BYTES * scale / 112) ** (1 / 3))

    def words() -> list[str]:
        made = ("".join(chance.choices("abcdefghilmnorstuv", k=chance.randint(3, 7))) for _ in range(count))
        return sorted({chance.choice([word, word, word.upper(), word.title()]) + "_" for word in made})

    files = [f"drivers/d{n % 97}/unit{n}.c" for n in range(max(HOT_HITS, int(20_000 * scale)))]
    firsts, seconds, thirds, sample = sorted([*words(), HOT_NAME]), words(), words(), []
    (project / "drivers/d0").mkdir(parents=True)
    # Before the tags, or it would be tagged again.
    (project / files[0]).write_text(f"\nstatic int {HOT_NAME}(struct device *dev)\n")
    with open(project / ".tags", "w") as out:
        out.write("!_TAG_FILE_SORTED\t1\t/0=unsorted, 1=sorted, 2=foldcase/\n")
        for first in firsts:
            if first == HOT_NAME:
                named = [(HOT_NAME, file) for file in sorted(files[:HOT_HITS])]
            else:
                named = [(first + b + c + "x", chance.choice(files)) for b, c in itertools.product(seconds, thirds)]
                sample.append(chance.choice(named)[0])
            out.writelines(
                f'{name}\t{file}\t/^static int {name}(struct device *dev)$/;"\tf\ttyperef:typename:int\n'
                for name, file in named
            )
    return sample


def time_core(project: Path, names: list[str]) -> None:
    tags, cache = str(project / ".tags"), str(measure.data_dir(project) / "Cache/Ferrite/ctags")
    store = _core.TagStore(cache)
    search = {
        "file": None,
        "folders": [str(project)],
        "tag_file": ".tags",
        "extra_tag_paths": [],
        "extra_tag_files": [],
    }
    query = {
        "caret": {"text": "", "point": 0, "row": 0, "column": 0, "is_selection": True, "scope": "source.c"},
        "filters": [],
        "definition_filters": [],
        "language_syntax": {},
        "scope_re": "",
        "current_first": False,
        "narrow": "",
    }

    def ours(name: str) -> None:
        check(store.definitions(search, {**query, "name": name}, _core.Task()).name(0) == name, name)

    def theirs(name: str) -> None:
        check(output_of("readtags", "-t", tags, "-", name).startswith(name.encode()), name)

    def typical(find) -> float:
        return statistics.median(median_seconds(lambda name=name: find(name), 1) for name in names)

    peer = typical(theirs)
    report("exact lookup in the core, no index", typical(ours), "readtags", peer)
    _, idle = measure.run_watching_heap(sys.executable, "-c", INDEX_ALONE)
    runs = [measure.run_watching_heap(sys.executable, "-c", INDEX_ALONE, cache, tags) for _ in range(3)]
    heap = max(peak for _, peak in runs) - idle
    share = f"{megabytes(heap)}, {heap / os.path.getsize(tags):.0%} of the file"
    report("indexing, in the background", statistics.median(float(printed) for printed, _ in runs), heap=share)
    report("exact lookup in the core, indexed", typical(ours), "readtags", peer)
    batch = median_seconds(lambda: output_of("readtags", "-t", tags, "-", *names * 20)) / len(names) / 20
    print(f"{'':56}  readtags, many names in one process: {duration(batch)} each")


def time_completions(project: Path, names: list[str]) -> None:
    settings = measure.data_dir(project) / "Packages/User/CTags.sublime-settings"
    settings.parent.mkdir(parents=True, exist_ok=True)
    settings.write_text(json.dumps({"autocomplete": True}))
    name = names[len(names) // 2].lower()
    for prefix in ("_".join(name.split("_")[:2]), name[:1]):
        command = ["readtags", "-t", project / ".tags", "-i", "-p", "-", prefix]
        expected = {line.partition("\t")[0] for line in output_of(*command).decode().splitlines()}
        played = play_on(project, f"{prefix}‸", [{"complete": True, "quiet": True}] * RUNS)
        offered = {row.partition(" ")[0] for row in played.states[-1]["completions"]}
        check(offered <= expected and len(offered) == min(len(expected), 10_000), f"completions of {prefix}")
        peer = median_seconds(lambda command=command: output_of(*command), 3)
        job = f"completion, {len(offered):,} of {len(expected):,} names"
        report_step(project, job, played, slice(2, None), "readtags -i -p", peer)


def time_jumps(project: Path, original: dict[str, str] | None) -> None:
    steps, timed = [JUMP, {"pick": -1}] * RUNS, slice(2, None, 2)
    played, peer = play_on(project, f"‸{HOT_NAME}", steps), None
    check(len(played.states[2]["panel"]) == 2001 and played.states[2]["line"] == 2, "the panel and its preview")
    if original:
        theirs = play_on(project, f"‸{HOT_NAME}", steps, original)
        check(len(theirs.states[2]["panel"]) == HOT_HITS, "the original's panel")
        peer = theirs.median("seconds", timed)
    report_step(project, f"a name with {HOT_HITS:,} hits, to a panel", played, timed, "original", peer)


def time_symbols(project: Path, original: dict[str, str] | None) -> None:
    show = {"keys": ["alt+shift+s"], "quiet": True}
    played, peer = play_on(project, "‸", [show, {"pick": -1}] * RUNS), None
    check(len(played.states[2]["panel"]) == 10_001 and "d0/unit0.c" in played.states[2]["panel"][0], "all symbols")
    if original:
        # The original reads a second file, which its own builds write.
        by_file = ["sort", "-s", "-t", "\t", "-k2,2", "-o", ".tags_sorted_by_file", ".tags"]
        subprocess.run(by_file, cwd=project, env={**os.environ, "LC_ALL": "C"}, check=True)
        theirs = play_on(project, "‸", [show], original)
        check(len(theirs.states[2]["panel"]) > HOT_HITS, "the original's symbols")
        peer = theirs.states[2]["seconds"]
    report_step(project, "all symbols, to a panel", played, slice(2, None, 2), "original", peer)


def play_on(project: Path, marked: str, steps: list[dict], packages: dict[str, str] | None = None) -> measure.Played:
    (project / "main.c").write_text(f"void _(void) {{ {marked.replace('‸', '')}(); }}\n")
    return play(project, [{"open": "main.c"}, {"select": ["{ " + marked]}, *steps], packages)


def report_step(
    project: Path, job: str, played: measure.Played, steps: slice, peer: str, peers_seconds: float | None
) -> None:
    heap = megabytes(played.heap - play_on(project, "‸", []).heap)
    ui = duration(played.median("ui_seconds", steps))
    report(job, played.median("seconds", steps), peer, peers_seconds, UI=ui, heap=heap)
