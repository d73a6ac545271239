"""CTags: definitions, symbol lists and completions from tags files."""

from __future__ import annotations

from ...editor import deferred
from . import settings
from .build import FerriteRetagListener, RebuildCtagsCommand, RebuildTagsCommand
from .completions import FerriteTagCompletionListener
from .history import FerriteEditHistoryListener, FerriteJumpToLastEditCommand, JumpPrevCommand, has_origin

PLUGINS = [
    FerriteEditHistoryListener,
    FerriteJumpToLastEditCommand,
    FerriteRetagListener,
    FerriteTagCompletionListener,
    JumpPrevCommand,
    RebuildCtagsCommand,
    RebuildTagsCommand,
    *deferred.commands(
        f"{__name__}.lookup", text="navigate_to_definition show_symbols", window="search_for_definition"
    ),
]

claims = has_origin


def programs() -> list[str]:
    return [settings.COMMAND.get() or "ctags"]
