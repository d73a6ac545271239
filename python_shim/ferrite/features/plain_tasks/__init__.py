"""PlainTasks: to-do lists in plain text."""

from __future__ import annotations

import sublime

from . import editing, export, finding, lists, marks, popups, typing_aids
from .marks import stop

__all__ = ["PLUGINS", "stop"]

PLUGINS = [*editing.PLUGINS, *export.PLUGINS, *finding.PLUGINS, *marks.PLUGINS, *popups.PLUGINS, *typing_aids.PLUGINS]


def claims(view: sublime.View) -> bool:
    """The key for the list of tags is RESTer's elsewhere."""
    return lists.is_list(view.settings())
