"""CTags: definitions, symbol lists and completions from tags files."""

from __future__ import annotations

import sublime

from ...editor import deferred
from . import listener

PLUGINS = [
    listener.FerriteTagListener,
    *deferred.commands(f"{__name__}.build", window="ferrite_tag_ignored_folder rebuild_ctags rebuild_tags"),
    *deferred.commands(f"{__name__}.history", text="ferrite_jump_to_last_edit", window="jump_prev"),
    *deferred.commands(
        f"{__name__}.lookup",
        text="ferrite_peek_definition navigate_to_definition show_symbols",
        window="search_for_definition",
    ),
]


def claims(view: sublime.View) -> bool:
    from . import history

    return history.has_origin(view)


def programs() -> list[str]:
    from . import settings

    return [settings.COMMAND.get() or "ctags"]
