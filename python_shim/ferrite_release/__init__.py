"""Builds and tries what is released. It runs in a checkout, through x.py, and is not in the wheel."""

from __future__ import annotations

import os
import subprocess
from pathlib import Path
from typing import Mapping, Sequence

ROOT = Path(__file__).resolve().parents[2]
DIST = ROOT / "dist"
ARCHIVE = "Ferrite.sublime-package"


class Failed(Exception):
    """The message says why."""


def run(command: Sequence[str | Path], variables: Mapping[str, str] | None = None) -> None:
    print("$", *command, flush=True)
    try:
        subprocess.run(command, cwd=ROOT, env={**os.environ, **(variables or {})}, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise Failed(f"{command[0]} failed: {error}") from None


def output_of(*command: str | Path) -> str:
    try:
        return subprocess.check_output(command, cwd=ROOT, encoding="utf-8").strip()
    except (OSError, subprocess.CalledProcessError) as error:
        raise Failed(f"{command[0]} failed: {error}") from None
