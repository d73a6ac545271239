"""Asks before running what a project or a buffer names."""

from __future__ import annotations

import sublime

_given: set[tuple[tuple[str, ...], str]] = set()


def was_given(window: sublime.Window, question: str) -> bool:
    return (tuple(window.folders()), question) in _given


def is_given(window: sublime.Window, question: str, verb: str = "Run") -> bool:
    """A yes holds for the same question about the same folders, until the editor restarts."""
    key = (tuple(window.folders()), question)
    if key not in _given and sublime.ok_cancel_dialog(question, verb):
        _given.add(key)
    return key in _given
