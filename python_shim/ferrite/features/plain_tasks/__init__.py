"""PlainTasks: to-do lists in plain text."""

from __future__ import annotations

from . import editing, export, finding, marks, popups, typing_aids
from .marks import stop

__all__ = ["PLUGINS", "stop"]

PLUGINS = [*editing.PLUGINS, *export.PLUGINS, *finding.PLUGINS, *marks.PLUGINS, *popups.PLUGINS, *typing_aids.PLUGINS]
