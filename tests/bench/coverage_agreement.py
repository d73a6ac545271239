"""Coverage beside the tools that wrote the reports. `--corpus` is a folder of projects whose tests have run.

Each report's marks are compared with a plain reading of it. Its totals are compared with what the same run wrote as
coverage.py's `coverage.json`, Istanbul's `coverage-summary.json`, gcovr's `summary.json` or PHPUnit's `coverage-xml`,
with JaCoCo's own counters, or with `go tool cover`. In a repository, the changed lines are compared with `diff-cover`.
"""

from __future__ import annotations

import json
import os
import random
import re
import shutil
import subprocess
from pathlib import Path

from ferrite import _core

from . import coverage_tools as tools
from .measure import Options, data_dir, play

SHIFTS = 10
BRANCH = "HEAD~100"


def run(options: Options) -> None:
    if options.corpus is None:
        print("it needs --corpus")
        return
    for original in sorted(path for path in options.corpus.iterdir() if path.is_dir()):
        # In another place, as a report from a container is.
        project = options.scratch / "elsewhere" / original.name.replace(".", "-")
        shutil.copytree(original, project, symlinks=True, ignore=shutil.ignore_patterns("node_modules", ".git"))
        files = [path for path in sorted(project.rglob("*")) if path.is_file()]
        reports = {path: read for path in files for read in [tools.read(path)] if read}
        for index, (report, listed) in enumerate(reports.items()):
            marks = {file: lines for name, lines in listed.items() for file in [_file_of(name, files)] if file}
            totals = tools.totals(original / report.relative_to(project), original)
            totals = {file: own for name, own in totals.items() for file in [_file_of(name, files)] if file}
            label = f"{original.name}/{report.relative_to(project).as_posix()}"
            _compare(
                label,
                project,
                {"report_path": str(report.relative_to(project)), "include": ["."], "exclude": []},
                marks,
                totals,
            )
            if index == 0:
                _compare(f"{original.name}, with no settings", project, {}, marks, totals)
            _shift(project, report, list(marks))
            if (original / ".git").exists() and report.suffix == ".xml" and shutil.which("diff-cover"):
                _changes(original, report.relative_to(project), options.scratch / "diff.json")


def _file_of(name: str, files: list[Path]) -> Path | None:
    """The one that has the most of the name's last parts."""
    parts = re.split(r"[/\\]", name)
    for start in range(len(parts)):
        found = [file for file in files if list(file.parts[start - len(parts) :]) == parts[start:]]
        if found:
            return min(found, key=lambda file: len(file.parts))
    return None


def _compare(
    label: str, project: Path, settings: object, marks: dict[Path, tools.Lines | None], totals: dict[Path, str]
) -> None:
    user = data_dir(project) / "Packages/User/SublimePHPCoverage.sublime-settings"
    user.parent.mkdir(parents=True, exist_ok=True)
    user.write_text(json.dumps(settings))
    steps = [{"open": str(file), "quiet": True} for file in marks]
    *states, listing = play(project, [*steps, {"command": "ferrite_coverage_files", "quiet": True}]).states
    wrong_marks, wrong_totals = [], []
    for (file, lines), state in zip(marks.items(), states):
        regions = {kind: state["regions"].get(f"SublimePHPCoverage{kind}", []) for kind in ("Good", "Partial", "Bad")}
        shown = {line: kind != "Bad" for kind, its in regions.items() for line in its}
        if not (shown == lines if lines is not None else shown):
            extra = sorted(set(shown.items()) ^ set((lines or {}).items()))[:8]
            wrong_marks.append(f"{file.relative_to(project)}: {extra} {state['status']}")
        if file in totals and not any(tools.agrees(status, totals[file]) for status in state["status"]):
            wrong_totals.append(f"{file.relative_to(project)}: {totals[file]}, not {state['status']}")
    compared = len(marks.keys() & totals.keys())
    heading = listing["panel"][0].split(" |")[0] if listing["panel"] else "no list"
    right_marks = f"{len(marks) - len(wrong_marks)} of {len(marks)}"
    print(f"{label}: marks {right_marks}, totals {compared - len(wrong_totals)} of {compared}; {heading}")
    for line in wrong_marks[:5] + wrong_totals[:5]:
        print(f"    {line}")


def _shift(project: Path, report: Path, files: list[Path]) -> None:
    """The worst case: a line was added before the report came, and the tested text was never seen."""
    chance, chooser = random.Random(1), _core.CoverageFilter(["."], [])
    tried = wrong = 0
    for file in files:
        saved, times = file.read_bytes(), file.stat()

        def marked(file: Path = file) -> list[int]:
            text = file.read_text(errors="replace")
            store = _core.CoverageStore(print)
            spans = store.look_up(
                _request(file, project, report.relative_to(project)), chooser, _core.CoverageVersions(), _core.Task()
            ).spans(text, False)
            return [text.count("\n", 0, start) for start, _ in spans.covered + spans.partial + spans.uncovered]

        rows = marked()
        for row in chance.sample(range(max(rows, default=0)), min(SHIFTS, max(rows, default=0))):
            lines = saved.splitlines(keepends=True)
            file.write_bytes(b"".join([*lines[:row], b"added();\n", *lines[row:]]))
            os.utime(file, ns=(times.st_atime_ns, times.st_mtime_ns))
            tried += 1
            wrong += sorted(marked()) not in ([], sorted(it + (it >= row) for it in rows))
        file.write_bytes(saved)
        os.utime(file, ns=(times.st_atime_ns, times.st_mtime_ns))
    print(f"    a line added unseen, before the report's time: wrong marks in {wrong} of {tried}")


def _changes(project: Path, report: Path, output: Path) -> None:
    command = ["diff-cover", report, "--compare-branch", BRANCH, "--include-untracked", "--format", f"json:{output}"]
    subprocess.run(command, cwd=project, check=True, capture_output=True)
    theirs = json.loads(output.read_text())
    missed = {(name, line) for name, file in theirs["src_stats"].items() for line in file["violation_lines"]}
    ours = _core.CoverageStore(print).changes(_request(project / report, project, report), BRANCH, _core.Task())
    gaps = [found.groups() for gap in ours.gaps for found in [re.fullmatch(r"(.*):(\d+)-?(\d*)", gap.label)] if found]
    listed = sum(any(name == file and int(a) <= line <= int(b or a) for file, a, b in gaps) for name, line in missed)
    counts = f"{theirs['total_num_lines'] - len(missed)}/{theirs['total_num_lines']}"
    print(f"    since {BRANCH}: {ours.totals}; diff-cover {counts}, of whose {len(missed)} misses {listed} are listed")


def _request(file: Path, project: Path, report: Path) -> _core.CoverageRequest:
    return {
        "file": str(file),
        "folders": [str(project)],
        "report_paths": [str(report)],
        "path_mappings": {},
        "marks_outdated_files": False,
    }
