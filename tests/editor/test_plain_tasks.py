import os
import re
import sys
import time

import pytest

from ferrite_headless.api import sublime
from ferrite_headless.editor import keymap
from support.desk import message

STAMP = r"\(\d\d-\d\d-\d\d \d\d:\d\d\)"


def open_list(desk, marked, name="a.todo"):
    desk.files({name: re.sub("[‸«»]", "", marked)})
    return desk.at(name, marked)


def phantoms(desk):
    return sorted(markup.html for markup in desk.app.frame.active.phantoms_in_order())


def follow(desk, link):
    popup = desk.app.frame.active.popup
    popup.on_navigate(re.search(f'href="({link}[^"]*)"', popup.content)[1])
    return desk.step(wait=0)


@pytest.mark.parametrize("name", ["TODO", "a.todolist", "a.tasks", "a.taskpaper", "todolist.txt", "my.todolist.txt"])
def test_the_names_of_lists(desk, name):
    open_list(desk, "‸", name)
    assert desk.view.syntax().name == "Tasks"


@pytest.mark.parametrize(
    "marked, scope",
    [
        ("‸Home: @a(b (c))", "keyword.control.header.todo"),
        ("‸Home: now", "notes.todo"),
        ("‸-dash", "notes.todo"),
        ("‸[ ] a:", "meta.item.todo.pending punctuation.definition.bullet.pending.todo"),
        ("‸- a @done(1)", "meta.item.todo.completed punctuation.definition.bullet.completed.todo"),
        ("‸x a: @cancelled", "meta.item.todo.cancelled punctuation.definition.bullet.cancelled.todo"),
        ("‸X server:", "keyword.control.header.todo"),
        ("- [‸x] a", "meta.item.todo.completed punctuation.definition.bullet.completed.todo"),
        ("✓ a‸@b.c", "meta.item.todo.completed comment.line.completed.todo"),
        ("✘ ‸a", "meta.item.todo.cancelled text.cancelled.todo"),
        ("✔ a ‸@b", "meta.item.todo.completed meta.tag.todo.completed"),
        ("✘ a ‸@b", "meta.item.todo.cancelled meta.tag.todo.cancelled"),
        ("- a @done-ish‸ b", "meta.item.todo.pending"),
        ("☐ ‸@high-five", "meta.item.todo.pending meta.tag.todo"),
        *(
            (f"☐ ‸@{tag}.", f"meta.item.todo.pending string.other.tag.todo.{tag}")
            for tag in ("today", "critical", "high", "low")
        ),
        ("☐ **‸a b** c", "meta.item.todo.pending todo.bold"),
        ("☐ ‸_a_", "meta.item.todo.pending todo.italic punctuation.definition.italic"),
        ("a_‸b_ c", "notes.todo"),
        ("a <‸skype:b>", "notes.todo todo.url"),
        ("‸--- ✄ ------", "meta.punctuation.separator.todo"),
        ("‸＿＿＿", "meta.punctuation.archive.todo"),
    ],
)
def test_scopes(desk, marked, scope):
    open_list(desk, marked)
    assert desk.view.scope_name(desk.view.sel()[0].b) == f"text.todo {scope} "


@pytest.mark.parametrize(
    "marked, presses, expected",
    [
        ("☐ a t‸", 1, "☐ a @today"),
        ("--‸", 1, "--- ✄ -{23}"),
        ("☐ a tg‸", 2, f"☐ a @toggle{STAMP}"),
        ("☐ a d‸", 2, f"☐ a @due{STAMP}"),
        ("☐ a @started(24-01-01 10:00) cat‸", 1, r"☐ a @started\(24-01-01 10:00\) cat +"),
        ("✔ a @started(24-01-01 10:00) @do‸ne (24-01-01 10:05)", 1, r".* @lasted\(0:05\)"),
    ],
)
def test_tab_has_one_meaning_at_a_time(desk, marked, presses, expected):
    open_list(desk, marked)
    for _ in range(presses):
        assert len([it for it in keymap.live_bindings(desk.app.frame, ["tab"]) if "context" in it]) <= 1
        state = desk.keys("tab")
    assert re.fullmatch(expected, state["text"])


@pytest.mark.parametrize(
    "marked, keys, expected",
    [
        ("☐ «a»", "* *", "☐ **a**"),
        ("☐ **a‸b**", "*", "☐ ab"),
        ("‸", "_ _ _", ""),
        ("‸", "* backspace", ""),
        ("☐ a‸", "*", "☐ a*"),
    ],
)
def test_the_emphasis_keys(desk, marked, keys, expected):
    open_list(desk, marked)
    assert [desk.keys(key)["text"] for key in keys.split()][-1] == expected


@pytest.mark.parametrize("name", ["a.todo", "a.txt"])
def test_f5_has_one_meaning_at_a_time(desk, name):
    open_list(desk, "‸", name)
    assert len(keymap.live_bindings(desk.app.frame, ["f5"])) == 1


def test_a_second_press_undoes_the_first_for_every_caret(desk):
    before = "Book:\n  [ ] é😀 one @project(mine)\n  → two\n"
    open_list(desk, before)
    desk.step(select=["Book:‸", "on‸e", "‸  → two"])
    assert desk.keys("ctrl+d")["text"].count("@done") == 3
    assert desk.keys("ctrl+d")["text"] == before
    assert [desk.view.rowcol(region.b) for region in desk.view.sel()] == [(0, 5), (1, 11), (2, 0)]


def test_archiving_unfolds_first_and_is_one_undo_step(desk):
    before = "Home:\n  ☐ a\n  ✔ b\nWork:\n  ☐ c\n"
    open_list(desk, "‸" + before)
    desk.view.fold([sublime.Region(5, 17), sublime.Region(23, 29)])
    state = desk.keys("ctrl+shift+a")
    assert state["text"].startswith("Home:\n  ☐ a\nWork:\n  ☐ c\n")
    assert state["folded"] == [4]
    assert desk.command("undo")["text"] == before


def test_the_org_archive_needs_a_saved_list_and_a_successful_write(desk):
    desk.step(palette="Tasks: New document")
    desk.step(type="☐ a")
    assert "save the list first" in message(desk.keys("ctrl+shift+o"))
    (desk.root / "a_archive.todo").mkdir()
    open_list(desk, "‸☐ a\n")
    state = desk.keys("ctrl+shift+o")
    assert "a_archive.todo" in state["dialogs"][0]
    assert state["text"] == "☐ a\n"


def test_marks_follow_typing_settings_and_outside_changes(desk):
    state = open_list(desk, "P:\n ☐ a @high‸\n")
    desk.view.settings().set("show_remain_due", True)
    assert state["regions"] == {"ferrite_task_counts": [1]}
    state = desk.step(type=" @due(01-01-01 10:00)")
    assert state["regions"]["past_due"] == [2]
    assert phantoms(desk)[0].endswith(" overdue")
    desk.settings("PlainTasks", icon_high="dot", highlight_past_due=False, show_project_counts=False)
    assert (desk.step(save=True)["regions"], phantoms(desk)) == ({"high": [2]}, [])
    assert desk.step(write="a.todo", text="✔ a\n")["status"][0].startswith("1/1")


@pytest.mark.parametrize("leave", ["syntax", "switch"])
def test_marks_go_when_a_view_stops_being_served(desk, leave):
    open_list(desk, "P:\n ☐ ‸a @due(01-01-01 10:00)\n")
    if leave == "syntax":
        desk.command("set_file_type", syntax="scope:text.plain")
    else:
        desk.settings("Ferrite", disabled_features=["plain-tasks"])
    state = desk.step(wait=0)
    assert (state["regions"], state["status"], phantoms(desk)) == ({}, [], [])


def test_a_short_date_is_previewed_at_the_caret(desk):
    desk.settings("PlainTasks", show_remain_due=False)
    open_list(desk, "☐ a @due(2091-1-2 3:4‸) b")
    assert [re.sub(r"\d+ days.* ", "", text) for text in phantoms(desk)] in (
        ["91-01-02 03:04", "remaining"],
        ["remaining", "91-01-02 03:04"],
    )
    desk.step(select=["b‸"])
    assert phantoms(desk) == []


def test_a_setting_of_the_wrong_type_is_named_and_the_default_used(desk):
    desk.settings("PlainTasks", before_tasks_bullet_margin=-1)
    desk.files({"a.todo": ""})
    assert "before_tasks_bullet_margin" in message(desk.at("a.todo"))
    assert desk.keys("ctrl+i")["text"] == " ☐ "


def test_the_originals_schemes_and_syntax_are_mapped(desk):
    desk.settings("PlainTasks", color_scheme="Packages/PlainTasks/tasks-monokai.hidden-tmTheme")
    open_list(desk, "‸")
    assert desk.view.style()["background"] == "#222222"
    desk.settings("PlainTasks")
    assert desk.view.style()["background"] == "#fbf8ef"
    desk.view.settings().set("syntax", "Packages/PlainTasks/PlainTasks.sublime-syntax")
    desk.command("new_file")
    desk.at("a.todo")
    assert desk.view.syntax().path.startswith("Packages/Ferrite/")


@pytest.mark.parametrize(
    "old, background",
    [
        ("tasks", "#efe9b7"),
        ("tasks-dark", "#050505"),
        ("tasks-eighties-colored", "#2d2d2d"),
        ("tasks-eighties-dark", "#2d2d2d"),
        ("tasks-gray", "#e6e6e6"),
        ("tasks-solarized-dark", "#002b36"),
        ("tasks-solarized-light", "#fdf6e3"),
        ("tasks-my-dark", "#22252b"),
    ],
)
def test_each_of_the_originals_schemes_has_a_successor_in_its_palette(desk, old, background):
    desk.settings("PlainTasks", color_scheme=f"Packages/PlainTasks/{old}.hidden-tmTheme")
    open_list(desk, "‸")
    assert desk.view.style()["background"] == background
    bullets = (f"punctuation.definition.bullet.{state}.todo" for state in ("pending", "completed", "cancelled"))
    scopes = [*bullets, "meta.tag.todo"]
    assert len({desk.view.style_for_scope(scope)["foreground"] for scope in scopes} - {background}) == 4


def test_a_list_can_keep_the_users_ordinary_scheme(desk):
    def scheme():
        desk.step(wait=0)
        return desk.view.settings().get("color_scheme")

    desk.settings("Preferences", color_scheme="Mine.sublime-color-scheme")
    open_list(desk, "‸")
    desk.step(palette="Tasks: Select color scheme")
    desk.step(pick="other files")
    assert scheme() == "Mine.sublime-color-scheme"
    desk.settings("Preferences", color_scheme="auto")
    assert scheme() == "auto"
    desk.step(restart=True)
    desk.step(palette="Tasks: Select color scheme")
    desk.step(pick="Monokai")
    assert scheme() == "Ferrite Tasks Monokai.sublime-color-scheme"


def test_the_ordinary_scheme_may_be_the_projects(desk):
    desk.project(settings={"color_scheme": "Ours.sublime-color-scheme", "use_editor_color_scheme": True})
    open_list(desk, "‸")
    assert desk.view.settings().get("color_scheme") == "Ours.sublime-color-scheme"


def test_a_search_folds_as_it_is_typed_and_escape_puts_the_folds_back(desk):
    open_list(desk, "‸A:\n ☐ one @who(ann)\n ☐ two @who(bob)\nB:\n ☐ three")
    desk.step(palette="Tasks: Search")
    state = desk.step(input="@who(bob) or three")
    assert (state["folded"], "2 found" in message(state)) == ([2], True)
    assert desk.step(palette="Tasks: Search")["input"] == "@who(bob) or three"
    assert desk.step(type="one")["folded"] == [3, 4, 5]
    assert desk.keys("escape")["folded"] == [2]
    state = desk.command("ferrite_tasks_search", query="(one")
    assert (state["folded"], "( has no partner" in message(state)) == ([2], True)
    assert desk.command("ferrite_tasks_search", query="")["folded"] == []


def test_the_timer_runs_in_the_status_bar_until_it_is_paused(desk, monkeypatch):
    def timers(state):
        return [status for status in state["status"] if "⏱" in status]

    open_list(desk, "☐ wr‸ite")
    marks = sys.modules["Ferrite.ferrite.features.plain_tasks.marks"]
    delays = [60_000, 1]
    monkeypatch.setattr(marks, "_until_next_minute", delays.pop)
    assert re.fullmatch(r"⏱ 0:0\d write", *timers(desk.keys("alt+s")))
    assert delays == [], "the first tick draws the timer again, and asks for the next"
    assert timers(desk.keys("alt+s")) == []
    assert len(timers(desk.keys("alt+s"))) == 1
    desk.settings("PlainTasks", show_timer=False)
    assert timers(desk.step(wait=0)) == []


def test_the_picker_puts_a_date_after_the_word_at_the_caret(desk):
    open_list(desk, "☐ buy mi‸lk now")
    desk.step(palette="Tasks: Show date picker")
    assert re.fullmatch(f"☐ buy milk {STAMP} now", follow(desk, "pick")["text"])


def test_the_picker_writes_the_chosen_date_into_the_tag(desk):
    open_list(desk, "☐ a @d‸ue(x) b")
    desk.step(palette="Tasks: Show date picker")
    for link in ("time", r"time:\d+-\d+-\d+-07", r"time:\d+-\d+-\d+-07-45", "days", "months", r"days:\d+-02"):
        follow(desk, link)
    state = follow(desk, r"pick:\d+-02-03")
    assert (state["text"], state["popup"]) == (f"☐ a @due({time.strftime('%y')}-02-03 07:45) b", None)


def test_hovering_a_bullet_offers_actions(desk):
    open_list(desk, "‸☐ a\n☐ b")
    tab = desk.app.frame.active
    desk.app.plugins.fire("on_hover", tab, 6, sublime.HOVER_TEXT)
    assert tab.popup is None
    desk.app.plugins.fire("on_hover", tab, 4, sublime.HOVER_TEXT)
    assert follow(desk, "cancel")["text"].startswith("☐ a\n✘ b @cancelled")


def test_tags_are_completed_from_the_list(desk):
    open_list(desk, "☐ a @work @work-shop\n☐ b @wo‸\n☐ c @work-\n☐ ")
    offered = desk.step(complete=True)["completions"]
    assert {"work => work", "work-shop => work-shop", "today => today"} <= set(offered)
    assert "wo => wo" not in offered
    desk.step(select=["c @work-‸"])
    assert desk.step(complete=True)["completions"] == ["shop => shop"]
    desk.step(select=["☐ ‸c"])
    assert "cr => @created" in desk.step(complete=True)["completions"]


def test_go_to_tag_previews_and_cancel_returns(desk):
    open_list(desk, "‸☐ a\n☐ b <i> @x(1)\n")
    state = desk.keys("ctrl+shift+r")
    assert (state["panel"], state["line"]) == (["@x(1) | 2: ☐ b <i> @x(1)"], 2)
    assert desk.step(pick=-1)["line"] == 1


def test_links_to_folders_and_to_several_files(desk):
    desk.files({"x/n.md": "", "y/n.md": "\nthe text"})
    open_list(desk, '☐ ‸./n.md"the text"\n☐ ./x/\n☐ ./gone.md')
    assert len(desk.keys("alt+o")["panel"]) == 2
    assert desk.place(desk.step(pick=os.path.join("y", "n.md"))) == "y/n.md:2:1"
    desk.at("a.todo", "‸./x/")
    desk.keys("alt+o")
    assert desk.app.frame.folders() == [str(desk.root), str(desk.root / "x")]
    desk.at("a.todo", "‸./gone")
    assert "gone.md was not found" in message(desk.keys("alt+o"))


def test_the_agenda_spans_the_project_and_counts_unsaved_text(desk):
    late = {"text": "P:\r\n  ☐ late @due(01-01-01 10:00)\r\n✔ over @due(01-01-01 10:00)\r\n", "encoding": "utf-16"}
    desk.files({"sub/TODO": late, "notes.txt": "☐ not a list @today", "skip/b.todo": "☐ excluded @today"})
    desk.project(folders=[{"path": ".", "folder_exclude_patterns": ["skip"]}])
    open_list(desk, "☐ later @due(+3)\n☐ never\n☐ now‸")
    desk.step(type=" @today")
    rows = desk.step(palette="Tasks: Agenda")["panel"]
    assert [(row.split()[0], row.split(" | ")[2].split(",")[0]) for row in rows] == [
        ("late", "overdue"),
        ("now", "today"),
        ("later", "coming"),
    ]
    assert desk.place(desk.step(pick="late ")) == "sub/TODO:2:5"


def test_statistics_are_copied_with_replacements(desk):
    empty = "☐" if os.name == "nt" else "□"
    desk.settings("PlainTasks", stats_format="$progress", replace_stats_chars=[["■", "="], [empty, " "]])
    open_list(desk, "‸☐ a\n✔ b\n")
    desk.step(palette="Tasks: Copy Statistics")
    assert desk.app.clipboard == "=====     "


def test_save_as_html_asks_and_takes_the_schemes_colours(desk):
    open_list(desk, "‸☐ a @critical\n")
    desk.step(palette="Tasks: Save as HTML…", answer=False)
    assert not (desk.root / "a.todo.html").exists()
    assert desk.step(palette="Tasks: Save as HTML…")["launched"] == []
    assert ".critical{background:#b3362b}" in (desk.root / "a.todo.html").read_text("utf-8")


def test_the_tutorial_is_a_list_without_faults(desk):
    state = desk.step(palette="Tasks: Tutorial")
    assert state["status"][0].startswith("0/")
    assert "misformatted" not in state["regions"]


def test_the_marks_of_a_very_long_list_follow_the_view(desk):
    filler = "  ☐ a\n" * 20_000
    desk.files({"long.todo": f"Top:\n  ☐ first @due(01-01-01 10:00)\n{filler}  ☐ last @due(01-01-01 10:00)\n"})
    state = desk.at("long.todo")
    assert state["regions"]["past_due"] == [2]
    assert [it.html for it in desk.app.frame.active.annotations["ferrite_task_counts"]] == ["20002 open, 0 done"]
    desk.view.show_at_center(desk.view.size())
    assert desk.step(select=["la‸st"])["regions"]["past_due"] == [20_003]
