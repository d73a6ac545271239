"""Samples the tags of a real tree: does Ferrite list what `readtags` lists, and land where `ctags` saw each one?"""

from __future__ import annotations

import os
import random
import re
import subprocess
from collections import defaultdict
from pathlib import Path

from ferrite_headless.cli import session
from ferrite_headless.player import Player

from .measure import Options, megabytes, output_of

SAMPLE = 1000
LINE_FIELD = re.compile(rb"\tline:(\d+)(?=\t|$)")


def run(options: Options) -> None:
    if options.corpus is None:
        print("skipped: it needs --corpus")
        return
    numbered, tags = options.scratch / "numbered", options.scratch / ".tags"
    subprocess.run(
        ["ctags", "-R", "--fields=+n", "-f", numbered, options.corpus], check=True, stderr=subprocess.DEVNULL
    )
    sample = remove_line_numbers(numbered, tags)
    print(f"{megabytes(tags.stat().st_size)} of tags, without line numbers; {len(sample)} sampled", flush=True)

    (options.scratch / "start.txt").touch()
    text, listed, landed = tags.read_bytes(), 0, 0
    with session.editor(None, str(options.scratch / "data")) as app:
        player = Player(app)
        for tag, lines in sample.items():
            name, file = (os.fsdecode(part) for part in tag.split(b"\t")[:2])
            peers = output_of("readtags", "-t", tags, "-", name).splitlines()
            player.play({"open": str(options.scratch / "start.txt")})
            player.play({"command": "search_for_definition"})
            state = player.play({"input": name, "quiet": True})
            files = [row.split(" | ")[1] for row in state["panel"][:10_000]] or [state["file"]]
            agrees = files == [os.fsdecode(line.split(b"\t")[1]) for line in peers][:10_000]
            if state["panel"]:
                state = pick(player, file, place_among_namesakes(text, tag))
            is_right = state["file"] == file and state["line"] in lines
            listed, landed = listed + agrees, landed + is_right
            if not (agrees and is_right) or state["errors"]:
                print(
                    f"{name} in {file}: wanted {sorted(lines)}, got {state['line']}; same list: {agrees}",
                    *state["errors"],
                )
            player.play({"command": "close"})
    print(f"{listed} listed as by readtags; {landed} landed on the right line")


def remove_line_numbers(numbered: Path, tags: Path) -> dict[bytes, set[int]]:
    """Writes the file that `ctags` writes by default, and returns sampled tags with the lines that each stands for."""
    with open(numbered, "rb") as source, open(tags, "wb") as out:
        out.writelines(LINE_FIELD.sub(b"", line) for line in source)
    subprocess.run(["sort", "-u", "-o", tags, tags], env={**os.environ, "LC_ALL": "C"}, check=True)
    every = [line for line in tags.read_bytes().splitlines() if not line.startswith(b"!_")]
    chosen, sample = set(random.Random(1).sample(every, min(SAMPLE, len(every)))), defaultdict(set)
    for line in numbered.read_bytes().splitlines():
        if LINE_FIELD.sub(b"", line) in chosen:
            sample[LINE_FIELD.sub(b"", line)].add(int(LINE_FIELD.findall(line)[-1]))
    return sample


def place_among_namesakes(text: bytes, tag: bytes) -> int:
    first = text.find(b"\n" + tag[: tag.index(b"\t") + 1])
    return text.count(b"\n", first, text.index(b"\n" + tag + b"\n", first))


def pick(player: Player, file: str, index: int) -> dict:
    if index < 10_000:
        return player.play({"pick": index, "quiet": True})
    player.play({"pick": "More…"})
    state = player.play({"input": file, "quiet": True})
    return player.play({"pick": 0, "quiet": True}) if state["panel"] else state
