"""`x.py install`: what `ferrite install` does, with the binaries that only a checkout can build."""

from __future__ import annotations

import argparse

from ferrite_headless.cli import assemble, install
from ferrite_headless.cli.session import UsageError

from . import Failed, binaries


def main(arguments: list[str], system: str) -> int:
    parser = argparse.ArgumentParser(prog="x.py install", description=install.__doc__)
    install.add_arguments(parser)
    options = parser.parse_args(arguments)
    try:
        return install.install(options, _binaries(system))
    except (UsageError, OSError) as error:
        raise Failed(str(error)) from None


def _binaries(system: str) -> assemble.Binaries:
    """On Windows they are an archive's: one for each plugin host, and for x64, as the editor is on every machine."""
    if system == "windows":
        return assemble.Binaries("windows-x64", binaries.build("windows-x64"))
    return assemble.own_binaries()
