"""Starting the headless editor with Ferrite, and ending it."""

from __future__ import annotations

import sys

from .measure import Options, check, median_seconds, output_of, report


def run(options: Options) -> None:
    script = options.scratch / "script.json"
    script.write_text('{"steps": [{"list": "commands"}]}')

    def start() -> None:
        check(
            b"navigate_to_definition" in output_of(sys.executable, "-m", "ferrite_headless", "play", script), "no CTags"
        )

    report("ferrite play, one step", median_seconds(start))
