"""10,000 mixed steps and 50 reloads, with what the process holds after each reload."""

from __future__ import annotations

import contextlib
import time

from support.desk import Desk
from support.server import serving
from support.soak import Soak

from .measure import Options, check, report

ROUNDS, STEPS = 50, 200


def run(options: Options) -> None:
    started = time.perf_counter()
    with contextlib.ExitStack() as cleanup:
        soak = Soak(Desk(options.scratch, cleanup), cleanup.enter_context(serving()))
        uses = [soak.round(STEPS) for _ in range(ROUNDS)]
    report(f"{soak.steps:,} steps, {soak.reloads} reloads", time.perf_counter() - started)
    print("\t\t\tthreads\tfiles\tPython objects")
    for index in range(4, ROUNDS, 5):
        use = uses[index]
        print(f"reload {index + 1:2}: {use.memory / 1e6:.1f} MB", *use[1:], sep="\t")
    early, last = uses[9], uses[-1]
    check(last.threads <= early.threads and last.files <= early.files, "threads or open files grew")
    check(last.memory <= early.memory * 1.05, "memory grew")
