"""Keeps open tabs on a syntax that exists, as originals come and go."""

from __future__ import annotations

from typing import Collection

import sublime

from .editor import views
from .features import Feature

_PLAIN_TEXT = "Packages/Text/Plain text.tmLanguage"
_LOOK_AGAIN_MS, _MOST_LOOKS = 100, 100


def hand_over(features: Collection[Feature]) -> None:
    """To their originals, before Ferrite's syntaxes go."""
    for view in views.everywhere() if features else []:
        for feature in features:
            if _syntax_path(view).startswith(feature.resources):
                syntax = view.syntax()
                view.assign_syntax(_syntax_in(feature.originals_resources, syntax.scope if syntax else ""))


def take_over(features: Collection[Feature], new: Collection[Feature], looks: int = _MOST_LOOKS) -> None:
    """Takes the tabs that name a removed original's syntax, and for `new` features the plain ones of their files.

    Package Control sets Plain Text on the tabs of a package that it removes. Later on, Plain Text is the user's choice.
    """
    open_views = views.everywhere()
    if not open_views:
        return
    listed = {syntax.path for syntax in sublime.list_syntaxes()}
    # The editor takes a moment to see files that have just been brought back.
    unseen = [it for it in features if it.syntax and it.resources + it.syntax not in listed]
    ready = [it for it in features if it not in unseen]
    for view in open_views:
        take_if_orphaned(view, ready)
        name = view.file_name()
        if new and name and _syntax_path(view) == _PLAIN_TEXT:
            found = sublime.find_syntax_for_file(name)
            if found and found.path.startswith(tuple(it.resources for it in new)):
                view.assign_syntax(found)
    if unseen and looks:
        sublime.set_timeout(lambda: take_over(unseen, new, looks - 1), _LOOK_AGAIN_MS)


def take_if_orphaned(view: sublime.View, features: Collection[Feature]) -> None:
    """A workspace from the days of an original names its syntax file."""
    path = _syntax_path(view)
    for feature in features:
        if path.startswith(feature.originals_resources):
            view.assign_syntax(feature.resources + feature.syntax if feature.syntax else _PLAIN_TEXT)


def _syntax_path(view: sublime.View) -> str:
    return str(view.settings().get("syntax"))


def _syntax_in(folder: str, scope: str) -> str:
    """The one with that scope, or else any that the editor lists."""
    own = [syntax for syntax in sublime.list_syntaxes() if syntax.path.startswith(folder)]
    fitting = [it for it in own if it.scope == scope] or [it for it in own if not it.hidden]
    return fitting[0].path if fitting else _PLAIN_TEXT
