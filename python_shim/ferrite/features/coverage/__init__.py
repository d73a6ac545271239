"""PHP Code Coverage: test coverage in the gutter."""

from __future__ import annotations

from . import commands, marks
from .marks import start, stop

PLUGINS = [*commands.PLUGINS, *marks.PLUGINS]

__all__ = ["PLUGINS", "start", "stop"]
