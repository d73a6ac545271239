"""Undo, Repeat and macros, split views, and restarts. These run without Ferrite."""

import pytest

from ferrite_headless.api import sublime
from support.plugins import plugin

SHOUT = """
    class ShoutCommand(sublime_plugin.TextCommand):
        def run(self, edit, mark="!"):
            self.view.run_command("insert", {"characters": mark})
            self.view.run_command("insert", {"characters": mark})
"""


def test_repeat_runs_the_last_outermost_command_that_changed_the_text(bare):
    plugin(bare, SHOUT)
    bare.at("a.txt", "one‸")
    bare.command("shout", mark="?")
    bare.keys("end")
    assert bare.view.command_history(0)[0] == "move_to"
    assert bare.view.command_history(0, True) == ("shout", {"mark": "?"}, 1)
    assert bare.step(repeat=True)["text"] == "one?? two??\n"
    assert bare.step(undo=True)["text"] == "one?? two\n"
    assert bare.view.command_history(1)[0] == "shout"
    assert bare.view.command_history(-5) == ("", None, 0)


def test_ctrl_y_redoes_and_with_nothing_to_redo_repeats(bare):
    bare.at("a.txt", "one‸")
    bare.step(type="x")
    bare.keys("ctrl+z end")
    assert [bare.keys("ctrl+y")["text"] for _ in range(2)] == ["onex two\n", "onexx two\n"]


def test_a_macro_holds_outermost_commands_and_is_one_undo_step(bare):
    plugin(bare, SHOUT)
    bare.at("a.txt", "one‸")
    bare.step(macro="record")
    bare.command("shout")
    bare.keys("right")
    bare.step(macro="stop")
    assert [entry["command"] for entry in sublime.get_macro()] == ["shout", "move"]
    assert bare.step(macro="play")["text"] == "one!! !!two\n"
    assert bare.step(undo=True)["text"] == "one!! two\n"
    assert "out of turn" in bare.attempt(macro="stop")["errors"][0]


def test_a_macro_file_is_played(bare):
    bare.data_files({"Packages/User/a.sublime-macro": {"json": [{"command": "insert", "args": {"characters": "x"}}]}})
    bare.at("a.txt")
    assert bare.command("run_macro_file", file="res://Packages/User/a.sublime-macro")["text"] == "xone two\n"


def test_clones_share_the_text_and_its_history_but_not_carets_or_regions(bare):
    bare.at("a.txt", "tw‸o")
    first = bare.view
    first.add_regions("mine", [sublime.Region(4, 7)])
    assert bare.step(split=True)["tabs"] == ["a.txt", "a.txt"]
    clone = bare.view
    assert (clone.is_primary(), clone.clones(), clone.buffer_id()) == (False, [first], first.buffer_id())
    bare.step(select=["‸one"])
    assert bare.step(type="1 ")["regions"] == {}
    assert (list(first.selection), first.get_regions("mine")) == ([sublime.Region(8)], [sublime.Region(6, 9)])
    assert bare.step(close=True)["dialogs"] == []
    assert bare.step(undo=True)["text"] == "one two\n"


@pytest.mark.parametrize("primary_only, heard", [(True, []), (False, ["hover"])])
def test_a_view_listener_serves_a_clone_only_if_it_says_so(bare, primary_only, heard):
    source = f"""
        class Listener(sublime_plugin.ViewEventListener):
            applies_to_primary_view_only = classmethod(lambda cls: {primary_only})
            def on_hover(self, point, zone): sublime.status_message("hover")
        """
    plugin(bare, source)
    bare.at("a.txt")
    bare.step(split=True)
    assert bare.step(hover="t‸wo")["status"] == heard


def test_closing_an_edited_tab_asks(bare):
    bare.at("a.txt")
    bare.step(type="1")
    bare.command("new_file")
    state = bare.step(close="a.txt")
    assert (state["tabs"], len(state["dialogs"]), (bare.root / "a.txt").read_text()) == ([""], 1, "1one two\n")
    assert bare.attempt(close="a.txt")["errors"] == ["there is no tab 'a.txt'"]


def test_save_all_saves_each_edited_tab(bare):
    bare.files({"b.txt": ""})
    for name in ("a.txt", "b.txt"):
        bare.at(name)
        bare.step(type="1")
    bare.command("save_all")
    assert [(bare.root / name).read_text() for name in ("a.txt", "b.txt")] == ["1one two\n", "1"]


def test_a_restart_keeps_tabs_and_loads_plugins_afresh(bare):
    source = """
        loads = []
        class Listener(sublime_plugin.EventListener):
            def on_init(self, views):
                loads.append(1)
                sublime.status_message("%d views, load %d" % (len(views), len(loads)))
        """
    plugin(bare, source)
    bare.files({"b.txt": "b"})
    bare.at("a.txt", "one‸")
    bare.step(type="!")
    bare.view.settings().update({"syntax": "Packages/Gone/Gone.sublime-syntax", "mine": 1})
    bare.view.add_regions("lost", [sublime.Region(0, 1)])
    bare.at("b.txt")
    bare.step(focus="a.txt")
    state = bare.step(restart=True)
    assert [state[key] for key in ("tabs", "text", "column", "regions")] == [["a.txt", "b.txt"], "one! two\n", 5, {}]
    assert state["status"] == ["2 views, load 1"]
    assert (bare.view.is_dirty(), bare.view.settings()["mine"], bare.view.syntax()) == (True, 1, None)
    assert bare.step(undo=True)["text"] == "one two\n"


def test_an_empty_window_has_a_view_that_gets_a_tab_when_it_is_typed_in(bare):
    bare.step(wait=0)
    window = sublime.active_window()
    assert (window.active_view().is_valid(), window.views()) == (True, [])
    window.active_view().run_command("insert", {"characters": "a"})
    assert [bare.step(wait=0)[key] for key in ("tabs", "text")] == [[""], "a"]
