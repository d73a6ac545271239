"""Definitions, references, symbols and problems."""

from __future__ import annotations

from typing import Callable

import sublime

from ... import _core
from . import asking, lists
from .language import Language

Otherwise = Callable[[], object]


def to_definition(
    view: sublime.View, language: Language, point: int, *, selects: bool = False, otherwise: Otherwise | None = None
) -> None:
    def show(found: _core.Places) -> None:
        if len(found) > 1:
            lists.choose(view, found, f"Definitions of {found.name}")
            return
        place = found.all()[0]
        language.say(f'found "{found.name}" at {place.label}{_caveat(found)}')
        lists.go(view, place, selects=selects)

    _ask(view, language, point, _core.Language.definition, show, otherwise)


def to_references(view: sublime.View, language: Language, point: int, *, otherwise: Otherwise | None = None) -> None:
    def show(found: _core.Places) -> None:
        if len(found):
            lists.choose(view, found, f"Uses of {found.name}")
            return
        if otherwise:
            otherwise()
        language.say(f'nothing uses "{found.name}"{_caveat(found)}')

    _ask(view, language, point, _core.Language.references, show, otherwise)


def to_one_of(
    view: sublime.View, language: Language, plural: str, question: Callable[[_core.Language], _core.Places]
) -> None:
    """For a list that is about the whole project."""

    def show(found: _core.Places) -> None:
        if len(found):
            lists.choose(view, found, plural.capitalize())
        else:
            language.say(f"no {plural} were found{_caveat(found)}")

    _ask(view, language, 0, question, show, None)


def _caveat(found: _core.Places) -> str:
    return f" ({found.caveat})" if found.caveat else ""


def _ask(
    view: sublime.View,
    language: Language,
    point: int,
    question: Callable[[_core.Language], _core.Places],
    show: Callable[[_core.Places], None],
    otherwise: Otherwise | None,
) -> None:
    def unanswered(reason: _core.CoreError) -> None:
        if otherwise:
            otherwise()
        # Where there is plainly none, the last word is that of the command that ran instead.
        if not otherwise or type(reason) is not _core.NoAnswer:
            language.say(str(reason))

    asking.ask(view, language, lambda: language.query(view, point), question, show, key=__name__, unanswered=unanswered)
