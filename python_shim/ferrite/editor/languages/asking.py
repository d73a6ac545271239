"""Puts a question to a language in the background."""

from __future__ import annotations

from typing import Any, Callable, TypeVar

import sublime

from ... import _core
from .. import jobs
from .language import Language

T = TypeVar("T")
Q = TypeVar("Q", bound=_core.Language)


def ask(
    view: sublime.View,
    language: Language,
    query: Callable[[], Callable[[_core.Task], Q]],
    question: Callable[[Q], T],
    done: Callable[[T], object],
    *,
    key: object,
    unanswered: Callable[[_core.CoreError], object] | None = None,
    is_asked_for: bool = True,
) -> None:
    """The answer is dropped if the view changes first, or if a later question has the same `key`.

    Without `unanswered`, the status bar says why there is none. Only what the user `is_asked_for` may lead to a dialog.
    """

    def start() -> None:
        prepared = query()

        def work(task: _core.Task) -> Callable[[], object]:
            try:
                answer = question(prepared(task))
            except _core.CoreError as error:
                reason = error
                return lambda: give_up(reason)
            return lambda: done(answer)

        jobs.start(f"{language.name}: searching", work, lambda then: then(), view=view, key=(__name__, key))

    def give_up(reason: _core.CoreError) -> None:
        if is_asked_for and isinstance(reason, _core.NoAnswer) and language.may_try_again(view, reason):
            start()
        elif unanswered:
            unanswered(reason)
        elif is_asked_for:
            language.say(str(reason))

    start()


def cancel(key: object) -> None:
    jobs.cancel((__name__, key))


def point_of(view: sublime.View, event: dict[str, Any] | None) -> int:
    """The click's, or else the caret's."""
    return view.window_to_text((event["x"], event["y"])) if event and "x" in event else caret(view)


def caret(view: sublime.View) -> int:
    return view.sel()[0].begin() if len(view.sel()) else 0
