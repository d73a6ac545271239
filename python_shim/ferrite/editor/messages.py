"""Ways to tell the user something."""

from __future__ import annotations

import sublime

_warned: set[str] = set()


def log(text: str) -> None:
    print(f"Ferrite: {text}")


def warn_once(text: str) -> None:
    """For a fault that every request would meet again, such as a bad setting."""
    if text not in _warned:
        _warned.add(text)
        log(text)
        sublime.set_timeout(lambda: sublime.message_dialog(f"Ferrite\n\n{text}"))
