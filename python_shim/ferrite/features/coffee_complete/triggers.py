"""Opens the list on `.` and `@`, by adding to the triggers that each view has from the user's settings."""

from __future__ import annotations

import sublime
import sublime_plugin

from ...editor import views
from . import request

_KEY = "auto_complete_triggers"
_MARK = "ferrite_coffee_triggers"
_TRIGGER = {"characters": ".@", "selector": "(source, text) - comment - string"}


def start() -> None:
    for window in sublime.windows():
        view = window.active_view()
        if view is not None:
            _renew(view)


def stop() -> None:
    for view in views.everywhere():
        _remove(view.settings())


def _remove(settings: sublime.Settings) -> None:
    if settings.get(_MARK):
        settings.erase(_MARK)
        settings.erase(_KEY)


def _renew(view: sublime.View) -> None:
    """From the start each time, since the view's own list hides later changes to the user's."""
    settings = view.settings()
    _remove(settings)
    if request.is_coffee(view):
        triggers = settings.get(_KEY)
        settings.set(_KEY, [*(triggers if isinstance(triggers, list) else []), _TRIGGER])
        settings.set(_MARK, True)


class FerriteCoffeeTriggerListener(sublime_plugin.EventListener):
    def on_activated(self, view: sublime.View) -> None:
        _renew(view)

    def on_post_save(self, view: sublime.View) -> None:
        _renew(view)
