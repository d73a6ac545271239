"""CTags: definitions, symbol lists and completions from tags files."""

from __future__ import annotations

from ...editor import deferred
from . import settings
from .build import FerriteTagIgnoredFolderCommand, RebuildCtagsCommand, RebuildTagsCommand
from .completions import FerriteTagCompletionListener
from .following import FerriteRetagListener
from .history import FerriteEditHistoryListener, FerriteJumpToLastEditCommand, JumpPrevCommand, has_origin

PLUGINS = [
    FerriteEditHistoryListener,
    FerriteJumpToLastEditCommand,
    FerriteRetagListener,
    FerriteTagCompletionListener,
    FerriteTagIgnoredFolderCommand,
    JumpPrevCommand,
    RebuildCtagsCommand,
    RebuildTagsCommand,
    *deferred.commands(
        f"{__name__}.lookup",
        text="ferrite_peek_definition navigate_to_definition show_symbols",
        window="search_for_definition",
    ),
]

claims = has_origin


def programs() -> list[str]:
    return [settings.COMMAND.get() or "ctags"]
