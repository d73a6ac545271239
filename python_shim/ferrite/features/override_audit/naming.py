"""The name of an override."""

from __future__ import annotations

from typing import NamedTuple


class Target(NamedTuple):
    package: str
    file: str
    """Inside the package, with `/`."""

    def __str__(self) -> str:
        return f"{self.package}/{self.file}"
