import os
import threading
import time

import pytest

from ferrite_headless.api import sublime
from support.desk import message
from support.systems import on_linux

REPORT = "build/logs/clover.xml"
GOOD, BAD, PARTIAL = (f"SublimePHPCoverage{kind}" for kind in ("Good", "Bad", "Partial"))
SOURCE = "".join(f"line é{number};\n" for number in range(1, 11))


def lcov(files):
    """Each file's lines are 1 for covered, 0 for uncovered, b for a missed branch, or a space."""

    def line(number, mark):
        return "" if mark == " " else f"DA:{number},{int(mark != '0')}\n" + f"BRDA:{number},0,0,0\n" * (mark == "b")

    return "".join(
        f"SF:{name}\n{''.join(line(*it) for it in enumerate(marks, 1))}end_of_record\n" for name, marks in files.items()
    )


@pytest.fixture
def shop(desk):
    desk.files({"a.php": {"text": SOURCE, "age_days": 1}, "b.php": {"text": SOURCE, "age_days": 1}})
    desk.files({REPORT: lcov({"a.php": "10 0b0 1 0", "b.php": "11"})})
    return desk


def rewrite_report_and_wait(desk, text, until):
    desk.begin(until, write=REPORT, text=text)
    desk.player.finish()


def pollers():
    """The threads that Python does not know of."""
    return len(os.listdir("/proc/self/task")) - threading.active_count()


def test_a_missed_branch_has_a_mark_of_its_own(shop):
    state = shop.at("a.php")
    assert state["regions"] == {GOOD: [1, 8], BAD: [2, 4, 6, 10], PARTIAL: [5]}
    assert state["status"] == ["Code coverage: 3/7 lines (42.86%)"]
    assert shop.view.substr(shop.view.get_regions(PARTIAL)[0]) == "line é5;"


def test_lines_that_the_buffer_lacks_are_dropped(shop):
    shop.files({"a.php": "one\r\ntwo\r\nthree\r\n"})
    assert shop.at("a.php")["regions"] == {GOOD: [1], BAD: [2]}


def test_a_change_reaches_a_background_tab(shop):
    shop.at("a.php")
    hidden = shop.view
    shop.at("b.php")
    rewrite_report_and_wait(shop, lcov({"a.php": "1"}), lambda: not hidden.get_regions(BAD))
    assert hidden.get_status("SublimePHPCoveragePercentage") == "Code coverage: 1/1 lines (100.00%)"
    assert shop.step(wait=0.5)["regions"] == {}


def test_a_nearer_report_takes_over_when_it_appears(shop):
    shop.files({"lib/c.php": SOURCE})
    shop.at("lib/c.php")
    shop.begin(lambda: shop.view.get_regions(BAD), write=f"lib/{REPORT}", text=lcov({"c.php": "0"}))


def test_blocks_are_walked_both_ways_where_edits_have_left_them(shop):
    shop.at("a.php", "‸line é1")
    shop.step(type="new\n")
    assert [shop.command("ferrite_coverage_next")["line"] for _ in range(4)] == [3, 7, 11, 3]
    state = shop.command("ferrite_coverage_next", forward=False)
    assert (state["line"], state["status"][0]) == (11, "Coverage: uncovered block 3 of 3")
    shop.at("b.php")
    assert "no line" in message(shop.command("ferrite_coverage_next"))


def test_files_are_listed_worst_first_under_the_total(shop):
    shop.files({REPORT: lcov({"/ci/b.php": "11", "/ci/a.php": "1 0", "/ci/gone.php": "0"})})
    shop.at("b.php")
    assert shop.step(palette="Coverage: Least Covered Files")["panel"] == [
        "Total: 3/5 lines (60.00%) | 2 files, the least covered first",
        "a.php | 1/2 lines (50.00%)",
        "b.php | 2/2 lines (100.00%)",
    ]
    assert shop.place(shop.step(pick="a.php")) == "a.php:3:1"


def test_the_toggle_hides_marks_in_every_view_and_keeps_the_rest(shop):
    shop.at("a.php")
    assert shop.step(palette="Coverage: Toggle Marks")["regions"] == {}
    assert shop.command("ferrite_coverage_next")["line"] == 2
    state = shop.at("b.php")
    assert (state["regions"], state["status"]) == ({}, ["Code coverage: 2/2 lines (100.00%)"])
    assert shop.step(palette="Coverage: Toggle Marks")["regions"] == {GOOD: [1, 2]}


@pytest.mark.parametrize(
    ("style", "icon", "is_drawn"), [("icons", "dot", False), ("tint", "", True), ("both", "dot", True)]
)
def test_the_style_chooses_icons_or_a_tint(shop, monkeypatch, style, icon, is_drawn):
    calls = {}
    monkeypatch.setattr(sublime.View, "add_regions", lambda _, key, *rest: calls.update({key: rest}))
    shop.settings("SublimePHPCoverage", mark_style=style)
    shop.at("b.php")
    assert (calls[GOOD][2], not calls[GOOD][3] & sublime.HIDDEN) == (icon, is_drawn)


def test_saving_warns_that_the_report_is_older_and_leaves_the_marks_on_their_lines(shop):
    os.utime(shop.root / REPORT, (time.time() - 60,) * 2)
    shop.at("b.php", "‸line")
    shop.step(type="new\n")
    state = shop.step(save=True)
    assert state["status"] == ["Code coverage: 2/2 lines (100.00%)", "The coverage report is older than this file"]
    assert state["regions"] == {GOOD: [2, 3]}
    rewrite_report_and_wait(shop, lcov({"b.php": "0"}), lambda: shop.view.get_regions(BAD))
    assert shop.step(wait=0)["status"] == ["Code coverage: 0/1 lines (0.00%)"]


def test_settings_apply_at_once_from_the_user_and_the_project(shop):
    shop.files({"c.js": SOURCE, "lcov.info": lcov({"/box/c.js": "0"}), REPORT: lcov({"c.js": "1"})})
    assert shop.at("c.js")["regions"] == {}
    shop.settings("SublimePHPCoverage", include=["\\.js$"])
    assert shop.step(wait=0)["regions"] == {GOOD: [1]}
    shop.project(settings={"phpcoverage": {"report_path": str(shop.root / "lcov.info")}})
    assert shop.step(wait=0)["regions"] == {BAD: [1]}


def test_bad_settings_are_named_once_and_the_rest_apply(shop):
    shop.settings("SublimePHPCoverage", include=["(", "\\.php$"], mark_style="loud")
    state = shop.at("b.php")
    assert state["regions"] == {GOOD: [1, 2]}
    assert ['"("' in text or '"icons" or "tint" or "both"' in text for text in state["dialogs"]] == [True, True]
    assert shop.at("a.php")["dialogs"] == []


@pytest.mark.parametrize(
    ("file", "report", "said"),
    [
        ("a.php", None, "there is no report"),
        ("a.php", "", "it is empty"),
        ("a.txt", lcov({"a.txt": "1"}), '"include"'),
        ("tests/a.php", lcov({"tests/a.php": "1"}), '"exclude"'),
        ("a.php", lcov({"lib/a.php": "1"}), "can say so:\n  lib/a.php"),
        ("a.php", lcov({"/var/www/a.php": "1"}), "/var/www/ is taken to be the base folder"),
    ],
)
def test_explain_says_why(desk, file, report, said):
    desk.files({file: SOURCE, **({} if report is None else {REPORT: report})})
    assert desk.at(file)["dialogs"] == []
    assert said in desk.step(palette="Coverage: Explain")["output"]


@on_linux
def test_switching_off_clears_and_stops_and_switching_on_draws_every_open_view(shop):
    shop.at("app.sublime-project")
    idle = pollers()
    shop.at("a.php")
    first = shop.view
    shop.at("b.php")
    shop.step(wait=0.1)
    assert pollers() == idle + 1
    shop.settings("Ferrite", disabled_features=["coverage"])
    state = shop.step(wait=0.1)
    assert (state["regions"], state["status"], pollers()) == ({}, [], idle)
    shop.settings("Ferrite")
    assert shop.step(wait=0)["regions"]
    assert first.get_regions(BAD)
