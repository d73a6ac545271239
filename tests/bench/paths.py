"""Finding a name anywhere in a project, beside `rg --files`."""

from __future__ import annotations

import statistics

from .measure import Options, check, duration, play, report
from .trees import added_heap, rg_seconds, trees

FILES = 20_000
NAMES = 7
RUNS = 5


def run(options: Options) -> None:
    # Only names matter here, so the tree is always generated.
    for project, paths, _ in trees(
        options._replace(corpus=None), FILES, (), lambda n, _: (f"m{n // 400}/p{n // 10}/f{n}.h", "")
    ):
        wanted = paths[:: len(paths) // NAMES][:NAMES]
        (project / "main.c").write_text("".join(f'#include "{path.name}"\n' for path in wanted))
        peer = rg_seconds(project, "--files")
        for name, command in [("Open-Include", {"keys": ["alt+d"]}), ("Open URL", {"palette": "Open URL: Skip Menu"})]:
            steps = [step for path in wanted for step in [{"open": "main.c"}, {"select": [f'"‸{path.name}']}, command]]
            runs = [play(project, steps) for _ in range(RUNS)]
            check(
                all([it["file"] for it in played.states[2::3]] == list(map(str, wanted)) for played in runs),
                "the files",
            )
            first, ui = (statistics.median(it.states[2][field] for it in runs) for field in ("seconds", "ui_seconds"))
            later = statistics.median(played.median("seconds", slice(5, None, 3)) for played in runs)
            report(f"{name}, with no index", first, "rg --files", peer, UI=duration(ui))
            report(f"{name}, later", later, "rg --files", peer, heap=added_heap(project, runs[0]))
