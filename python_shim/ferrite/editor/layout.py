"""A window's groups of tabs."""

from __future__ import annotations

import sublime


def ensure_columns(window: sublime.Window, count: int) -> None:
    """A window with fewer groups gets that many, side by side."""
    if window.num_groups() < count:
        edges = [place / count for place in range(count + 1)]
        window.set_layout({"cols": edges, "rows": [0.0, 1.0], "cells": [[at, 0, at + 1, 1] for at in range(count)]})


def move(window: sublime.Window, view: sublime.View, group: int) -> None:
    ensure_columns(window, group + 1)
    if window.get_view_index(view)[0] != group:
        window.set_view_index(view, group, len(window.views_in_group(group)))
    window.focus_view(view)
