"""A question as a quick panel."""

from __future__ import annotations

from typing import Callable, NamedTuple

import sublime

from ...editor import panels


class Option(NamedTuple):
    caption: str
    detail: str
    act: Callable[[], object] | None = None


def ask(window: sublime.Window, question: str, options: list[Option]) -> None:
    def on_pick(row: int) -> None:
        act = options[row].act
        if act:
            act()

    panels.choose(window, [panels.plain_item(it.caption, it.detail) for it in options], on_pick, placeholder=question)
