"""Run one editor command on a file, and print the result: locations, a report or the new text."""

from __future__ import annotations

import argparse
import json
import os
import re
import sys
from pathlib import Path
from typing import Any, Iterator

from ..editor.application import App
from ..player import Player
from . import session
from .session import UsageError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file")
    parser.add_argument("command", help="a command's name, such as navigate_to_definition")
    parser.add_argument("--at", metavar="LINE:COL", type=_position, help="the caret, from 1 (default: the start)")
    parser.add_argument("--args", metavar="JSON", type=_json_object, help="the command's arguments")
    parser.add_argument("--write", action="store_true", help="save the new text instead of printing it")
    parser.add_argument(
        "--pick",
        metavar="TEXT",
        dest="replies",
        action="append",
        type=lambda text: {"pick": text},
        help="choose the panel row that contains this",
    )
    parser.add_argument(
        "--input",
        metavar="TEXT",
        dest="replies",
        action="append",
        type=lambda text: {"input": text},
        help="answer a prompt",
    )
    parser.add_argument("--decline", action="store_true", help="answer dialogs with Cancel instead of OK")
    parser.add_argument(
        "--project", metavar="PATH", help="a folder or .sublime-project (default: the nearest above FILE)"
    )
    parser.add_argument("--data-dir", metavar="DIR", help="an editor data folder, for its settings and cache")


def main(options: argparse.Namespace) -> int:
    path = os.path.abspath(options.file)
    if not os.path.isfile(path):
        raise UsageError(f"{options.file} is not a file")
    project = os.path.abspath(options.project) if options.project else _find_project(Path(path))
    is_folder = os.path.isdir(project)
    if not is_folder:
        session.check_project(project)
    with session.own_stdout() as out, session.editor(None if is_folder else project, options.data_dir) as app:
        if is_folder:
            app.frame.set_project({"folders": [{"path": project}]})
        player = Player(app)
        opened = player.play({"open": path})
        before = _place_caret(app, player, options.at)
        steps = [{"command": options.command, "args": options.args}, *(options.replies or [])]
        states = [opened, *(player.play({**step, "answer": not options.decline}) for step in steps)]
        after = states[-1]
        if after["file"] is None and after["text"] and after["output"]:
            # The new tab is the result, and the panel is about it.
            print(after["output"], end="", file=sys.stderr)
            after = {**after, "output": None}
        if options.write and after["file"] == path and after["text"] != before["text"]:
            states.append(player.play({"save": True}))
        else:
            out.writelines(_result(before, after))
    notes = [note for state in states for note in state["dialogs"]] + after["status"]
    errors = [error for state in states for error in state["errors"]]
    # Tracebacks have been printed already.
    for line in notes + [f"ferrite: {error}" for error in errors if not error.startswith("Traceback")]:
        print(line, file=sys.stderr)
    return 1 if errors else 0


def _place_caret(app: App, player: Player, position: tuple[int, int] | None) -> dict[str, Any]:
    tab = app.frame.active
    if tab and position:
        line, column = position
        point = tab.view.text_point(line - 1, column - 1, clamp_column=True)
        if tab.buffer.rowcol(point) != (line - 1, column - 1):
            raise UsageError(f"{tab.path} has no line {line}, column {column}")
        tab.buffer.select([(point, point)])
    return player.look()


def _result(before: dict[str, Any], after: dict[str, Any]) -> Iterator[str]:
    shown = after["panel"] or after["launched"] or [after[key] for key in ("output", "popup") if after[key]]
    if shown:
        yield from (f"{line}\n" for line in shown)
    elif after["input"] is not None:
        raise UsageError("the command asks for text; give it with --input")
    elif after["file"] is None or (after["file"] == before["file"] and after["text"] != before["text"]):
        yield after["text"]
    elif any(after[key] != before[key] for key in ("file", "line", "column")):
        line = after["text"].split("\n")[after["line"] - 1]
        yield f"{after['file']}:{after['line']}:{after['column']}: {line.strip()}\n"


def _find_project(file: Path) -> str:
    for folder in file.parents:
        projects = sorted(folder.glob("*.sublime-project"))
        if projects or (folder / ".git").exists():
            return str(projects[0] if projects else folder)
    return str(file.parent)


def _position(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([1-9]\d*)(?::([1-9]\d*))?", text)
    if not match:
        raise argparse.ArgumentTypeError(f"{text!r} is not LINE:COL, counted from 1")
    return int(match[1]), int(match[2] or 1)


def _json_object(text: str) -> dict[str, Any]:
    try:
        value = json.loads(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(f"not JSON: {error}") from None
    if not isinstance(value, dict):
        raise argparse.ArgumentTypeError("must be a JSON object")
    return value
