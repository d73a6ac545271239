"""The questions that come before a request."""

from __future__ import annotations

from typing import Callable

import sublime

from ... import _core
from ...editor import consent


def prompt(
    window: sublime.Window, text: str, then: Callable[[dict[str, str]], None], cancelled: Callable[[], None]
) -> None:
    """Asks for the value of each `@prompt` in a text."""
    prompts = _core.request_prompts(text) if "@prompt" in text else []
    values: dict[str, str] = {}

    def ask_next() -> None:
        if len(values) == len(prompts):
            then(values)
            return
        wanted = prompts[len(values)]

        def take(value: str) -> None:
            values[wanted.name] = value
            # Once this panel has closed.
            sublime.set_timeout(ask_next)

        caption = f"{wanted.name} ({wanted.description}):" if wanted.description else f"{wanted.name}:"
        window.show_input_panel(caption, "", take, None, cancelled).settings().set("password", wanted.is_secret)

    ask_next()


def allows(window: sublime.Window, concern: _core.HttpConcern) -> bool:
    question = f"RESTer: {concern.question}"
    if concern.is_asked_each_time:
        return sublime.ok_cancel_dialog(question, "Send")
    return consent.is_given(window, question, "Send")
