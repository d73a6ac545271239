"""The API's plain data."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import Any, Callable, Sequence, Tuple

from .constants import KIND_AMBIGUOUS, KIND_SNIPPET, AutoCompleteFlags, CompletionFormat, PhantomLayout
from .region import Region

Kind = Tuple[int, str, str]


class Edit:
    def __init__(self, token: int) -> None:
        self.edit_token = token


@dataclass(frozen=True)
class Syntax:
    path: str
    name: str
    hidden: bool
    scope: str


@dataclass
class QuickPanelItem:
    trigger: str
    details: str | Sequence[str] = ""
    annotation: str = ""
    kind: Kind = KIND_AMBIGUOUS


@dataclass
class Phantom:
    region: Region
    content: str
    layout: PhantomLayout
    on_navigate: Callable[[str], None] | None = None


@dataclass
class CompletionItem:
    trigger: str
    annotation: str = ""
    completion: str = ""
    completion_format: CompletionFormat = CompletionFormat.TEXT
    kind: Kind = KIND_AMBIGUOUS
    details: str = ""
    flags: int = 0

    @classmethod
    def snippet_completion(
        cls, trigger: str, snippet: str, annotation: str = "", kind: Kind = KIND_SNIPPET, details: str = ""
    ) -> CompletionItem:
        return cls(trigger, annotation, snippet, CompletionFormat.SNIPPET, kind, details)

    @classmethod
    def command_completion(
        cls,
        trigger: str,
        command: str,
        args: dict[str, Any] | None = None,
        annotation: str = "",
        kind: Kind = KIND_AMBIGUOUS,
        details: str = "",
    ) -> CompletionItem:
        if args is not None:
            command += " " + json.dumps(args, ensure_ascii=False, separators=(",", ":"))
        return cls(trigger, annotation, command, CompletionFormat.COMMAND, kind, details)


class CompletionList:
    """Made without completions, it is pending until its one call of `set_completions`."""

    def __init__(self, completions: list[Any] | None = None, flags: int = AutoCompleteFlags.NONE) -> None:
        self.completions, self.flags = completions, flags

    def set_completions(self, completions: list[Any], flags: int = AutoCompleteFlags.NONE) -> None:
        if self.completions is not None:
            raise AssertionError("set_completions was called on a list that already has its completions")
        self.completions, self.flags = completions, flags
