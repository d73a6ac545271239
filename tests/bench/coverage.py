"""Coverage on a generated Clover report, beside `xmllint` and the original."""

from __future__ import annotations

import random
import shutil
import statistics
import subprocess
from pathlib import Path

from .measure import Options, Played, check, duration, median_seconds, megabytes, play, report

BYTES = 50e6
REPORT = "build/logs/clover.xml"
STATEMENTS = 100
OPENED = 8
RUNS = 3


def run(options: Options) -> None:
    project = options.scratch / "app"
    for scale in options.scales:
        expected = generate(project, BYTES * scale)
        print(f"\n{megabytes((project / REPORT).stat().st_size)} of Clover", flush=True)
        runs = [open_files(project, expected, None) for _ in range(RUNS)]
        first = statistics.median(played.states[0]["seconds"] for played in runs)
        peer = ["xmllint", "--stream", "--noout", project / REPORT]
        peers = shutil.which("xmllint") and median_seconds(lambda peer=peer: subprocess.run(peer, check=True), RUNS)
        ui = duration(runs[0].states[0]["ui_seconds"])
        report("first marks", first, "xmllint --stream", peers, UI=ui, **{"process heap": megabytes(runs[0].heap)})

        # At ten times the size the original would need 6 GB.
        original = options.original("PHP Code Coverage") if scale <= 1 else None
        theirs = original and open_files(project, dict(list(expected.items())[:2]), original)
        later = statistics.median(played.median("seconds", slice(1, None)) for played in runs)
        more = {"its heap": megabytes(theirs.heap)} if theirs else {}
        report("marks for another file", later, "original", theirs and theirs.states[1]["seconds"], **more)


def generate(project: Path, size: float) -> dict[str, list[int]]:
    """As PHPUnit writes it. Returns some of the files, with their uncovered lines."""
    chance, expected, number = random.Random(1), {}, 0
    (project / REPORT).parent.mkdir(parents=True, exist_ok=True)
    with open(project / REPORT, "w") as out:
        out.write('<?xml version="1.0" encoding="UTF-8"?>\n<coverage generated="1">\n  <project timestamp="1">\n')
        while out.tell() < size:
            number += 1
            name, counts = f"src/M{number % 50}/C{number}.php", [chance.randrange(4) for _ in range(STATEMENTS)]
            metrics = f'statements="{STATEMENTS}" coveredstatements="{STATEMENTS - counts.count(0)}"'
            out.write(f'    <file name="{project / name}">\n      <class name="C{number}">\n')
            out.write(f'        <metrics complexity="4" methods="2" {metrics}/>\n      </class>\n')
            out.writelines(f'      <line num="{2 * n + 3}" type="stmt" count="{it}"/>\n' for n, it in enumerate(counts))
            out.write(f'      <metrics loc="{2 * STATEMENTS + 3}" classes="1" {metrics}/>\n    </file>\n')
            if number % 100 == 1 and len(expected) < OPENED:
                (project / name).parent.mkdir(parents=True, exist_ok=True)
                (project / name).write_text("<?php\n" + "$total += price($item);\n" * (2 * STATEMENTS + 2))
                expected[name] = [2 * n + 3 for n, count in enumerate(counts) if not count]
        out.write("  </project>\n</coverage>\n")
    return expected


def open_files(project: Path, expected: dict[str, list[int]], packages: dict[str, str] | None) -> Played:
    # The original's watcher threads would keep each step from ending.
    user = project.with_suffix(".data") / "Packages/User/SublimePHPCoverage.sublime-settings"
    user.parent.mkdir(parents=True, exist_ok=True)
    user.write_text('{"watch_report": false}' if packages else "{}")
    played = play(project, [{"open": name, "quiet": True} for name in expected], packages)
    found = [state["regions"].get("SublimePHPCoverageBad") for state in played.states]
    check(found == list(expected.values()), "the uncovered lines")
    return played
