"""Which views there are. A split view is a second view into one buffer, with carets and marks of its own."""

from __future__ import annotations

import weakref
from typing import TypeVar

import sublime
import sublime_plugin

L = TypeVar("L", bound="EveryViewListener")

_listeners: weakref.WeakSet[EveryViewListener] = weakref.WeakSet()


def everywhere() -> list[sublime.View]:
    return [view for window in sublime.windows() for view in window.views(include_transient=True)]


def with_clones(view: sublime.View) -> list[sublime.View]:
    """An event of the text or the file may name only one of them."""
    return [view, *view.clones()]


class EveryViewListener(sublime_plugin.ViewEventListener):
    """The editor gives a plain `ViewEventListener` only the first view into each buffer."""

    @classmethod
    def applies_to_primary_view_only(cls) -> bool:
        return False

    def __init__(self, view: sublime.View) -> None:
        super().__init__(view)
        _listeners.add(self)

    def with_clones(self: L) -> list[L]:
        """This listener, and those of its class on the other views into its buffer."""
        clones = self.view.clones()
        return [self, *(it for it in _listeners if isinstance(it, type(self)) and it.view in clones)]
