"""The `ferrite` command. Importing is most of what a small job costs, so this file imports only what one needs."""

from __future__ import annotations

import sys

IN_THE_CORE = {
    "check": "Print the problems of Robot Framework and CFML files.",
    "format": "Lay out JSON, XML and CFML.",
    "http": "Send a file's requests in order, and run their tests.",
}


def main(arguments: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    if arguments and arguments[0] in IN_THE_CORE:
        return _run_in_the_core(arguments)
    from . import parser

    return parser.main(arguments, IN_THE_CORE)


def _run_in_the_core(arguments: list[str]) -> int:
    import signal

    from ferrite import _core

    # Python's own handler would wait until the core has finished.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _core.run_in_shell(["ferrite", *arguments], _python_with_robot() if arguments[0] == "check" else None)


def _python_with_robot() -> str | None:
    import importlib.util

    return sys.executable if importlib.util.find_spec("robot") else None
