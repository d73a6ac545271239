"""The commands that look things up."""

from __future__ import annotations

from typing import Literal

import sublime
import sublime_plugin

from ... import _core
from . import settings
from .request import Request
from .store import store

_LISTS: dict[str | None, Literal["file", "language", "all"]] = {
    None: "file",
    "multi": "all",
    "lang": "language",
    "suffix": "language",
}
# A minified file is one long line, of which ranking needs only the surroundings of the name.
_LINE_REACH = 2000


def _find_definition(
    window: sublime.Window, view: sublime.View | None, names: list[str], caret: _core.Caret | None
) -> None:
    """Goes to the first of `names` that has a definition."""
    query: _core.DefinitionQuery = {
        "name": "",
        "caret": caret,
        "filters": settings.filters(settings.FILTERS, view),
        "definition_filters": settings.filters(settings.DEFINITION_FILTERS, view),
        "language_syntax": settings.LANGUAGE_SYNTAX.get(window),
        "scope_re": settings.SCOPE_RE.get(window),
        "current_first": settings.CURRENT_FIRST.get(window),
        "narrow": "",
    }

    def find(search: _core.Search, narrow: str, task: _core.Task) -> _core.TagHits:
        for name in names:
            hits = store().definitions(search, {**query, "name": name, "narrow": narrow}, task)
            if len(hits):
                break
        return hits

    def on_none() -> None:
        # With an argument, it is the editor's own that runs.
        window.run_command("goto_definition", {"side_by_side": False} if caret else {"symbol": names[0]})
        window.status_message(f'CTags: can\'t find "{names[0][:200]}"')

    Request(window, view, find, on_none, jumps_to_one=True).start()


class NavigateToDefinitionCommand(sublime_plugin.TextCommand):
    def is_visible(self, menu: bool = False) -> bool:
        return settings.is_shown(self.view.window(), menu)

    def run(self, edit: sublime.Edit, menu: bool = False) -> None:
        view, window = self.view, self.view.window()
        if window is None or not len(view.sel()):
            return
        selected = view.sel()[0]
        region = view.word(selected) if selected.empty() else selected
        names = [view.substr(region).strip()]
        if not names[0] or (selected.empty() and not any(c.isalnum() or c == "_" for c in names[0])):
            window.status_message("CTags: there is no name at the caret")
            return
        ending = view.substr(region.end())
        if selected.empty() and ending in "?!" and view.match_selector(region.begin(), "source.ruby"):
            # The bare name comes second, for `a!=b`.
            names.insert(0, names[0] + ending)
        _find_definition(window, view, names, self._caret(region.begin()))

    def _caret(self, point: int) -> _core.Caret:
        view = self.view
        row, column = view.rowcol(point)
        line = view.line(point)
        around = sublime.Region(max(line.begin(), point - _LINE_REACH), min(line.end(), point + _LINE_REACH))
        syntax = view.syntax()
        return {
            "row": row,
            "column": column,
            "before": view.substr(sublime.Region(around.begin(), point)),
            "line": view.substr(around),
            "base_scope": syntax.scope if syntax else "",
        }


class SearchForDefinitionCommand(sublime_plugin.WindowCommand):
    def is_visible(self, menu: bool = False) -> bool:
        return settings.is_shown(self.window, menu)

    def run(self, menu: bool = False) -> None:
        self.window.show_input_panel("Go to the definition of:", "", self._on_done, None, None)

    def _on_done(self, name: str) -> None:
        if name.strip():
            _find_definition(self.window, self.window.active_view(), [name.strip()], None)


class ShowSymbolsCommand(sublime_plugin.TextCommand):
    def is_visible(self, menu: bool = False, **_: object) -> bool:
        return settings.is_shown(self.view.window(), menu)

    def run(self, edit: sublime.Edit, type: str | None = None, menu: bool = False) -> None:
        view, window = self.view, self.view.window()
        if window is None:
            return
        whose, filters = _LISTS.get(type, "file"), settings.filters(settings.FILTERS, view)
        if whose != "all" and view.file_name() is None:
            window.status_message("CTags: an unsaved buffer has no symbols")
            return

        def find(search: _core.Search, narrow: str, task: _core.Task) -> _core.TagHits:
            return store().symbols(search, {"of": whose, "filters": filters, "narrow": narrow}, task)

        def on_none() -> None:
            where = "" if whose == "all" else f" for this {whose}"
            window.status_message(f"CTags: no symbols{where}; try rebuilding the tags")

        Request(window, view, find, on_none, jumps_to_one=False, shows_files=whose != "file").start()
