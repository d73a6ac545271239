"""CTags: definitions, symbol lists and completions from tags files."""

from __future__ import annotations

from . import settings
from .build import FerriteRetagListener, RebuildCtagsCommand, RebuildTagsCommand
from .completions import FerriteTagCompletionListener
from .history import FerriteEditHistoryListener, FerriteJumpToLastEditCommand, JumpPrevCommand
from .lookup import NavigateToDefinitionCommand, SearchForDefinitionCommand, ShowSymbolsCommand

PLUGINS = [
    FerriteEditHistoryListener,
    FerriteJumpToLastEditCommand,
    FerriteRetagListener,
    FerriteTagCompletionListener,
    JumpPrevCommand,
    NavigateToDefinitionCommand,
    RebuildCtagsCommand,
    RebuildTagsCommand,
    SearchForDefinitionCommand,
    ShowSymbolsCommand,
]


def programs() -> list[str]:
    return [settings.COMMAND.get() or "ctags"]
