"""The UI thread and the async thread, and knowing when all work has ended."""

from __future__ import annotations

import heapq
import itertools
import sys
import threading
import time
from typing import Callable, NamedTuple

# A timer of up to this long is a step's own follow-up, such as a poll or a debounce. A longer one is an appointment.
_FOLLOW_UP_SECONDS = 1.0
# How long a step waits for things that may never end: chains of timers, and threads that poll or are older.
_PATIENCE_SECONDS = 2.0
_IDLE_SECONDS = 0.3


class _Timer(NamedTuple):
    due: float
    order: int
    callback: Callable[[], object]
    step: int
    """The step that waits for it, or -1."""


class Loop:
    """The thread that creates this is the UI thread, and runs its callbacks inside `settle` and `run_until`."""

    def __init__(self, guard: Callable[[Callable[[], object]], object], on_idle: Callable[[], object]) -> None:
        """`on_idle` runs now and then during a long wait in which no thread works."""
        self._on_idle = on_idle
        self.longest_stretch = 0.0
        self._guard = guard
        self._changed = threading.Condition()
        self._ui_timers: list[_Timer] = []
        self._async_timers: list[_Timer] = []
        self._order = itertools.count()
        self._ui_thread = threading.current_thread()
        self._async_thread: threading.Thread | None = None
        self._async_is_busy = self._is_closed = False
        self._step = 0
        self._cause = threading.local()
        self._host_threads = self._older_threads = set(threading.enumerate())

    def post(self, callback: Callable[[], object], delay: float = 0, *, is_async: bool = False) -> None:
        step = self._step if delay <= 0 else getattr(self._cause, "step", self._step)
        with self._changed:
            timer = _Timer(
                time.monotonic() + delay, next(self._order), callback, step if delay <= _FOLLOW_UP_SECONDS else -1
            )
            heapq.heappush(self._async_timers if is_async else self._ui_timers, timer)
            if is_async and self._async_thread is None:
                self._async_thread = threading.Thread(target=self._run_async, name="async", daemon=True)
                self._async_thread.start()
            self._changed.notify_all()

    def call(self, callback: Callable[[], object]) -> None:
        """Runs on the UI thread, and waits for that."""
        if threading.current_thread() is self._ui_thread:
            callback()
            return
        done = threading.Event()
        self.post(callback)
        self.post(done.set)
        while not done.wait(0.1) and not self._is_closed:
            pass

    def begin_step(self) -> None:
        self._step += 1
        self._older_threads = set(threading.enumerate())
        self.longest_stretch = 0.0

    def run_on_ui(self, callback: Callable[[], object]) -> None:
        started = time.perf_counter()
        self._guard(callback)
        self.longest_stretch = max(self.longest_stretch, time.perf_counter() - started)

    def settle(self) -> None:
        """Runs until the work that this step started has finished."""
        last_work = time.monotonic()

        def is_settled() -> bool:
            nonlocal last_work
            # Threads first: one that has just ended has already posted its result.
            working = {thread for thread in threading.enumerate() if self._is_working(thread)}
            # One that waits with a time limit may be polling, for ever.
            self._older_threads = self._older_threads | set(filter(_is_in_a_timed_wait, working))
            with self._changed:
                now, timers = time.monotonic(), self._ui_timers + self._async_timers
                if self._async_is_busy or working - self._older_threads:
                    last_work = now
                    return False
                is_waiting = working or any(timer.step == self._step or timer.due <= now for timer in timers)
                return not is_waiting or now - last_work > _PATIENCE_SECONDS

        def count_as_work(seconds: float) -> None:
            nonlocal last_work
            last_work += seconds

        self.run_until(is_settled, count_as_work)

    def run_until(self, condition: Callable[[], bool], on_ran: Callable[[float], None] | None = None) -> None:
        started = last_idle = time.monotonic()
        while not condition():
            if time.monotonic() - last_idle > _IDLE_SECONDS:
                if not self._async_is_busy and not any(map(self._is_working, threading.enumerate())):
                    self._guard(self._on_idle)
                last_idle = time.monotonic()
            with self._changed:
                now = time.monotonic()
                if not self._ui_timers or self._ui_timers[0].due > now:
                    # Nothing signals the end of a plugin's thread, so look again soon.
                    pause = min(0.0001 + (now - started) / 100, 0.01)
                    self._changed.wait(min(pause, self._ui_timers[0].due - now) if self._ui_timers else pause)
                    continue
                timer = heapq.heappop(self._ui_timers)
            self._cause.step = timer.step
            self.run_on_ui(timer.callback)
            del self._cause.step
            if on_ran:
                # Not all of it, or a plugin that reposts itself without delay would never let the step end.
                on_ran(max(0.0, time.monotonic() - now - 0.001))

    def close(self) -> None:
        with self._changed:
            self._is_closed = True
            self._changed.notify_all()
        if self._async_thread:
            self._async_thread.join(_PATIENCE_SECONDS)

    def _run_async(self) -> None:
        while True:
            with self._changed:
                self._async_is_busy = False
                self._changed.notify_all()
                while not self._is_closed:
                    wait = self._async_timers[0].due - time.monotonic() if self._async_timers else None
                    if wait is not None and wait <= 0:
                        break
                    self._changed.wait(wait)
                if self._is_closed:
                    return
                timer = heapq.heappop(self._async_timers)
                self._async_is_busy = True
            self._cause.step = timer.step
            self._guard(timer.callback)

    def _is_working(self, thread: threading.Thread) -> bool:
        """False for the editor's own threads, and for a worker that waits, with no time limit, to be given work."""
        if thread in self._host_threads or thread is self._async_thread or not thread.is_alive():
            return False
        frame = sys._current_frames().get(thread.ident or 0)
        if frame is None or frame.f_code is not threading.Condition.wait.__code__:
            return not _is_idle_pool_worker(frame)
        values = frame.f_locals
        return values.get("timeout") is not None or values.get("waiter") not in values["self"]._waiters


def _is_in_a_timed_wait(thread: threading.Thread) -> bool:
    frame = sys._current_frames().get(thread.ident or 0)
    is_waiting = frame is not None and frame.f_code is threading.Condition.wait.__code__
    return is_waiting and frame is not None and frame.f_locals.get("timeout") is not None


def _is_idle_pool_worker(frame: object) -> bool:
    """An executor's thread waits inside C code, so its own loop is the innermost frame."""
    code, values = getattr(frame, "f_code", None), getattr(frame, "f_locals", {})
    is_pool_loop = code is not None and code.co_name == "_worker" and "work_queue" in values
    return bool(is_pool_loop and "work_item" not in values and values["work_queue"].empty())
