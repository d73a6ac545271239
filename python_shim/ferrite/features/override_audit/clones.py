"""View settings that are about the buffer, and so must be the same in every view into it."""

from __future__ import annotations

import sublime

PACKAGE, FILE, IS_DIFF = "override_audit_package", "override_audit_override", "override_audit_diff"
IS_NEW, CATCH_UP = "ferrite_is_new_override", "ferrite_override_catch_up"
REQUEST, ROWS = "ferrite_report", "ferrite_report_rows"
MENU = "context_menu"


def of(view: sublime.View) -> list[sublime.View]:
    return [view, *view.clones()]


def put(view: sublime.View, values: dict[str, sublime.Value]) -> None:
    for each in of(view):
        each.settings().update(values)


def erase(view: sublime.View, *keys: str) -> None:
    for each in of(view):
        for key in keys:
            each.settings().erase(key)


def inherit(clone: sublime.View) -> None:
    """The editor does not promise to copy a view's settings."""
    for source in (view.settings() for view in clone.clones()[:1]):
        keys = [PACKAGE, FILE, IS_DIFF, IS_NEW, CATCH_UP, REQUEST, ROWS, *([MENU] if source.has(REQUEST) else [])]
        clone.settings().update({key: source.get(key) for key in keys if source.has(key)})
