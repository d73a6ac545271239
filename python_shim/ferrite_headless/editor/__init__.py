"""The editor's state and behaviour. It follows the real one, and knows nothing about any package."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .application import App

running: list[App] = []
"""The one editor of this process, while it is open."""


def app() -> App:
    if not running:
        raise RuntimeError("the editor has exited")
    return running[0]


class ScriptError(Exception):
    """A step that a person could not act out."""
