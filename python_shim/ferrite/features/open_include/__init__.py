"""Open-Include: opens what an include, an import or any path at the caret means."""

from __future__ import annotations

import sublime

from ...editor import deferred

PLUGINS = [
    *deferred.commands(f"{__name__}.environments", text="open_file_from_env"),
    *deferred.commands(f"{__name__}.opening", text="ferrite_create_include open_include"),
]


def claims(view: sublime.View) -> bool:
    from . import environments

    return environments.claims(view)
