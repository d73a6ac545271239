"""Act out a script in the headless editor, and print what a person would see after each step."""

from __future__ import annotations

import argparse
import json
import os
import sys
import threading
from typing import Any

from ..editor import files, values
from ..player import Player
from . import session
from .session import UsageError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("script", help="a JSON file; docs/headless.md describes it")


def main(options: argparse.Namespace) -> int:
    script = _read(options.script)
    with session.own_stdout() as out, session.editor(
        script.get("project"), script.get("data_dir"), script.get("packages")
    ) as app:
        player = Player(app)
        for step in script["steps"]:
            print(json.dumps(player.play(step)), file=out, flush=True)
    if any(not thread.daemon for thread in threading.enumerate() if thread is not threading.main_thread()):
        # Python would wait for a plugin's thread. The editor ends its plugin host whatever runs in it.
        sys.stderr.flush()
        os._exit(0)
    return 0


def _read(path: str) -> dict[str, Any]:
    with open(path, "rb") as file:
        try:
            script = values.decode(files.decode(file.read()).text)
        except ValueError as error:
            raise UsageError(f"{path} is not JSON: {error}") from None
    steps = script.get("steps") if isinstance(script, dict) else None
    if not isinstance(steps, list) or not all(isinstance(step, dict) for step in steps):
        raise UsageError(f'{path} needs "steps": a list of objects')
    for folder in (script.get("packages") or {}).values():
        if not os.path.isdir(folder):
            raise UsageError(f"the package folder {folder} does not exist")
    if script.get("project") is not None:
        session.check_project(script["project"])
    return dict(script)
