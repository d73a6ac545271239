"""The path of the value at the caret, going to a path, and queries."""

from __future__ import annotations

from typing import Callable

import sublime
import sublime_plugin

from ... import _core
from ...editor import edits, jobs, navigation, panels, replies
from .options import options_of

_LABEL = "IndentX"
_LAST_QUERY = "ferrite_indentx_last_query"


class FerriteIndentxPathCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit, copy: bool = False) -> None:
        def show(path: str) -> None:
            if copy:
                sublime.set_clipboard(path)
            sublime.status_message(f"{_LABEL}: copied {path}" if copy else f"{_LABEL}: {path}")

        caret = _caret(self.view)
        jobs.on_text(self.view, _LABEL, lambda text: _core.data_path(text, caret), show)


class FerriteIndentxGoToPathCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit, path: str | None = None) -> None:
        if path is None:
            _ask(self.view, "Go to path:", "", self._find)
        else:
            self._find(path)

    def _find(self, path: str) -> None:
        caret = _caret(self.view)
        jobs.on_text(self.view, _LABEL, lambda text: _core.data_places(text, caret, path), self._select)

    def _select(self, found: _core.DataPlaces) -> None:
        places = found["places"]
        edits.select(self.view, [(place["end"], place["begin"]) for place in places])
        self.view.show_at_center(places[0]["begin"])
        summary = places[0]["path"] if len(places) == 1 else f"{len(places):,} of {found['total']:,} matches selected"
        sublime.status_message(f"{_LABEL}: {summary}")


class FerriteIndentxListPathsCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit) -> None:
        caret = _caret(self.view)
        jobs.on_text(self.view, _LABEL, lambda text: _core.data_places(text, caret, None), self._offer)

    def _offer(self, found: _core.DataPlaces) -> None:
        window = _window(self.view)
        places = found["places"]

        def destination(index: int) -> navigation.Destination:
            place = places[index]
            return navigation.Destination(self.view, (place["end"], place["begin"]), place["path"])

        panels.choose(
            window,
            [panels.plain_item(place["path"], place["excerpt"]) for place in places],
            lambda index: navigation.go(window, destination(index)),
            placeholder=f"The first {len(places):,} of {found['total']:,}" if len(places) < found["total"] else "",
            preview=destination,
        )


class FerriteIndentxQueryCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit, query: str | None = None) -> None:
        if query is None:
            _ask(self.view, "JSONPath or XML path:", str(self.view.settings().get(_LAST_QUERY, "")), self._query)
        else:
            self._query(query)

    def _query(self, query: str) -> None:
        view = self.view
        view.settings().set(_LAST_QUERY, query)
        caret = _caret(view)
        options = options_of(view, {})

        def show(matches: _core.DataMatches) -> None:
            replies.new_view(_window(view), query, matches["language"], matches["text"])
            count = matches["count"]
            sublime.status_message(f"{_LABEL}: {count:,} {'match' if count == 1 else 'matches'}")

        jobs.on_text(view, _LABEL, lambda text: _core.data_query(text, caret, query, options), show)


def _ask(view: sublime.View, caption: str, initial: str, then: Callable[[str], None]) -> None:
    def on_done(text: str) -> None:
        if text.strip() and view.is_valid():
            then(text)

    panel = _window(view).show_input_panel(caption, initial, on_done, None, None)
    edits.select(panel, [(0, len(initial))])


def _caret(view: sublime.View) -> int:
    return view.sel()[0].begin() if len(view.sel()) else 0


def _window(view: sublime.View) -> sublime.Window:
    return view.window() or sublime.active_window()
