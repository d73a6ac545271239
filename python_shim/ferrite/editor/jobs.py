"""Runs slow work on a thread of its own, with progress in the status bar, and hands the result to the UI thread.

Call this module from the UI thread only.
"""

from __future__ import annotations

import threading
import time
from typing import Any, Callable, Generic, TypeVar

import sublime
import sublime_plugin

from .. import _core

T = TypeVar("T")

_STATUS_KEY = "ferrite_jobs"
_SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏"
# Also the delay before any progress shows, so that quick work does not flicker.
_TICK_SECONDS = 0.15
_STOP_SECONDS = 5
# The core gets through a text of this many characters in a few milliseconds.
_QUICK_SIZE = 1 << 20


def start(
    label: str,
    work: Callable[[_core.Task], T],
    done: Callable[[T], object] | None = None,
    *,
    view: sublime.View | None = None,
    key: object = None,
    failed: Callable[[str], object] = sublime.error_message,
    finally_: Callable[[], object] | None = None,
) -> None:
    """Calls `work` in the background, then `done` with its result, or `failed` with the core's message.

    The result is dropped if the job was cancelled, or if `view` has been changed or closed since. A job cancels the
    earlier one with the same `key`. `finally_` runs last, whatever the outcome.
    """
    if key is not None:
        cancel(key)
    change_count = view.change_count() if view is not None else 0
    job = _Job(label, key, work)

    def deliver() -> None:
        is_current = view is None or (view.is_valid() and view.change_count() == change_count)
        try:
            if not job.task.is_cancelled and is_current:
                result = job.outcome()
                if done:
                    done(result)
        except _core.CoreError as error:
            failed(str(error))
        except Exception:
            sublime.status_message(f"{label}: failed; the console says why")
            raise
        finally:
            if finally_:
                finally_()

    _running.append(job)
    job.start(deliver)


def is_quick(view: sublime.View) -> bool:
    return view.size() <= _QUICK_SIZE


def on_text(view: sublime.View, label: str, work: Callable[[str], T], done: Callable[[T], object]) -> None:
    """Calls `work` with a view's text. Unless that is large it happens at once, so that keys and macros keep order."""
    whole = sublime.Region(0, view.size())

    def failed(message: str) -> None:
        sublime.status_message(f"{label}: {message}")

    if not is_quick(view):
        start(label, lambda _: work(view.substr(whole)), done, view=view, key=(label, view.id()), failed=failed)
        return
    try:
        result = work(view.substr(whole))
    except _core.CoreError as error:
        failed(str(error))
    else:
        done(result)


def cancel(key: object) -> None:
    for job in _running:
        if job.key == key:
            job.task.cancel()


def cancel_and_wait() -> None:
    """Stops every job's threads, without calling the editor."""
    for job in _running:
        job.task.cancel()
    deadline = time.monotonic() + _STOP_SECONDS
    for thread in [thread for job in _running for thread in job.threads]:
        thread.join(max(0, deadline - time.monotonic()))
    _running.clear()


def stop_all() -> None:
    cancel_and_wait()
    _progress.show()


class _Job(Generic[T]):
    def __init__(self, label: str, key: object, work: Callable[[_core.Task], T]) -> None:
        self.label, self.key, self.task = label, key, _core.Task()
        self.is_slow = False
        self.threads: list[threading.Thread] = []
        self._work = work
        self._finished = threading.Event()
        self._results: list[T] = []
        self._error: Exception | None = None

    def start(self, deliver: Callable[[], None]) -> None:
        # The work starts last, or this thread would have to compete with it to start the other.
        for target in (self._tick, lambda: self._run(deliver)):
            self.threads.append(threading.Thread(target=target, name=f"Ferrite: {self.label}", daemon=True))
            self.threads[-1].start()

    def outcome(self) -> T:
        if self._error:
            raise self._error
        return self._results.pop()

    def _run(self, deliver: Callable[[], None]) -> None:
        def finish() -> None:
            if self in _running:
                _running.remove(self)
            _progress.show()
            deliver()

        try:
            self._results.append(self._work(self.task))
        except Exception as error:
            self._error = error
        self._finished.set()
        sublime.set_timeout(finish)

    def _tick(self) -> None:
        # A thread and not a chain of timers, because a timer cannot be taken back when the work ends.
        while not self._finished.wait(_TICK_SECONDS):
            self.is_slow = True
            sublime.set_timeout(_progress.show)


class _Progress:
    """One status entry for all slow jobs, which follows the active view."""

    def __init__(self) -> None:
        self._view: sublime.View | None = None

    def show(self) -> None:
        slow = [job for job in _running if job.is_slow and not job.task.is_cancelled]
        view = sublime.active_window().active_view() if slow else None
        if self._view is not None and self._view != view:
            self._view.erase_status(_STATUS_KEY)
        self._view = view
        if view is not None:
            labels = (job.label if job.task.percent is None else f"{job.label} {job.task.percent}%" for job in slow)
            spinner = _SPINNER[int(time.monotonic() / _TICK_SECONDS) % len(_SPINNER)]
            view.set_status(_STATUS_KEY, f"{spinner} {', '.join(dict.fromkeys(labels))}")


_running: list[_Job[Any]] = []
_progress = _Progress()


class FerriteCancelCommand(sublime_plugin.ApplicationCommand):
    def is_enabled(self) -> bool:
        return bool(_running)

    def run(self) -> None:
        for job in _running:
            job.task.cancel()
        _progress.show()
        sublime.status_message("Ferrite: cancelled")


PLUGINS = [FerriteCancelCommand]
