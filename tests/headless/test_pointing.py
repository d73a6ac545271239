"""Menus, clicks, hovers and markup. These run without Ferrite."""

import pytest

from ferrite_headless.api import sublime
from ferrite_headless.editor import minihtml
from support.plugins import plugin

SAY = """
    import json, os
    class SayCommand(sublime_plugin.WindowCommand):
        def run(self, **args): sublime.status_message(json.dumps(args, sort_keys=True))
        def is_visible(self, hidden=False, **_): return not hidden
        def is_enabled(self, disabled=False, **_): return not disabled
        def description(self, **_): return "Described"
    class PointCommand(sublime_plugin.TextCommand):
        def want_event(self): return True
        def run(self, edit, event): sublime.status_message(str(self.view.window_to_text((event["x"], event["y"]))))
"""


def menu(desk, name, entries, package="Probe"):
    plugin(desk, SAY)
    desk.data_files({f"Packages/{package}/{name}.sublime-menu": {"json": entries}})


def test_menus_merge_by_id_and_ask_their_commands(bare):
    entries = [
        {"command": "say", "args": {"a": 1}},
        {"caption": "Hidden", "command": "say", "args": {"hidden": True}},
        {"caption": "Grey", "command": "say", "args": {"disabled": True}},
        {"caption": "Elsewhere", "command": "say", "platform": "OS/2"},
        {"caption": "-"},
    ]
    menu(bare, "Main", [{"id": "tools", "children": [{"id": "sub", "children": entries}]}], "A")
    lost = {"caption": "Lost", "command": "lost"}
    menu(bare, "Main", [{"id": "tools", "children": [{"id": "sub", "caption": "Sub", "children": [lost]}]}], "B")
    listed = bare.step(menu=None)["menu"]
    assert listed == ["Tools > Sub > Described", "Tools > Sub > Grey (disabled)", "Tools > Sub > Lost (disabled)"]
    assert bare.step(menu="Sub > Described")["status"] == ['{"a": 1}']
    assert "is disabled" in bare.attempt(menu="Grey")["errors"][0]
    assert "does not offer" in bare.attempt(menu="Hidden")["errors"][0]


def test_a_tabs_menu_names_the_tab_only_to_entries_that_ask(bare):
    asking = {"caption": "Asks", "command": "say", "args": {"group": -1, "index": -1}}
    menu(bare, "Tab Context", [asking, {"caption": "Blind", "command": "say"}])
    bare.at("a.txt")
    bare.command("new_file")
    state = bare.step(tab_menu="Asks", tab="a.txt")
    assert (state["status"], state["name"]) == (['{"group": 0, "index": 0}'], "")
    assert bare.step(tab_menu="Blind", tab="a.txt")["status"] == ["{}"]


def test_the_side_bars_menu_fills_in_files_and_folders(bare):
    menu(bare, "Side Bar", [{"caption": "Say", "command": "say", "args": {"dirs": [], "files": [], "paths": []}}])
    (said,) = bare.step(side_bar_menu="Say", paths=["a.txt", "."])["status"]
    file, folder = str(bare.root / "a.txt"), str(bare.root)
    assert sublime.decode_value(said) == {"dirs": [folder], "files": [file], "paths": [file, folder]}


def test_the_texts_menu_gives_the_point_to_a_command_that_wants_it_and_a_view_may_have_its_own(bare):
    menu(bare, "Context", [{"caption": "Point", "command": "point"}, {"caption": "Say", "command": "say"}])
    menu(bare, "Own", [{"command": "select_all"}])
    bare.at("a.txt")
    assert bare.step(context_menu="Point", at="t‸wo")["status"] == ["5"]
    assert bare.step(context_menu="Say", at="t‸wo")["status"] == ["{}"]
    bare.view.settings().set("context_menu", "Own.sublime-menu")
    assert bare.step(context_menu=None)["menu"] == ["Select All"]


def test_a_click_is_judged_where_the_pointer_is(bare):
    context = [{"key": "preceding_text", "operator": "regex_contains", "operand": " "}]
    binding = {"button": "button2", "modifiers": ["alt"], "command": "point", "context": context}
    plugin(bare, SAY)
    bare.data_files({"Packages/Probe/Default.sublime-mousemap": {"json": [binding]}})
    bare.at("a.txt")
    assert bare.step(mouse="alt+button2", at="t‸wo")["status"] == ["5"]
    assert "no binding" in bare.attempt(mouse="alt+button2", at="o‸ne")["errors"][0]
    assert bare.step(mouse="button1", at="o‸ne")["column"] == 2


def test_links_run_commands_call_back_or_open_the_browser(bare):
    plugin(bare, SAY)
    bare.at("a.txt")
    view, said = bare.view, sublime.command_url("say", {"text": '"<&>'})
    view.show_popup(f'<a href="{said}"><b>Run</b></a> <a href="https://localhost/">Web</a>')
    for point in (4, 0):
        link = f'<a href="at {point}">Call</a>'
        view.add_phantom("key", sublime.Region(point), link, sublime.LAYOUT_INLINE, sublime.status_message)
    assert bare.step(click="Run")["status"] == ['{"text": "\\"<&>"}']
    assert bare.step(click="Web")["launched"] == ["https://localhost/"]
    assert [bare.step(click="Call", nth=nth)["status"] for nth in (0, 1)] == [["at 0"], ["at 4"]]
    assert "no link" in bare.attempt(click="Call", nth=2)["errors"][0]


def test_a_page_has_a_tab_and_no_view(bare):
    plugin(bare, SAY)
    bare.at("a.txt")
    window = bare.view.window()
    page = window.new_html_sheet("Page", "")
    page.set_contents('<a href="subl:say">Say</a>')
    state = bare.step(click="Say")
    assert [state[key] for key in ("tabs", "name", "file", "status")] == [["a.txt", "Page"], "Page", None, ["{}"]]
    assert (window.active_view(), len(window.views()), page.view(), page.window()) == (None, 1, None, window)
    assert bare.step(close=True)["name"] == "a.txt"
    assert page.window() is None


@pytest.mark.parametrize(
    "html, problem",
    [
        ("<table></table>", "<table> is not supported here"),
        ("<p>a", "<p> is never closed"),
        ("a</p>", "</p> closes nothing"),
        ("a & b", "& is not escaped"),
        ("a < b", "< is not escaped"),
        ('<p align="left"></p>', "<p> has no attribute align"),
        ('<img src="https://localhost/a.png">', "an image cannot come from https://localhost/a.png"),
        ('<p style="width: 1em"></p>', "the style width: 1em is not supported"),
        ("<style>p { display: flex }</style>", "the style display: flex is not supported"),
        ("<style>p { margin: 5% }</style>", "the style margin: 5% is not supported"),
        ("<style>a:hover { color: red }</style>", "the selector a:hover is not supported"),
    ],
)
def test_what_minihtml_lacks_is_named(bare, html, problem):
    bare.at("a.txt")
    bare.view.show_popup(html)
    assert bare.attempt(wait=0)["markup"] == [problem]


def test_details_take_only_inline_tags():
    html = '<p style="color: color(#1e90ff blend(red 50%)); margin: 0 .5rem">a &amp; <b>b</b><br></p>'
    assert minihtml.problems(html) == []
    assert minihtml.problems(html, is_inline=True) == ["<p> is not supported here", "<br> is not supported here"]


def test_points_are_classified(bare):
    bare.files({"a.txt": "one_twoThree.. x\n\n"})
    bare.at("a.txt")
    view, kind = bare.view, sublime.PointClassification

    def points(wanted):
        return [point for point in range(view.size() + 1) if view.classify(point) & wanted]

    assert (points(kind.WORD_START), points(kind.WORD_END)) == ([0, 15], [12, 16])
    assert (points(kind.PUNCTUATION_START), points(kind.PUNCTUATION_END)) == ([12], [14])
    assert (points(kind.SUB_WORD_START), points(kind.EMPTY_LINE)) == ([0, 4, 7, 15], [17, 18])
    assert view.find_by_class(0, True, kind.WORD_START) == 15
    assert view.expand_by_class(5, kind.WORD_START | kind.WORD_END) == sublime.Region(0, 12)
