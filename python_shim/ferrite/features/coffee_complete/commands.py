"""The commands under this package's own names."""

from __future__ import annotations

import sublime
import sublime_plugin

from ...editor.languages import asking, going, popups
from .request import LANGUAGE


class _CoffeeCommand(sublime_plugin.TextCommand):
    def is_enabled(self) -> bool:
        return LANGUAGE.serves(self.view) and len(self.view.sel()) > 0


class CoffeeGotoDefinitionCommand(_CoffeeCommand):
    def run(self, edit: sublime.Edit) -> None:
        going.to_definition(self.view, LANGUAGE, asking.caret(self.view))


class FerriteCoffeeDescribeCommand(_CoffeeCommand):
    def run(self, edit: sublime.Edit) -> None:
        popups.describe(self.view, LANGUAGE, asking.caret(self.view))
