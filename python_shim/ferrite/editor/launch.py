"""Hands things to the system."""

from __future__ import annotations

import sublime


def open_url(url: str) -> None:
    """No shell is involved. Asking the application keeps another package's `open_url` text command out of it."""
    sublime.run_command("open_url", {"url": url})
