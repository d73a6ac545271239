"""Each window's latest responses. They hold credentials, so they are kept in memory alone."""

from __future__ import annotations

import collections
import time
from typing import Callable, NamedTuple, Optional

import sublime

from ... import _core
from ...editor import panels

_MOST_ENTRIES = 50
_MOST_KEPT_SIZE = 1 << 20

Reopen = Callable[[Optional[_core.HttpReply], str], None]


class _Entry(NamedTuple):
    request: str
    detail: str
    reopen: Callable[[], None]


_by_window: dict[int, collections.deque[_Entry]] = {}


def add(window: sublime.Window, reply: _core.HttpReply, text: str, reopen: Reopen) -> None:
    """`reopen` gets no reply where it was too large to keep."""
    for closed in _by_window.keys() - {it.id() for it in sublime.windows()}:
        del _by_window[closed]
    kept = reply if reply.size <= _MOST_KEPT_SIZE else None
    kept_text = text if kept else ""
    outcome = reply.outcome
    detail = ", ".join(filter(None, [time.strftime("%H:%M:%S"), outcome.name, reply.title, outcome.tally]))
    entries = _by_window.setdefault(window.id(), collections.deque(maxlen=_MOST_ENTRIES))
    entries.appendleft(_Entry(outcome.request, detail, lambda: reopen(kept, kept_text)))


def offer(window: sublime.Window) -> None:
    entries = list(_by_window.get(window.id(), ()))
    if entries:
        items = [panels.plain_item(entry.request, entry.detail) for entry in entries]
        panels.choose(window, items, lambda index: entries[index].reopen())
    else:
        window.status_message("RESTer: this window has had no response yet")
