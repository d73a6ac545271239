"""The commands that are the same in every language."""

from __future__ import annotations

from typing import Any

import sublime
import sublime_plugin

from ... import _core
from . import asking, going, lists, popups, renaming
from .language import Language, Service, is_on, serving


class _LanguageCommand(sublime_plugin.TextCommand):
    service: Service

    def is_enabled(self) -> bool:
        language = serving(self.view)
        return language is not None and is_on(self.service) and self.is_offered_by(language)

    def is_offered_by(self, language: Language) -> bool:
        return True

    def run(self, edit: sublime.Edit) -> None:
        language = serving(self.view)
        if language is not None:
            self.run_in(language)

    def run_in(self, language: Language) -> None:
        raise NotImplementedError


class FerriteDescribeCommand(_LanguageCommand):
    service = "describe"

    def run_in(self, language: Language) -> None:
        popups.describe(self.view, language, asking.caret(self.view))


class FerriteSignatureCommand(_LanguageCommand):
    service = "signature"

    def is_offered_by(self, language: Language) -> bool:
        return bool(language.signature_triggers)

    def run_in(self, language: Language) -> None:
        popups.update_signature(self.view, language, is_asked_for=True)


class FerriteRenameCommand(_LanguageCommand):
    service = "rename"

    def is_offered_by(self, language: Language) -> bool:
        return language.can_rename

    def run(self, edit: sublime.Edit, name: str = "") -> None:
        language = serving(self.view)
        if language is not None:
            renaming.rename(self.view, language, name)


class FerriteProblemsCommand(_LanguageCommand):
    service = "problems"

    def is_offered_by(self, language: Language) -> bool:
        return language.has_checks

    def run_in(self, language: Language) -> None:
        going.to_one_of(self.view, language, "problems", lambda query: query.problems(True))


class FerriteSymbolsCommand(_LanguageCommand):
    service = "symbols"

    def run_in(self, language: Language) -> None:
        going.to_one_of(self.view, language, "symbols", _core.Language.symbols)


class FerriteGotoCommand(sublime_plugin.WindowCommand):
    """Runs in place of the editor's `goto_definition` or `goto_reference`, and hands back what it cannot answer."""

    def run(self, command: str = "goto_definition", event: dict[str, Any] | None = None) -> None:
        view = self.window.active_view()
        language = serving(view) if view is not None else None
        if view is None or language is None:
            return

        def hand_back() -> None:
            if self.window.active_view() == view:
                # With an argument, it is not taken over again.
                self.window.run_command(command, {"side_by_side": False})

        go = going.to_references if command == "goto_reference" else going.to_definition
        go(view, language, asking.point_of(view, event), otherwise=hand_back)

    def want_event(self) -> bool:
        return True


class FerriteKeepListCommand(sublime_plugin.WindowCommand):
    def is_enabled(self) -> bool:
        return lists.has_last(self.window)

    def run(self) -> None:
        lists.keep_last(self.window)
