"""Runs a whole file, and shows tests and logs in a panel where F4 goes to each failure."""

from __future__ import annotations

import queue
from typing import Callable

import sublime

from ... import _core
from ...editor import edits, jobs, panels
from . import asking, config, surroundings

_PANEL = "rester"
_FAILURE = r"^  (\S.*?):(\d+): ()(.*)$"
_CANCEL_CHECK_SECONDS = 0.05

under_way: dict[object, sublime.Window] = {}
"""By the key of each job."""


def start(view: sublime.View, window: sublime.Window) -> None:
    if window in under_way.values():
        window.status_message('RESTer: a file is running already; "RESTer: Cancel Request" stops it')
        return
    source = surroundings.source(view, window, document=view.substr(sublime.Region(0, view.size())))

    def answered(values: dict[str, str]) -> None:
        source["answers"] = values
        _run(window, source)

    asking.prompt(window, source["document"], answered, lambda: window.status_message("RESTer: not sent"))


def show_one(window: sublime.Window, outcome: _core.HttpOutcome) -> None:
    """Passed tests need only the status bar, unless the panel still shows an earlier failure."""
    is_open = window.active_panel() == f"output.{_PANEL}"
    has_news = outcome.log or any(test.failure is not None for test in outcome.tests)
    if window in under_way.values():
        _append(window, outcome.text if has_news else "")
    elif has_news or (outcome.tests and is_open):
        _show(window, outcome.text)


def _run(window: sublime.Window, source: _core.HttpSource) -> None:
    key, client, settings = object(), surroundings.client(), config.for_core()
    ending = "cancelled"

    def work(task: _core.Task) -> str:
        outcomes = client.run(
            source,
            settings,
            lambda concern: _on_ui_thread(lambda: asking.allows(window, concern), task),
            lambda outcome: sublime.set_timeout(lambda: _append(window, outcome.text)),
            task,
        )
        return _core.run_summary(outcomes)

    def end_with(text: str) -> None:
        nonlocal ending
        ending = text

    def finish() -> None:
        del under_way[key]
        _append(window, f"\n{ending}\n")
        window.status_message(f"RESTer: {ending}")

    under_way[key] = window
    _show(window, "")
    jobs.start("RESTer: running", work, end_with, key=key, failed=end_with, finally_=finish)


def _on_ui_thread(question: Callable[[], bool], task: _core.Task) -> bool:
    answers: queue.SimpleQueue[bool] = queue.SimpleQueue()
    sublime.set_timeout(lambda: answers.put(not task.is_cancelled and question()))
    while not task.is_cancelled:
        try:
            return answers.get(timeout=_CANCEL_CHECK_SECONDS)
        except queue.Empty:
            continue
    return False


def _show(window: sublime.Window, text: str) -> None:
    panels.show_output(window, _PANEL, text, result_file_regex=_FAILURE, word_wrap=False)


def _append(window: sublime.Window, text: str) -> None:
    panel = window.find_output_panel(_PANEL) if window.is_valid() else None
    if panel is not None:
        edits.apply(panel, [(panel.size(), panel.size(), text)])
        panel.show(panel.size())
