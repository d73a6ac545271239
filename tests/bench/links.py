"""What underlining links adds to opening a log that is full of them, and to typing in it."""

from __future__ import annotations

import json
import statistics

from .measure import Options, check, data_dir, duration, megabytes, play

LINES = 50_000
KEYS = 40
RUNS = 5


def run(options: Options) -> None:
    for scale in options.scales:
        project = options.scratch / f"links-{scale}"
        (project / "src").mkdir(parents=True)
        for number in range(200):
            (project / f"src/f{number}.c").touch()
        lines = (
            f"src/f{n % 400}.c:{n}:3: warning, see https://example.org/rules/{n}.html.\n"
            for n in range(int(LINES * scale))
        )
        size = (project / "build.log").write_text("".join(lines))
        steps = [{"open": "build.log", "quiet": True}, *[{"type": "x", "quiet": True}] * KEYS]
        settings = data_dir(project) / "Packages/User/open_url.sublime-settings"
        settings.parent.mkdir(parents=True)
        runs: dict[bool, list[list[dict[str, float]]]] = {False: [], True: []}
        for is_on in [False, True] * RUNS:
            settings.write_text(json.dumps({"underline_links": is_on}))
            states = play(project, steps).states
            check(bool(states[-1]["regions"]) == is_on, "the underlines")
            runs[is_on].append(states)
        for is_on, played in runs.items():
            opening, typing, settled = (
                duration(statistics.median(state[field] for states in played for state in states[part]))
                for field, part in [
                    ("ui_seconds", slice(1)),
                    ("ui_seconds", slice(1, None)),
                    ("seconds", slice(1, None)),
                ]
            )
            title = f"{megabytes(size)}, underlines {'on' if is_on else 'off'}"
            print(f"{title:26}UI: opening {opening}, a key {typing}; until all is drawn {settled}")
