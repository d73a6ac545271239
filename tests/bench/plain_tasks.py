"""PlainTasks on a generated list, beside the original."""

from __future__ import annotations

import random
from pathlib import Path

from .measure import Options, Played, check, duration, megabytes, play, report

TASKS = 10_000
RUNS = 5


def run(options: Options) -> None:
    project = options.scratch / "app"
    project.mkdir()
    for scale in options.scales:
        count = int(TASKS * scale)
        finished = generate(project / "list.todo", count)
        print(f"\n{count:,} tasks", flush=True)
        # The original's time grows with the square of the size.
        original = options.original("PlainTasks") if scale <= 1 else None
        time_refresh(project, f"{finished + 1}/{count} done", original)
        time_archive(project, finished, original)


def generate(path: Path, count: int) -> int:
    """Projects of 25 tasks: 30% finished, 20% due, 10% with a note. Returns how many are finished."""
    chance, lines, finished = random.Random(1), ["☐ first"], 0
    for number in range(1, count):
        if number % 25 == 1:
            lines.append(f"Project {number}:")
        date, roll = (
            f"({chance.randint(20, 40)}-{chance.randint(1, 12):02}-{chance.randint(1, 28):02} 10:00)",
            chance.random(),
        )
        finished += roll < 0.3
        ending = (
            f"@done {date}"
            if roll < 0.3
            else f"@due{date}"
            if roll < 0.5
            else chance.choice(["@home", "@high", "soon"])
        )
        lines.append(f"  {'✔' if roll < 0.3 else '☐'} see to matter {number} {ending}")
        if chance.random() < 0.1:
            lines.append("    a note about it")
    path.write_text("\n".join(lines) + "\n", "utf-8")
    return finished


def time_refresh(project: Path, stats: str, original: dict[str, str] | None) -> None:
    """Cancelling a task is the edit after which both packages renew their statistics and highlights."""

    def timed(packages: dict[str, str] | None, runs: int) -> Played:
        played = play(
            project, [{"open": "list.todo", "quiet": True}, *[{"keys": ["alt+c"], "quiet": True}] * runs], packages
        )
        check(stats in " ".join(played.states[-1]["status"]) and played.states[-1]["regions"]["past_due"], "the marks")
        return played

    show("an edit and the refresh after it", timed(None, RUNS), original and timed(original, 3), slice(1, None))


def time_archive(project: Path, finished: int, original: dict[str, str] | None) -> None:
    def timed(packages: dict[str, str] | None, runs: int) -> Played:
        steps = [{"keys": ["ctrl+shift+a"]}, {"command": "undo", "quiet": True}] * runs
        played = play(project, [{"open": "list.todo", "quiet": True}, *steps[:-1]], packages)
        above, _, archive = played.states[-1]["text"].partition("Archive:")
        check("✔" not in above and archive.count("@project(") == finished, "the archive")
        return played

    show("archive", timed(None, RUNS), original and timed(original, 1), slice(1, None, 2))


def show(job: str, ours: Played, theirs: Played | None, steps: slice) -> None:
    peer = theirs.median("seconds", steps) if theirs else None
    ui = duration(ours.median("ui_seconds", steps))
    report(job, ours.median("seconds", steps), "original", peer, UI=ui, **{"process heap": megabytes(ours.heap)})
