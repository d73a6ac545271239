"""Commands about the cell at the caret."""

from __future__ import annotations

from typing import Callable, TypeVar

import sublime
import sublime_plugin

from ... import _core
from ...editor import edits, panels
from ...editor.languages import asking, checks, going, lists, renaming
from . import request
from .request import LANGUAGE, say

T = TypeVar("T")


class RobotCommand(sublime_plugin.TextCommand):
    def is_enabled(self) -> bool:
        return request.is_robot(self.view) and len(self.view.sel()) > 0

    def is_visible(self) -> bool:
        return request.is_robot(self.view)

    def ask(self, question: Callable[[_core.RobotQuery], T], done: Callable[[sublime.Window, T], object]) -> None:
        view, window, point = self.view, self.view.window(), asking.caret(self.view)
        if window is not None:
            asking.ask(
                view, LANGUAGE, lambda: request.query(view, point), question, lambda it: done(window, it), key=__name__
            )


class JumpToKeywordCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        going.to_definition(self.view, LANGUAGE, asking.caret(self.view), selects=True)


class ShowKeywordDocumentationCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        self.ask(
            _core.RobotQuery.documentation_text,
            lambda window, text: panels.show_output(window, "kw_documentation", text),
        )


class SettingImporterCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        self.ask(_core.RobotQuery.importable, self._choose)

    def _choose(self, window: sublime.Window, choices: list[_core.RobotImport]) -> None:
        def insert(index: int) -> None:
            region, text = self.view.sel()[0], choices[index].text
            caret = region.begin() + len(text)
            edits.apply(self.view, [(region.begin(), region.end(), text)], [(caret, caret)])

        if choices:
            panels.choose(window, [panels.plain_item(choice.name, choice.text) for choice in choices], insert)
        else:
            say("the workspace has nothing of that kind to import")


class FerriteRobotReferencesCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        going.to_references(self.view, LANGUAGE, asking.caret(self.view))


class FerriteRobotSymbolsCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        going.to_one_of(self.view, LANGUAGE, "symbols", _core.Language.symbols)


class FerriteRobotRenameCommand(RobotCommand):
    def run(self, edit: sublime.Edit, name: str = "") -> None:
        renaming.rename(self.view, LANGUAGE, name)


class FerriteRobotQuickFixCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        self.ask(_core.RobotQuery.fixes, self._choose)

    def _choose(self, window: sublime.Window, fixes: list[_core.RobotFix]) -> None:
        change_count = self.view.change_count()

        def apply(index: int) -> None:
            if self.view.change_count() != change_count:
                say("nothing was fixed: the file has changed")
                return
            edit = fixes[index].edit
            end = edit.begin + len(edit.text.rstrip("\n"))
            edits.apply(self.view, [edit], [(end, end)] if fixes[index].wants_more else [])
            if fixes[index].wants_more:
                self.view.show(end)

        panels.choose(window, [sublime.QuickPanelItem(fix.title) for fix in fixes], apply)


class FerriteRobotUnusedKeywordsCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        self.ask(_core.RobotQuery.unused_keywords, self._show)

    def _show(self, window: sublime.Window, found: _core.Places) -> None:
        if len(found):
            lists.choose(self.view, found, "Unused keywords")
        else:
            say("every keyword is used")


class FerriteRobotSelectProfileCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        self.ask(_core.RobotQuery.profiles, self._choose)

    def _choose(self, window: sublime.Window, profiles: list[_core.RobotProfile]) -> None:
        def select(index: int) -> None:
            if index:
                window.settings().set(request.CHOSEN_PROFILE, profiles[index - 1].name)
            else:
                window.settings().erase(request.CHOSEN_PROFILE)
            checks.check_visible(LANGUAGE)

        if not profiles:
            window.settings().erase(request.CHOSEN_PROFILE)
            say("this project's robot.toml has no profiles")
            return
        names, chosen = [profile.name for profile in profiles], window.settings().get(request.CHOSEN_PROFILE)
        default = panels.plain_item("Default", "robot_framework_profiles, or else default-profiles")
        items = [default, *(panels.plain_item(profile.name, profile.description) for profile in profiles)]
        panels.choose(window, items, select, selected=names.index(chosen) + 1 if chosen in names else 0)
