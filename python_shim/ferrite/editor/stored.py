"""Small records that Ferrite keeps for the user, each a JSON object with a format version."""

from __future__ import annotations

import json
import os
from typing import Any

import sublime

from .. import _core, package


class Unreadable(Exception):
    """The message names the file and the cause."""


class Record:
    def __init__(self, name: str, format: int) -> None:
        self._name, self._format = name, format

    @property
    def path(self) -> str:
        # Not in the cache, which people clear; nor in Packages/User, which they share between machines.
        return os.path.join(os.path.dirname(sublime.packages_path()), package.NAME, self._name)

    def read(self) -> dict[str, Any] | None:
        """None if it has never been written."""
        try:
            with open(self.path, "rb") as file:
                fields = json.loads(file.read())
        except FileNotFoundError:
            return None
        except (OSError, ValueError) as error:
            raise Unreadable(f"{self.path} cannot be read ({error})") from None
        found = fields.get("format") if isinstance(fields, dict) else None
        if found != self._format:
            raise Unreadable(f"{self.path} has format {found}, and this release reads format {self._format}")
        return dict(fields)

    def write(self, fields: dict[str, Any]) -> None:
        """It raises `OSError`."""
        os.makedirs(os.path.dirname(self.path), exist_ok=True)
        _core.write_atomically(self.path, json.dumps({"format": self._format, **fields}, indent="\t").encode() + b"\n")
