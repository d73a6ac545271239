"""Source trees to search: generated, or copies of a real one."""

from __future__ import annotations

import random
import shutil
import subprocess
from pathlib import Path
from typing import Callable, Iterator

from .measure import Options, Played, check, data_dir, median_seconds, megabytes, play

WORDS = ["item", "order", "price", "total", "user", "name", "value", "list", "index", "state", "result", "error"]


def word(chance: random.Random) -> str:
    return chance.choice(WORDS) + chance.choice(WORDS).title()


def sources(folder: Path, endings: tuple[str, ...]) -> list[Path]:
    found = (path for path in folder.rglob("*") if path.name.endswith(endings) and path.is_file())
    return sorted(path for path in found if not any(it[0] == "." or it == "node_modules" for it in path.parts))


def trees(
    options: Options, count: int, endings: tuple[str, ...], generate: Callable[[int, random.Random], tuple[str, str]]
) -> Iterator[tuple[Path, list[Path], float]]:
    """For each scale, a project with about so many files. A corpus is copied whole, as often as that takes."""
    for scale in options.scales:
        project, chance = options.scratch / f"app-{scale}", random.Random(1)
        real = sources(options.corpus, endings) if options.corpus else []
        if options.corpus and not real:
            return
        copies = range(max(1, round(count * scale / len(real)))) if real else []
        files = ((f"{copy}/{it.relative_to(options.corpus)}", it.read_bytes()) for copy in copies for it in real)
        made = ((name, text.encode()) for name, text in (generate(n, chance) for n in range(int(count * scale))))
        paths = []
        for name, content in files if real else made:
            paths.append(project / name)
            paths[-1].parent.mkdir(parents=True, exist_ok=True)
            paths[-1].write_bytes(content)
        print(f"\n{len(paths):,} files, {megabytes(sum(it.stat().st_size for it in paths))}", flush=True)
        yield project, paths, scale
        shutil.rmtree(project)


def rg_seconds(project: Path, *arguments: str) -> float | None:
    def search() -> None:
        done = subprocess.run(["rg", "--no-ignore", *arguments, project], stdout=subprocess.PIPE)
        check(done.returncode in (0, 1), "rg's status")

    return median_seconds(search) if shutil.which("rg") else None


def configure(project: Path, name: str, text: str) -> None:
    path = data_dir(project) / "Packages/User" / f"{name}.sublime-settings"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def added_heap(project: Path, played: Played) -> str:
    """What a run needed beyond an editor that does nothing."""
    return megabytes(played.heap - play(project, [{"wait": 0.05}]).heap)
