"""Tab, completions, and the emphasis keys."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import sublime

from ...editor import edits, jobs
from . import lists

if TYPE_CHECKING:
    from sublime_types import CompletionValue

_SHORT_WORDS = {
    "t": "@today",
    "c": "@critical",
    "h": "@high",
    "l": "@low",
    "s": "@started",
    "tg": "@toggle",
    "cr": "@created",
    "d": "@due( $0)",
    "--": "--- ✄ -----------------------",
}
_TAB_JOBS = {"BareDateTag": "date", "InDue": "due", "FinishedTags": "time"}


def _word_before(view: sublime.View, point: int) -> str:
    line, column = lists.line_at(view, point)
    return re.split(r"\s", line[:column])[-1]


def _tab_job(view: sublime.View, region: sublime.Region) -> str | None:
    """One answer for each caret, so that the bindings of Tab exclude each other."""
    job = _TAB_JOBS.get(lists.place_at(view, region.b))
    if job != "time" and not region.empty():
        return None
    return "word" if region.empty() and job != "due" and _word_before(view, region.b) in _SHORT_WORDS else job


def _is_in_bold(view: sublime.View, region: sublime.Region) -> bool:
    begin, end = region.begin(), region.end()
    around = view.substr(sublime.Region(begin - 2, begin)) + view.substr(sublime.Region(end, end + 2))
    return around in ("****", "____") or all(view.match_selector(point, "todo.bold") for point in (begin - 1, end))


def context_holds(view: sublime.View, key: str, operand: object) -> bool | None:
    ask = {"ferrite_tasks_tab": _tab_job, "ferrite_tasks_in_bold": _is_in_bold}.get(key)
    return None if ask is None else all(ask(view, region) == operand for region in view.sel())


def complete(view: sublime.View, prefix: str, point: int) -> sublime.CompletionList:
    if not _word_before(view, point).startswith("@"):
        snippet = sublime.CompletionItem.snippet_completion
        return sublime.CompletionList(
            [snippet(word, text, text.replace(" $0", "")) for word, text in _SHORT_WORDS.items()]
        )
    reader, pending = lists.reader(view.settings()), sublime.CompletionList()
    # The editor replaces only the prefix, which in `@work-sh` starts after the hyphen.
    typed = _word_before(view, point - len(prefix))[1:]

    def offer(names: dict[str, int]) -> None:
        known = dict.fromkeys((text[1:].partition("(")[0] for text in _SHORT_WORDS.values() if text[0] == "@"), 0)
        items: list[CompletionValue] = [
            sublime.CompletionItem(name[len(typed) :], f"@{name}, used {count} times" if count > 1 else f"@{name}")
            for name, count in {**known, **names}.items()
            if name.startswith(typed) and name != typed
        ]
        pending.set_completions(items, sublime.AutoCompleteFlags.INHIBIT_WORD_COMPLETIONS)

    def finish() -> None:
        if pending.completions is None:
            pending.set_completions([])

    whole = sublime.Region(0, view.size())
    jobs.start(
        "Tasks: tags", lambda _: reader.tag_names(view.substr(whole), point), offer, key=__name__, finally_=finish
    )
    return pending


class FerriteTasksExpandWordCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit) -> None:
        changes, carets, growth = [], [], 0
        for region in self.view.sel():
            word = _word_before(self.view, region.b)
            before, _, after = _SHORT_WORDS.get(word, word).partition("$0")
            changes.append((region.b - len(word), region.b, before + after))
            carets.append((region.b - len(word) + growth + len(before),) * 2)
            growth += len(before + after) - len(word)
        edits.apply(self.view, changes, carets)
