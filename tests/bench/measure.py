"""Timing, memory and reporting."""

from __future__ import annotations

import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable, NamedTuple, Sequence

RUNS = 9


class Options(NamedTuple):
    scratch: Path
    originals: Path | None
    corpus: Path | None
    scales: list[float]

    def original(self, name: str) -> dict[str, str] | None:
        """A script's `packages` for an original, if it was given."""
        return {name: str(self.originals / name)} if self.originals and (self.originals / name).is_dir() else None


class Played(NamedTuple):
    states: list[dict[str, Any]]
    heap: int
    """The process's peak in bytes."""

    def median(self, field: str, steps: slice) -> float:
        return statistics.median(state[field] for state in self.states[steps])


def check(holds: object, what: str) -> None:
    if not holds:
        raise SystemExit(f"wrong result: {what}")


def median_seconds(work: Callable[[], object], runs: int = RUNS) -> float:
    times = []
    for _ in range(runs):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def output_of(*command: str | Path) -> bytes:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout


def run_watching_heap(*command: str | Path, prepare: Callable[[], None] | None = None) -> tuple[bytes, int]:
    """A program's output and its peak of anonymous memory, which leaves out mapped files. Zero except on Linux."""
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        child, peak = subprocess.Popen(command, stdout=out, stderr=err, preexec_fn=prepare), 0
        status = Path(f"/proc/{child.pid}/status")
        while child.poll() is None:
            found = re.search(r"RssAnon:\s+(\d+)", status.read_text()) if status.exists() else None
            peak = max(peak, int(found[1]) << 10 if found else 0)
            time.sleep(0.002)
        out.seek(0)
        err.seek(0)
        check(child.returncode == 0, err.read().decode(errors="replace"))
        return out.read(), peak


def play(
    project: Path,
    steps: Sequence[dict[str, Any]],
    packages: dict[str, str] | None = None,
    prepare: Callable[[], None] | None = None,
) -> Played:
    """Plays steps in a new process, on the folder `project`, with its data folder beside it. `prepare` runs there."""
    (project / "p.sublime-project").write_text('{"folders": [{"path": "."}]}')
    script = {"project": str(project / "p.sublime-project"), "data_dir": str(data_dir(project)), "packages": packages}
    path = project.with_suffix(".json")
    path.write_text(json.dumps({**script, "steps": steps}))
    printed, heap = run_watching_heap(sys.executable, "-m", "ferrite_headless", "play", path, prepare=prepare)
    states = [json.loads(line) for line in printed.splitlines()]
    for state in states:
        check(not state["errors"], "\n".join(state["errors"]))
    return Played(states, heap)


def data_dir(project: Path) -> Path:
    return project.with_suffix(".data")


def report(job: str, seconds: float, peer: str = "", peers_seconds: float | None = None, **more: str) -> None:
    parts = [f"{job:46}{duration(seconds):>10}"]
    if peers_seconds is not None:
        parts.append(f"{peer} {duration(peers_seconds)}, {peers_seconds / seconds:.1f} times as long")
    print("  ".join(parts + [f"{name} {value}" for name, value in more.items()]), flush=True)


def duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def megabytes(size: float) -> str:
    return f"{max(size, 0) / 1e6:.0f} MB"
