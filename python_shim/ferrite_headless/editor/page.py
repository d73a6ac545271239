"""A sheet of minihtml, which has a tab and no view."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(eq=False)
class Page:
    id: int
    group: int
    title: str
    html: str
