"""IndentX on generated JSON and XML, beside `jq`, `xmllint` and orjson."""

from __future__ import annotations

import importlib.util
import json
import random
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Iterator

from ferrite import _core

from . import measure
from .measure import Options, check, duration, median_seconds, megabytes, play, report

BYTES = 10e6
RUNS = 5
PEERS = {"json": ["jq", "."], "xml": ["xmllint", "--format"]}
CORE_ALONE = """
import sys
from ferrite import _core
text = open(sys.argv[1], encoding="utf-8").read()
if sys.argv[2:]:
    print(len(_core.indent(text, "indent", {}, [])["edits"]))
"""


def run(options: Options) -> None:
    project = options.scratch / "app"
    project.mkdir()
    for scale in options.scales:
        print(f"\n{megabytes(BYTES * scale)}", flush=True)
        for kind, peer in PEERS.items():
            path = project / f"data.{kind}"
            path.write_text(generate(kind, BYTES * scale), "utf-8")
            time_indent(path, peer)
        time_core((project / "data.json").read_text("utf-8"))


def generate(kind: str, size: float) -> str:
    """Records like those of a web service, on one line."""
    chance = random.Random(1)

    def records() -> Iterator[str]:
        written = number = 0
        while written < size:
            number += 1
            name, x, y = (
                "".join(chance.choices("abcdefghij ", k=14)),
                round(chance.random() * 90, 4),
                chance.randrange(999),
            )
            if kind == "json":
                value = {
                    "id": number,
                    "name": name,
                    "active": y % 2 == 0,
                    "tags": ["a", "bc"],
                    "place": {"x": x, "y": y},
                }
                record = json.dumps(value, separators=(",", ":"))
            else:
                record = (
                    f'<item id="{number}"><name>{name}</name><tags><tag>a</tag></tags><place x="{x}" y="{y}"/></item>'
                )
            written += len(record)
            yield record

    return f"[{','.join(records())}]" if kind == "json" else f"<items>{''.join(records())}</items>"


def time_indent(path: Path, peer: list[str]) -> None:
    steps = [{"command": "basic_indent", "quiet": True}, {"command": "undo", "quiet": True}] * RUNS
    played = play(path.parent, [{"open": path.name, "quiet": True}, *steps, {"command": "basic_indent"}])
    result = played.states[-1]["text"]
    check(
        result.count("\n") > 1000 and "".join(result.split()) == "".join(path.read_text("utf-8").split()), "only blanks"
    )
    peers_seconds = None
    if shutil.which(peer[0]):
        peers_seconds = median_seconds(lambda: subprocess.run([*peer, path], check=True, stdout=subprocess.DEVNULL), 3)
    timed = slice(1, -1, 2)
    report(
        f"indent {path.suffix[1:].upper()}",
        played.median("seconds", timed),
        " ".join(peer),
        peers_seconds,
        UI=duration(played.median("ui_seconds", timed)),
    )

    _, idle = measure.run_watching_heap(sys.executable, "-c", CORE_ALONE + "import time; time.sleep(0.05)", path)
    _, peak = measure.run_watching_heap(sys.executable, "-c", CORE_ALONE, path, "run")
    sizes = f"input {megabytes(path.stat().st_size)}, output {megabytes(len(result))}"
    print(f"{'':56}  heap {megabytes(peak - idle)}, with the Python string of the result; {sizes}")


def time_core(text: str) -> None:
    """From a Python string to another. Like orjson's, each item of an array has a line."""
    layout = {"spaces": 2, "expand_arrays": True}

    def ours() -> str:
        return _core.indent(text, "indent", layout, [(0, 0)])["edits"][0].text

    if importlib.util.find_spec("orjson") is None:
        report("indent JSON, in the core", median_seconds(ours))
        return
    import orjson

    def theirs() -> str:
        return orjson.dumps(orjson.loads(text), option=orjson.OPT_INDENT_2).decode()

    check(ours() == theirs(), "orjson's text")
    report("indent JSON, in the core", median_seconds(ours), "orjson's load and dump", median_seconds(theirs))
