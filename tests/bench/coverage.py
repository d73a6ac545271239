"""Coverage on generated reports, beside `xmllint` and the original."""

from __future__ import annotations

import os
import random
import shutil
import statistics
import subprocess
import time
from pathlib import Path
from typing import Callable, NamedTuple

from ferrite import _core

from .measure import Options, Played, check, duration, median_seconds, megabytes, play, report

BYTES = 50e6
REPORT = "build/logs/clover.xml"
STATEMENTS = 100
OPENED = 8
RUNS = 5
XMLLINT = ["xmllint", "--stream", "--noout"]


class Format(NamedTuple):
    name: str
    path: str
    folder: str
    extension: str
    start: str
    file: str
    line: str
    branch: str
    """Every eighth line."""
    end: str = ""


FORMATS = [
    Format(
        name="Cobertura",
        path="coverage.xml",
        folder="src",
        extension="py",
        start="<coverage>\n\t<sources><source>{root}/src</source></sources>\n\t<packages><package><classes>\n",
        file='\t\t\t\t<class name="{file}" filename="{folder}/{file}" complexity="0" line-rate="0.75">\n'
        "\t\t\t\t\t<methods/>\n\t\t\t\t\t<lines>\n{lines}\t\t\t\t\t</lines>\n\t\t\t\t</class>\n",
        line='\t\t\t\t\t\t<line number="{n}" hits="{hits}"/>\n',
        branch='\t\t\t\t\t\t<line number="{n}" hits="{hits}" branch="true" '
        'condition-coverage="50% (1/2)" missing-branches="9"/>\n',
        end="</classes></package></packages></coverage>\n",
    ),
    Format(
        name="JaCoCo",
        path="target/site/jacoco/jacoco.xml",
        folder="src/main/java",
        extension="java",
        start='<report name="app">',
        file='<package name="{folder}"><class name="C" sourcefilename="{file}">'
        + 12
        * (
            '<method name="total" desc="(Ljava/lang/String;)V" line="3">'
            + "".join(
                f'<counter type="{kind}" missed="2" covered="6"/>'
                for kind in ("INSTRUCTION", "BRANCH", "LINE", "COMPLEXITY", "METHOD")
            )
            + "</method>"
        )
        + '</class><sourcefile name="{file}">{lines}</sourcefile></package>',
        line='<line nr="{n}" mi="{missed}" ci="{hits}" mb="0" cb="0"/>',
        branch='<line nr="{n}" mi="{missed}" ci="{hits}" mb="1" cb="1"/>',
        end="</report>",
    ),
    Format(
        name="LCOV",
        path="coverage/lcov.info",
        folder="src",
        extension="js",
        start="",
        file="TN:\nSF:src/{folder}/{file}\n{lines}end_of_record\n",
        line="DA:{n},{hits}\n",
        branch="DA:{n},{hits}\nBRDA:{n},0,0,{hits}\nBRDA:{n},0,1,0\n",
    ),
    Format(
        name="Go",
        path="coverage.out",
        folder=".",
        extension="go",
        start="mode: count\n",
        file="{lines}",
        line="example.com/app/{folder}/{file}:{n}.1,{n}.22 1 {hits}\n",
        branch="example.com/app/{folder}/{file}:{n}.1,{n}.22 2 {hits}\n",
    ),
]


def run(options: Options) -> None:
    project = options.scratch / "app"
    for scale in options.scales:
        expected = generate(project, BYTES * scale)
        print(f"\n{megabytes((project / REPORT).stat().st_size)} of Clover", flush=True)
        runs = [open_files(project, expected, None) for _ in range(RUNS)]
        first = statistics.median(played.states[0]["seconds"] for played in runs)
        peers = xmllint(project / REPORT)
        ui = duration(runs[0].states[0]["ui_seconds"])
        report("first marks", first, "xmllint --stream", peers, UI=ui, **{"process heap": megabytes(runs[0].heap)})

        reading(project, next(iter(expected)), project / REPORT)

        # At ten times the size the original would need 6 GB.
        original = options.original("PHP Code Coverage") if scale <= 1 else None
        theirs = original and open_files(project, dict(list(expected.items())[:2]), original)
        later = statistics.median(played.median("seconds", slice(1, None)) for played in runs)
        more = {"its heap": megabytes(theirs.heap)} if theirs else {}
        report("marks for another file", later, "original", theirs and theirs.states[1]["seconds"], **more)
        for form in FORMATS:
            other_format(options.scratch / form.name, form, BYTES * scale)


def other_format(project: Path, form: Format, size: float) -> None:
    """Only one of the files exists, but each name is tried."""
    chance, number = random.Random(1), 0
    path = project / form.path
    path.parent.mkdir(parents=True, exist_ok=True)
    source = project / form.folder / f"m1/C1.{form.extension}"
    source.parent.mkdir(parents=True, exist_ok=True)
    source.write_text("total += price(item);\n" * (2 * STATEMENTS + 2))
    (project / "go.mod").write_text("module example.com/app\n")
    with open(path, "w") as out:
        out.write(form.start.format(root=project))
        while out.tell() < size:
            number += 1
            counts = [chance.randrange(4) for _ in range(STATEMENTS)]
            names = {"folder": f"m{number % 50}", "file": f"C{number}.{form.extension}"}
            lines = (
                (form.branch if n % 8 == 7 else form.line).format(n=2 * n + 3, hits=hits, missed=int(not hits), **names)
                for n, hits in enumerate(counts)
            )
            out.write(form.file.format(lines="".join(lines), **names))
            if number == 1:
                expected = {str(source): [2 * n + 3 for n, count in enumerate(counts) if not count]}
        out.write(form.end)
    runs = [open_files(project, expected, None) for _ in range(RUNS)]
    first = statistics.median(played.states[0]["seconds"] for played in runs)
    peers = xmllint(path) if path.suffix == ".xml" else None
    report(
        f"first marks from as much {form.name}",
        first,
        "xmllint --stream",
        peers,
        **{"process heap": megabytes(runs[0].heap)},
    )
    reading(project, str(source), path)


def reading(project: Path, file: str, path: Path) -> None:
    """The core alone, in processor time, which other work on the machine hardly changes."""
    request: _core.CoverageRequest = {
        "file": str(project / file),
        "folders": [str(project)],
        "report_paths": None,
        "path_mappings": {},
        "marks_outdated_files": False,
    }

    def read() -> None:
        found = _core.CoverageStore(print).look_up(
            request, _core.CoverageFilter(None, None), _core.CoverageVersions(), _core.Task()
        )
        check(found.totals, "the file is listed")

    def processor_seconds(work: Callable[[], object]) -> float:
        times = []
        for _ in range(RUNS):
            before = time.process_time() + sum(os.times()[2:4])
            work()
            times.append(time.process_time() + sum(os.times()[2:4]) - before)
        return statistics.median(times)

    has_peer = path.suffix == ".xml" and shutil.which("xmllint")
    peers = processor_seconds(lambda: subprocess.run([*XMLLINT, path], check=True)) if has_peer else None
    report("  reading it, in processor time", processor_seconds(read), "xmllint --stream", peers)


def xmllint(path: Path) -> float | None:
    peer = [*XMLLINT, path]
    return median_seconds(lambda: subprocess.run(peer, check=True), RUNS) if shutil.which("xmllint") else None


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
