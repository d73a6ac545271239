"""Gathers completions as packages offer them: before the editor's fuzzy matching, and without the buffer's words."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Iterator

from ..api import sublime
from . import ScriptError, app

if TYPE_CHECKING:
    from .tab import Tab


class CompletionRequest:
    def __init__(self, tab: Tab) -> None:
        self._tab, self._point = tab, tab.buffer.selection[0][1]
        begin, _ = tab.buffer.word((self._point, self._point), tab.settings.get("word_separators"))
        prefix = tab.buffer.text[begin : self._point]
        if any(c.isspace() or c in tab.settings.get("word_separators") for c in prefix):
            prefix = ""
        carets = [b for _, b in tab.buffer.selection]
        answers = app().plugins.ask("on_query_completions", tab, prefix, carets)
        self._lists = [
            _as_list(answer) for answer in answers if isinstance(answer, (tuple, list, sublime.CompletionList))
        ]

    def result(self) -> list[tuple[str, str]]:
        """Each trigger, with the text that it inserts."""
        if any(found.completions is None for found in self._lists):
            raise ScriptError("a CompletionList was never given its completions")
        result = [_pair(item) for found in self._lists for item in found.completions or []]
        if not any(found.flags & sublime.INHIBIT_EXPLICIT_COMPLETIONS for found in self._lists):
            result += from_files(self._tab, self._point)
        return result

    def details(self) -> list[str]:
        items = (item for found in self._lists for item in found.completions or [])
        return [item.details for item in items if isinstance(item, sublime.CompletionItem)]


def from_files(tab: Tab, point: int) -> Iterator[tuple[str, str]]:
    """Completion files and snippets."""
    packages, view = app().packages, tab.view
    for path in packages.find("*.sublime-completions"):
        data = app().read_value(path, dict)
        if view.match_selector(point, data.get("scope", "")):
            for item in data.get("completions", []):
                yield _pair(item if isinstance(item, str) else (item["trigger"], item.get("contents")))
    for path in packages.find("*.sublime-snippet"):
        from xml.etree import ElementTree

        snippet = ElementTree.fromstring(packages.text(path))
        trigger = snippet.findtext("tabTrigger")
        if trigger and view.match_selector(point, snippet.findtext("scope") or ""):
            yield trigger, (snippet.findtext("content") or "").strip("\n")


def _as_list(answer: Any) -> sublime.CompletionList:
    if isinstance(answer, sublime.CompletionList):
        return answer
    return sublime.CompletionList(*answer) if isinstance(answer, tuple) else sublime.CompletionList(answer)


def _pair(item: Any) -> tuple[str, str]:
    if isinstance(item, sublime.CompletionItem):
        return item.trigger, item.completion or item.trigger
    label, contents = (item, None) if isinstance(item, str) else (item[0], item[-1])
    trigger = label.partition("\t")[0]
    return trigger, contents or trigger
