"""The commands that need the headless editor, and the help that lists them all."""

from __future__ import annotations

import argparse
import sys

from ferrite import _core

from . import install, play, run
from .session import UsageError


def main(arguments: list[str], others: dict[str, str]) -> int:
    parser = argparse.ArgumentParser(prog="ferrite", description="Install Ferrite, or use it without Sublime Text.")
    parser.add_argument("--version", action="version", version=f"ferrite {_core.__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in others.items():
        commands.add_parser(name, help=summary)
    for name, module in (("install", install), ("run", run), ("play", play)):
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        command.set_defaults(main=module.main)
        module.add_arguments(command)
    options = parser.parse_args(arguments)
    try:
        return int(options.main(options))
    except (UsageError, OSError) as error:
        print(f"ferrite: {error}", file=sys.stderr)
        return 2
