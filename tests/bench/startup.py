"""Loading Ferrite, beside loading the packages that it replaces; and starting the `ferrite` command."""

from __future__ import annotations

import json
import os
import statistics
import subprocess
import sys
from pathlib import Path

from ferrite.features import FEATURES
from ferrite_headless.cli.assemble import assemble

from .measure import RUNS, Options, check, median_seconds, output_of, report

# Importing the plugins and calling `plugin_loaded`, in an editor that is already up.
_LOAD = """
import json, os, sys, time
from ferrite_headless.editor.application import App
data, packages, cache = sys.argv[1], json.loads(sys.argv[2]), sys.argv[3]
mounted = {}
with App(data, None, mounted) as app:
    app.frame.window.new_file()
    mounted.update(packages)
    app.packages.scan([])
    [file.reread() for file in app._settings.values()]
    sys.dont_write_bytecode, sys.pycache_prefix = not cache, cache or None
    started = time.perf_counter()
    app.plugins.synchronize()
    print(json.dumps([time.perf_counter() - started, len(app.plugins.command_names()), len(app.errors)]), flush=True)
    os._exit(0)
"""


def run(options: Options) -> None:
    script = options.scratch / "script.json"
    script.write_text('{"steps": [{"list": "commands"}]}')

    def start() -> None:
        check(
            b"navigate_to_definition" in output_of(sys.executable, "-m", "ferrite_headless", "play", script), "no CTags"
        )

    report("ferrite play, one step", median_seconds(start))

    tiny, command = options.scratch / "tiny.json", Path(sys.executable).with_name("ferrite")
    tiny.write_text('{"a":1}')
    if command.exists():
        check(output_of(command, "format", tiny) == b'{\n\t"a": 1\n}', "the layout")
        ours = median_seconds(lambda: output_of(command, "format", tiny), 31)
        bare = median_seconds(lambda: output_of(sys.executable, "-c", "pass"), 31)
        report("ferrite format, a tiny file", ours, "python -c pass", bare)

    def load(packages: dict[str, str], cache: str) -> list[float]:
        command = [sys.executable, "-c", _LOAD, options.scratch / "data", json.dumps(packages), cache]
        variables = {**os.environ, "TMPDIR": str(options.scratch)}
        return json.loads(subprocess.check_output(command, stderr=subprocess.DEVNULL, env=variables).splitlines()[-1])

    assemble(str(options.scratch / "Ferrite"))
    originals = {name: path for it in FEATURES for name, path in (options.original(it.original) or {}).items()}
    for label, cache in (("from source", ""), ("from bytecode", str(options.scratch / "bytecode"))):
        # In turns, since the machine's speed drifts.
        runs = [
            (load({"Ferrite": str(options.scratch / "Ferrite")}, cache), load(originals, cache)) for _ in range(RUNS)
        ]
        (_, commands, errors), (_, _, their_errors) = runs[-1]
        check(commands and not errors, "it did not load")
        ours, theirs = (statistics.median(it[0] for it in side) for side in zip(*runs))
        peer = f"{len(originals)} originals ({their_errors} plugins failed)"
        report(f"loading every feature, {label}", ours, peer, theirs if originals else None)
