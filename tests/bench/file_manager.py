"""Duplicating a folder beside `cp -a`, and moving one to another device beside `mv`. Each result must equal theirs."""

from __future__ import annotations

import hashlib
import os
import random
import re
import shutil
import stat
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import Iterator

from ferrite import _core

from .measure import Options, check, duration, median_seconds, megabytes, play, report
from .trees import sources

FILES = 1000
RUNS = 7
OTHER_DEVICE = Path("/dev/shm")
OWN_IMPORT = re.compile(r"""\s*(from \.|require_relative ['"]|(import|export|const|var|}).*(from |require\()['"]\.)""")


def run(options: Options) -> None:
    for project in _projects(options):
        expected = _described(project / "tree")
        size = sum(path.lstat().st_size for path in (project / "tree").rglob("*"))
        print(f"\n{project.name}: {len(expected):,} items, {megabytes(size)}", flush=True)
        _duplicate(project, expected, _original(options))
        if OTHER_DEVICE.is_dir() and OTHER_DEVICE.stat().st_dev != project.stat().st_dev:
            with tempfile.TemporaryDirectory(dir=OTHER_DEVICE) as far:
                _move(project, Path(far), expected)
        shutil.rmtree(project)


def _original(options: Options) -> dict[str, str] | None:
    """It imports a class of the editor's Default package, which the headless editor lacks."""
    packages, default = options.original("FileManager"), options.scratch / "Default"
    default.mkdir(exist_ok=True)
    (default / "side_bar.py").write_text("class RenamePathCommand: pass\n")
    return packages and {"Default": str(default), **packages}


def _projects(options: Options) -> Iterator[Path]:
    """Each holds a folder called `tree`."""
    if options.corpus:
        project = options.scratch / options.corpus.name
        project.mkdir()
        subprocess.run(["cp", "-a", options.corpus, project / "tree"], check=True)
        yield project
        return
    for scale in options.scales:
        project, chance = options.scratch / f"tiny-{int(FILES * scale)}", random.Random(1)
        for number in range(int(FILES * scale)):
            path = project / f"tree/m{number // 400}/p{number // 20}/f{number}.txt"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text("x" * chance.randrange(2000))
            if number % 50 == 0:
                path.with_suffix(".link").symlink_to(path.name)
        yield project


def _described(root: Path) -> dict[str, object]:
    found: dict[str, object] = {}
    for folder, folders, files in os.walk(root):
        for path in (Path(folder, name) for name in folders + files):
            it = path.lstat()
            content = (
                hashlib.sha1(path.read_bytes()).digest() + b"%d" % it.st_nlink if stat.S_ISREG(it.st_mode) else b""
            )
            link = os.readlink(path) if path.is_symlink() else None
            found[str(path.relative_to(root))] = (it.st_mode, it.st_uid, it.st_gid, it.st_mtime_ns, content, link)
    return found


def _command(name: str, source: Path, typed: Path) -> list[dict[str, object]]:
    return [{"command": name, "args": {"paths": [str(source)]}}, {"input": str(typed)}]


def _program_seconds(*command: str | Path) -> float:
    return median_seconds(lambda: subprocess.run(command, check=True), runs=1)


def _duplicate(project: Path, expected: dict[str, object], original: dict[str, str] | None) -> None:
    """In turns, so that both meet the same load. Copies stay to the end, since deleting slows what follows."""
    tree, ours, ui, peers, originals = project / "tree", [], [], [], []
    for turn in range(RUNS):
        state = play(project, _command("fm_duplicate", tree, project / f"ours{turn}")).states[-1]
        ours.append(state["seconds"])
        ui.append(state["ui_seconds"])
        peers.append(_program_seconds("cp", "-a", tree, project / f"peers{turn}"))
        if original:
            steps = _command("fm_duplicate", tree, project / f"originals{turn}")
            originals.append(play(project, steps, original).states[-1]["seconds"])
    check(_described(project / "ours0") == _described(project / "peers0") == expected, "the copy")
    more = {"original": duration(statistics.median(originals))} if originals else {}
    seconds = statistics.median(ours)
    report("duplicate", seconds, "cp -a", statistics.median(peers), UI=duration(statistics.median(ui)), **more)


def _move(project: Path, far: Path, expected: dict[str, object]) -> None:
    """To the disk. Unlike `mv`, Ferrite flushes the copy before it removes the source, so the peer gets a `sync`."""
    ours, peers = [], []
    for turn in range(RUNS):
        for name in ("a", "b"):
            subprocess.run(["cp", "-a", project / "tree", far / name], check=True)
        ours.append(play(project, _command("fm_move", far / "a", project / f"moved{turn}")).states[-1]["seconds"])
        peers.append(_program_seconds("mv", far / "b", project / f"b{turn}") + _program_seconds("sync", "-f", project))
    check(_described(project / "moved0/a") == _described(project / "b0") == expected, "the moved folder")
    check(not os.listdir(far), "the source is gone")
    report("move from another device", statistics.median(ours), "mv and sync", statistics.median(peers))


def agreement(options: Options) -> None:
    """A working project's own imports all exist, so Create From Selection must open a file for each, and make none."""
    if not options.corpus:
        print("It needs --corpus.")
        return
    opened, made = 0, []
    for path in sources(options.corpus, (".js", ".jsx", ".mjs", ".ts", ".tsx", ".vue", ".py", ".rb")):
        for line in path.read_text("utf-8", "replace").splitlines():
            found = OWN_IMPORT.match(line)
            if not found:
                continue
            caret = (found.end(), found.end())
            excerpt: _core.FileExcerpt = {
                "text": line,
                "selection": caret,
                "file": str(path),
                "folders": [str(options.corpus)],
            }
            reference = _core.file_reference(excerpt)
            if reference and reference.existing():
                opened += 1
            elif reference:
                made.append(f"{path.relative_to(options.corpus)}: {line.strip()}")
    print(f"{opened:,} of {opened + len(made):,} relative imports open a file that exists", *made[:20], sep="\n")
