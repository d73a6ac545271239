"""Loading Ferrite, beside loading the packages that it replaces; and starting the headless editor."""

from __future__ import annotations

import json
import os
import statistics
import subprocess
import sys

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

    def load(packages: dict[str, str], cache: str) -> tuple[float, str]:
        command = [sys.executable, "-c", _LOAD, options.scratch / "data", json.dumps(packages), cache]
        variables = {**os.environ, "TMPDIR": str(options.scratch)}
        printed = (subprocess.check_output(command, stderr=subprocess.DEVNULL, env=variables) for _ in range(RUNS))
        seconds, commands, errors = zip(*(json.loads(it.splitlines()[-1]) for it in printed))
        check(commands[-1] and not (errors[-1] and "Ferrite" in packages), "it did not load")
        return statistics.median(seconds), f"{commands[-1]} commands, {errors[-1]} plugins that failed"

    assemble(str(options.scratch / "Ferrite"))
    originals = {name: path for it in FEATURES for name, path in (options.original(it.original) or {}).items()}
    for label, cache in (("from source", ""), ("from bytecode", str(options.scratch / "bytecode"))):
        seconds, _ = load({"Ferrite": str(options.scratch / "Ferrite")}, cache)
        theirs, loaded = load(originals, cache) if originals else (None, "")
        report(f"loading every feature, {label}", seconds, f"{len(originals)} originals ({loaded})", theirs)
