"""Asks before running what a project or a buffer names, and remembers each yes for that project."""

from __future__ import annotations

import os
from typing import NamedTuple

import sublime

from . import messages, stored

_RECORD = stored.Record("consent.json", format=1)
_REMEMBERED = 'A yes is remembered for this project, until "Ferrite: Withdraw Consent".'


class Consent(NamedTuple):
    folders: tuple[str, ...]
    question: str

    @property
    def project_label(self) -> str:
        return ", ".join(self.folders) or "Windows with no folder, until a restart"

    @property
    def summary(self) -> str:
        return " ".join(self.question.split())


_until_restart: list[Consent] = []
"""Those that cannot be stored, and those for a window with no folder, where a yes would cover every loose file."""


def was_given(window: sublime.Window, question: str) -> bool:
    return _of(window, question) in all_given()


def is_given(window: sublime.Window, question: str, verb: str = "Run") -> bool:
    """A yes holds for the same question about the same folders."""
    consent = _of(window, question)
    if consent in all_given():
        return True
    if not sublime.ok_cancel_dialog(f"{question}\n\n{_REMEMBERED}" if consent.folders else question, verb):
        return False
    try:
        if consent.folders:
            _write([*_read(), consent])
            return True
    except (stored.Unreadable, OSError) as error:
        messages.warn_once(f"Your consent lasts only until the editor restarts: {error}.")
    _until_restart.append(consent)
    return True


def all_given() -> list[Consent]:
    """The file is read each time, so a change by hand or by another instance counts at once."""
    try:
        return [*_read(), *_until_restart]
    except stored.Unreadable as error:
        messages.warn_once(f"Projects must ask for your consent again: {error}. The file is left as it is.")
        return list(_until_restart)


def withdraw(unwanted: list[Consent]) -> None:
    _until_restart[:] = [it for it in _until_restart if it not in unwanted]
    try:
        if any(it in unwanted for it in all_given()):
            _write([it for it in _read() if it not in unwanted])
    except (stored.Unreadable, OSError) as error:
        sublime.error_message(f"The consent could not be withdrawn: {error}")
    else:
        sublime.status_message("Ferrite: the consent is withdrawn")


def _of(window: sublime.Window, question: str) -> Consent:
    return Consent(tuple(sorted(map(os.path.normcase, window.folders()))), question)


def _read() -> list[Consent]:
    entries = (_RECORD.read() or {}).get("given", [])
    try:
        return [Consent(tuple(map(str, entry["folders"])), str(entry["question"])) for entry in entries]
    except (KeyError, TypeError):
        raise stored.Unreadable(f'{_RECORD.path} needs "folders" and "question" in each entry') from None


def _write(given: list[Consent]) -> None:
    _RECORD.write({"given": [consent._asdict() for consent in given]})
