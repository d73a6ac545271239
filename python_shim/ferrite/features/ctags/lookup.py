"""The commands that look things up."""

from __future__ import annotations

import os
from typing import Literal

import sublime
import sublime_plugin

from ... import _core
from ...editor import jobs
from . import completions, settings
from .request import Found, Request
from .store import store

_LISTS: dict[str | None, Literal["file", "language", "all"]] = {
    None: "file",
    "multi": "all",
    "lang": "language",
    "suffix": "language",
}
# Ranking reads this many characters on each side of the name.
_REACH = 300_000
_POPUP_SIZE = (768, 480)
_TO_INCLUDE = 'see "CTags: Tag an Ignored Folder"'


class _Definitions(Request):
    def __init__(
        self,
        window: sublime.Window,
        view: sublime.View | None,
        name: str,
        caret: _core.Caret | None,
        *,
        lists_all: bool = False,
    ) -> None:
        query: _core.DefinitionQuery = {
            "name": name,
            "caret": caret,
            "filters": settings.filters(settings.FILTERS, view),
            "definition_filters": settings.filters(settings.DEFINITION_FILTERS, view),
            "language_syntax": settings.LANGUAGE_SYNTAX.get(window),
            "scope_re": settings.SCOPE_RE.get(window),
            "current_first": settings.CURRENT_FIRST.get(window),
            "all": lists_all,
            "narrow": "",
        }
        super().__init__(
            window, view, lambda search, narrow, task: store().definitions(search, {**query, "narrow": narrow}, task)
        )
        self._is_typed, self._lists_all = caret is None, lists_all

    def is_worth_a_build(self, hits: _core.TagHits) -> bool:
        return bool(hits.sought)

    def on_some(self, found: Found, narrow: str) -> None:
        hits = found.hits
        if hits.are_suggestions:
            self.window.status_message(f'CTags: can\'t find "{hits.sought[:200]}"; these names start with it')
        if len(hits) > 1 or hits.are_suggestions or self._lists_all:
            super().on_some(found, narrow)
        else:
            self.jump(hits, 0)

    def on_none(self, found: Found) -> None:
        if found.hits.sought:
            # With an argument, it is the editor's own that runs.
            arguments = {"symbol": found.hits.sought} if self._is_typed else {"side_by_side": False}
            self.window.run_command("goto_definition", arguments)
        self.say_why_none(found)

    def say_why_none(self, found: Found) -> None:
        name, gone = found.hits.sought[:200], found.hits.gone
        ignored = next(filter(None, (build.summary for build in found.ignored)), None)
        if not name:
            text = "there is no name at the caret"
        elif gone:
            text = f'can\'t find "{name}": it was in {gone}, which no longer exists'
        elif ignored:
            text = f'can\'t find "{name}". Ignored folders have no tags ({ignored}): {_TO_INCLUDE}'
        else:
            text = f'can\'t find "{name}"'
        self.window.status_message(f"CTags: {text}")


class _Peek(_Definitions):
    shown: tuple[int, int, int] | None = None
    """The view, the caret and the hit of the last pop-up."""

    def on_none(self, found: Found) -> None:
        self.say_why_none(found)

    def on_some(self, found: Found, narrow: str) -> None:
        view, hits = self.view, found.hits
        if view is None:
            return
        place, last = (view.id(), view.sel()[0].begin()), _Peek.shown
        index = (last[2] + 1) % len(hits) if last and last[:2] == place and view.is_popup_visible() else 0
        target, recipe = self.window.find_open_file(hits.path(index)), settings.recipe(self.window, is_explicit=False)

        def read(task: _core.Task) -> str | None:
            text = None if target is None or target.is_loading() else target.substr(sublime.Region(0, target.size()))
            return hits.peek(index, text, recipe, task)

        def follow(_: str) -> None:
            view.hide_popup()
            self.jump(hits, index)

        def show(html: str | None) -> None:
            if html is None:
                self.window.status_message(f'CTags: "{hits.sought}" is no longer in {hits.path(index)}')
                return
            _Peek.shown = (*place, index)
            view.show_popup(html, sublime.PopupFlags.NONE, -1, *_POPUP_SIZE, follow)
            if len(hits) > 1:
                self.window.status_message(f"CTags: {index + 1} of {len(hits)}; peek again for the next")

        jobs.start("CTags: reading", read, show, view=view, key=__name__)


class _Symbols(Request):
    def __init__(self, window: sublime.Window, view: sublime.View, query: _core.SymbolQuery) -> None:
        super().__init__(
            window, view, lambda search, narrow, task: store().symbols(search, {**query, "narrow": narrow}, task)
        )
        self._whose, self._path = query["of"], view.file_name() or ""
        self.shows_files = self._whose != "file"

    def on_none(self, found: Found) -> None:
        folders = [os.path.normpath(os.path.join(each.root, name)) for each in found.ignored for name in each.folders]
        around = next((folder for folder in folders if self._path.startswith(folder + os.sep)), None)
        where = "" if self._whose == "all" else f" for this {self._whose}"
        advice = f"{around} is ignored: {_TO_INCLUDE}" if around else "try rebuilding the tags"
        self.window.status_message(f"CTags: no symbols{where}; {advice}")


def _at_caret(view: sublime.View, kind: type[_Definitions], *, lists_all: bool = False) -> None:
    window = view.window()
    if window is None or not len(view.sel()):
        return
    selected = view.sel()[0]
    region = view.word(selected) if selected.empty() else selected
    written = view.substr(region)
    if not written.strip():
        window.status_message("CTags: there is no name at the caret")
        return
    start = region.begin() + len(written) - len(written.lstrip())
    around = sublime.Region(max(0, start - _REACH), min(view.size(), region.end() + _REACH))
    row, column = view.rowcol(start)
    caret: _core.Caret = {
        "text": view.substr(around),
        "point": start - around.begin(),
        "row": row,
        "column": column,
        "is_selection": not selected.empty(),
        "scope": view.scope_name(start),
    }
    kind(window, view, written.strip(), caret, lists_all=lists_all).start()


class NavigateToDefinitionCommand(sublime_plugin.TextCommand):
    def is_visible(self, menu: bool = False, **_: object) -> bool:
        return settings.is_shown(self.view.window(), menu)

    def run(self, edit: sublime.Edit, menu: bool = False, all: bool = False) -> None:
        _at_caret(self.view, _Definitions, lists_all=all)


class FerritePeekDefinitionCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit) -> None:
        _at_caret(self.view, _Peek)


class SearchForDefinitionCommand(sublime_plugin.WindowCommand):
    def is_visible(self, menu: bool = False) -> bool:
        return settings.is_shown(self.window, menu)

    def run(self, menu: bool = False) -> None:
        completions.offer_in(self.window.show_input_panel("Go to the definition of:", "", self._on_done, None, None))

    def _on_done(self, name: str) -> None:
        if name.strip():
            _Definitions(self.window, self.window.active_view(), name.strip(), None).start()


class ShowSymbolsCommand(sublime_plugin.TextCommand):
    def is_visible(self, menu: bool = False, **_: object) -> bool:
        return settings.is_shown(self.view.window(), menu)

    def run(self, edit: sublime.Edit, type: str | None = None, order: str | None = None, menu: bool = False) -> None:
        view, window = self.view, self.view.window()
        if window is None:
            return
        whose = _LISTS.get(type, "file")
        if whose != "all" and view.file_name() is None:
            window.status_message("CTags: an unsaved buffer has no symbols")
            return
        is_by_line = whose == "file" and (order == "source" if order else settings.SOURCE_ORDER.get(view))
        source = view.substr(sublime.Region(0, view.size())) if is_by_line else None
        filters = settings.filters(settings.FILTERS, view)
        _Symbols(window, view, {"of": whose, "filters": filters, "source": source, "narrow": ""}).start()
