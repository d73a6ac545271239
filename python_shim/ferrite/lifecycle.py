"""Loading and unloading. This module must import without the core, so that it can say when the core is missing."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sublime

from . import native

if TYPE_CHECKING:
    from .host import Host


class Lifecycle:
    """One execution of plugin.py."""

    def __init__(self) -> None:
        self._host: Host | None = None
        self._problem = ""
        try:
            native.load()
        except native.Unavailable as problem:
            self._problem = str(problem)
        else:
            from .host import HOST

            self._host = HOST

    def plugins(self) -> dict[str, type]:
        """The commands and listeners for the editor to find, by name."""
        return {plugin.__name__: plugin for plugin in self._host.load_features()} if self._host else {}

    def start(self) -> None:
        if self._host:
            self._host.start()
        else:
            sublime.error_message(self._problem)

    def stop(self) -> None:
        if self._host:
            self._host.stop()
