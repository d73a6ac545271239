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
PANEL_ROWS = 2000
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
            files = [row.split(" | ")[1] for row in state["panel"][:PANEL_ROWS]] or [state["file"]]
            agrees = files == [os.fsdecode(line.split(b"\t")[1]) for line in peers][:PANEL_ROWS]
            if state["panel"]:
                state = pick(player, text, tag)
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


def pick(player: Player, text: bytes, tag: bytes) -> dict:
    """Chooses a tag's row, which has the place that the tag has in the file."""
    name, file = tag.split(b"\t")[:2]
    at = text.index(b"\n" + tag + b"\n")

    def place_among(start: bytes) -> int:
        return text.count(b"\n", text.find(b"\n" + start), at)

    if place_among(name + b"\t") < PANEL_ROWS:
        return player.play({"pick": place_among(name + b"\t"), "quiet": True})
    # Beyond the panel's limit a person narrows it: by file, and if that is not enough, by class.
    row, words = place_among(name + b"\t" + file + b"\t"), os.fsdecode(file)
    label = f"{os.fsdecode(tag.rpartition(b':')[2])}.{os.fsdecode(name)}" if row >= PANEL_ROWS else ""
    player.play({"pick": "More…"})
    state = player.play({"input": f"{words} {label}", "quiet": True})
    if not state["panel"]:
        return state
    labels = [text.partition(" | ")[0] for text in state["panel"]]
    return player.play({"pick": labels.index(label) if label in labels else row, "quiet": True})
