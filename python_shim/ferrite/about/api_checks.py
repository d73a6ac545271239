"""What Ferrite, and the headless editor on which it is tested, believe about Sublime Text."""

from __future__ import annotations

import threading

import sublime

from ..editor import edits
from .stage import Stage, Steps, expect, text_of


def points_count_code_points(stage: Stage) -> Steps:
    view = yield from stage.open("points.txt", "é😀a")
    expect((view.size(), view.substr(2), view.rowcol(3), view.substr(3)), (3, "a", (0, 3), "\0"))


def loading_drops_the_mark_and_the_returns(stage: Stage) -> Steps:
    view = yield from stage.open("returns.txt", "\ufeffa\r\nb\r\n")
    expect((text_of(view), view.line_endings()), ("a\nb\n", "Windows"))


def one_command_is_one_undo_step(stage: Stage) -> Steps:
    view = yield from stage.open("undo.txt", "a b")
    count = view.change_count()
    edits.apply(view, [(0, 1, "x"), (2, 3, "y")])
    expect((text_of(view), view.change_count() > count), ("x y", True))
    view.run_command("undo")
    expect(text_of(view), "a b")


def carets_and_regions_move_with_edits(stage: Stage) -> Steps:
    view = yield from stage.open("moves.txt", "one two ‸three")
    view.add_regions("check", [sublime.Region(4, 7)])
    edits.apply(view, [(0, 3, "1")])
    expect((edits.selection_of(view), view.get_regions("check")), ([(6, 6)], [sublime.Region(2, 5)]))


def edits_keep_their_tabs(stage: Stage) -> Steps:
    view = yield from stage.open("tabs.txt", "a")
    view.settings().set("translate_tabs_to_spaces", True)
    edits.apply(view, [(1, 1, "\tb")])
    expect((text_of(view), view.settings().get("translate_tabs_to_spaces")), ("a\tb", True))


def snippets_indent_and_unescape(stage: Stage) -> Steps:
    view = yield from stage.open("snippet.txt", "  ‸")
    view.run_command("insert_snippet", {"contents": "\\$a\\\\\n${1:b\\}}"})
    expect((text_of(view), view.substr(view.sel()[0])), ("  $a\\\n  b}", "b}"))


def settings_give_copies(stage: Stage) -> Steps:
    view = yield from stage.open("settings.txt", "")
    view.settings().set("ferrite_check", [1])
    value = view.settings().get("ferrite_check")
    expect(isinstance(value, list) and value.pop(), 1)
    expect(view.settings().get("ferrite_check"), [1])


def a_closed_view_is_true_but_not_valid(stage: Stage) -> Steps:
    view = yield from stage.open("closed.txt", "")
    view.close()
    yield "the view to close", lambda: not view.is_valid()
    expect(bool(view), True)


def timers_keep_their_order_and_their_thread(stage: Stage) -> Steps:
    calls: list[tuple[int, int]] = []

    def post() -> None:
        sublime.set_timeout(lambda: calls.append((1, threading.get_ident())))
        sublime.set_timeout(lambda: calls.append((2, threading.get_ident())))

    threading.Thread(target=post).start()
    yield "two timers", lambda: len(calls) == 2
    expect(calls, [(1, threading.get_ident()), (2, threading.get_ident())])


ALL = [
    points_count_code_points,
    loading_drops_the_mark_and_the_returns,
    one_command_is_one_undo_step,
    carets_and_regions_move_with_edits,
    edits_keep_their_tabs,
    snippets_indent_and_unescape,
    settings_give_copies,
    a_closed_view_is_true_but_not_valid,
    timers_keep_their_order_and_their_thread,
]
