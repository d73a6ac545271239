"""The one store of tags that all windows share."""

from __future__ import annotations

import functools
import os

import sublime

from ... import _core, package
from ...editor import jobs, messages


@functools.lru_cache(maxsize=None)
def store() -> _core.TagStore:
    return _core.TagStore(os.path.join(sublime.cache_path(), package.NAME, "ctags"))


def index_what_was_read() -> None:
    """Call after a request. The request does not wait: it has already been answered from the tags file itself."""
    for path in store().take_unindexed():
        jobs.start(
            f"CTags: indexing {os.path.basename(path)}",
            functools.partial(store().index, path),
            key=(__name__, path),
            failed=lambda error: messages.log(f"ctags: lookups will be slower without an index: {error}"),
        )
