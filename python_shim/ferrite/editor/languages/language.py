"""What the adapter knows of a language, and which one serves a view."""

from __future__ import annotations

from typing import Callable, List, Literal, Sequence

import sublime

from ... import _core
from ..settings import Setting, SettingsFile

Query = Callable[[_core.Task], _core.Language]
Service = Literal[
    "goto_definition",
    "goto_reference",
    "describe",
    "hover",
    "signature",
    "signature_while_typing",
    "rename",
    "problems",
    "symbols",
]

_FILE = SettingsFile("Ferrite.sublime-settings", is_merged=True)
_DISABLED = Setting[List[Service]](_FILE, "disabled_language_services", default=[])
_all: list[Language] = []


class Language:
    name = ""
    """It starts each message."""
    marks_key = "ferrite_language"
    """For its regions and its status."""
    completes_in: str | None = ""
    """A selector, or None if it has no completions."""
    insert_command = ""
    """For a row with an addition. It is given `snippet`, and those of `imports`, `above` and `below` that it has."""
    signature_triggers: tuple[str, ...] = ()
    """The texts after which signature help appears. With none, the language has no signature help."""
    can_rename = False
    has_checks = False

    def serves(self, view: sublime.View) -> bool:
        raise NotImplementedError

    def query(self, view: sublime.View, point: int) -> Query:
        """Reads the editor's state now, and the buffers when a job calls the result."""
        raise NotImplementedError

    def query_to_check(self, view: sublime.View) -> Query:
        """For the check that runs when a file is only opened or typed in."""
        return self.query(view, 0)

    def shows_hovers(self) -> bool:
        return True

    def shows_signatures(self) -> bool:
        return True

    def outlines_what_is_described(self) -> bool:
        return False

    def underlines_problems(self, view: sublime.View) -> bool:
        return self.has_checks

    def may_try_again(self, view: sublime.View, reason: _core.NoAnswer) -> bool:
        """After a command found no answer. It may ask the user for what was lacking."""
        return False

    def say(self, text: str) -> None:
        sublime.status_message(f"{self.name}: {text}")


def use(languages: Sequence[Language]) -> None:
    """Of two that serve a view, the first counts."""
    _all[:] = languages


def in_use() -> Sequence[Language]:
    return _all


def serving(view: sublime.View) -> Language | None:
    # A tab of a package that has been removed has no syntax, until the host gives it one.
    if view.syntax() is None:
        return None
    return next((language for language in _all if language.serves(view)), None)


def is_on(service: Service) -> bool:
    return service not in _DISABLED.get()


def may_volunteer(view: sublime.View, service: Service) -> bool:
    """For what happens without a command of Ferrite's. Where the LSP package serves a view, that is its part."""
    return is_on(service) and not view.settings().get("lsp_active")
