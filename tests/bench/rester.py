"""RESTer against a server on loopback, beside `curl` and the original."""

from __future__ import annotations

import json
import random
import shutil
import subprocess
import sys
from pathlib import Path

from ferrite import _core
from support.server import serving

from .measure import (
    Options,
    Played,
    check,
    duration,
    median_seconds,
    megabytes,
    output_of,
    play,
    report,
    run_watching_heap,
)
from .trees import word

BYTES = 50e6
# Ten times the size would be over the limit of 256 MB.
MOST_BYTES = 250e6
RUNS = 21
REQUESTS = 100
IN_THE_CORE = """
import sys, time
from ferrite import _core
client, task = _core.HttpClient(), _core.Task()
reply = client.send(client.prepare({"block": sys.argv[1]}, {}, task), print, task)
time.sleep(0.05)
"""


def run(options: Options) -> None:
    project = options.scratch / "app"
    project.mkdir()
    with serving() as server:
        url, presses = f"http://{server.address}/json", slice(1, None, 2)
        ours, original = send(project, url, RUNS, None), options.original("RESTer HTTP Client")
        curl = median_seconds(lambda: output_of("curl", "-s", url), RUNS)
        report(
            "a small request", ours.median("seconds", presses), "curl", curl, first=duration(ours.states[1]["seconds"])
        )
        if original:
            report(
                "",
                ours.median("seconds", presses),
                "original",
                send(project, url, 5, original).median("seconds", presses),
            )
        script = "> {% client.test('ok', () => client.assert(response.body.a[1] === 2)) %}"
        scripted = send(project, f"{url}\n\n{script}", RUNS, None)
        check(all("1 of 1 test" in " ".join(state["status"]) for state in scripted.states[presses]), "the test")
        report("the same with a script", scripted.median("seconds", presses), "curl", curl)
        for count in (round(REQUESTS * scale) for scale in options.scales):
            (project / "all.http").write_text(f"###\n{url}\n\n{script}\n" * count)
            report(f"a file of {count:,} such requests", median_seconds(lambda: run_file(project / "all.http"), 3))
        _, idle = run_watching_heap(sys.executable, "-c", IN_THE_CORE, url)
        for scale in options.scales:
            body = generate(min(BYTES * scale, MOST_BYTES))
            server.routes["/json"] = (200, {"Content-Type": "application/json"}, body)
            played = send(project, url, 3, None)
            pipe = f"curl -s {url} | jq . > /dev/null"
            peer = shutil.which("jq") and median_seconds(
                lambda pipe=pipe: subprocess.run(pipe, shell=True, check=True), 3
            )
            heap = run_watching_heap(sys.executable, "-c", IN_THE_CORE, url)[1] - idle
            more = {"UI": duration(played.median("ui_seconds", presses)), "core heap": megabytes(heap)}
            report(
                f"{megabytes(len(body))} of JSON, formatted",
                played.median("seconds", presses),
                "curl | jq",
                peer,
                **more,
            )


def run_file(path: Path) -> None:
    check(all(it.passed and it.tests for it in _core.run_request_file({"file": str(path)}, _core.Task())), "the run")


def generate(size: float) -> bytes:
    chance = random.Random(1)
    items = [
        {"id": n, word(chance): chance.random(), "tags": [word(chance)] * 3, "note": "é and text " * 4}
        for n in range(1000)
    ]
    piece = json.dumps(items, separators=(",", ":"), ensure_ascii=False).encode()
    return b"[" + b",".join([piece[1:-1]] * int(size / len(piece))) + b"]"


def send(project: Path, url: str, times: int, packages: dict[str, str] | None) -> Played:
    (project / "api.http").write_text(url)
    steps = [{"open": "api.http"}, {"keys": ["ctrl+shift+r"]}] * times
    played = play(project, [{**step, "quiet": True} for step in steps], packages)
    check(all("200 OK" in state["name"] for state in played.states[1::2]), "the response")
    return played
