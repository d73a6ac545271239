import contextlib
import os
import shutil
import subprocess
import time
from pathlib import Path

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
    count = 0
    for thread in Path("/proc/self/task").iterdir():
        with contextlib.suppress(OSError):
            count += (thread / "comm").read_text() == "ferrite-poller\n"
    return count


def test_a_missed_branch_has_a_mark_of_its_own(shop):
    state = shop.at("a.php")
    assert state["regions"] == {GOOD: [1, 8], BAD: [2, 4, 6, 10], PARTIAL: [5]}
    assert state["status"] == ["Code coverage: 3/7 lines (42.86%)"]
    assert shop.view.substr(shop.view.get_regions(PARTIAL)[0]) == "line é5;"


def test_a_file_that_has_shrunk_has_no_marks_unless_they_are_asked_for(shop):
    shop.files({"a.php": {"text": "one\r\ntwo\r\nthree\r\n", "age_days": 1}})
    state = shop.at("a.php")
    assert (state["regions"], state["status"][1]) == (
        {},
        "No coverage marks: the report is of another version of this file",
    )
    shop.settings("SublimePHPCoverage", mark_outdated_files=True)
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
    shop.settings("SublimePHPCoverage", report_path=REPORT, include=["\\.php$"])
    assert shop.at("c.js")["regions"] == {}
    shop.settings("SublimePHPCoverage", report_path=REPORT, include=["\\.js$"])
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
        ("a.inc", lcov({"a.inc": "1", "b.php": "1"}), "only .php files"),
        ("tests/a.php", lcov({"tests/a.php": "1"}), '"exclude"'),
        ("a.php", lcov({"lib/a.php": "1"}), "can say so:\n  lib/a.php"),
        ("a.php", lcov({"/var/www/a.php": "1"}), "/var/www/ is taken to be the base folder"),
    ],
)
def test_explain_says_why(desk, file, report, said):
    desk.files({file: SOURCE, **({} if report is None else {REPORT: report})})
    assert desk.at(file)["dialogs"] == []
    assert said in desk.step(palette="Coverage: Explain")["output"]


def test_a_project_of_two_languages_shows_both_reports_with_no_settings(shop):
    shop.files({"tests/c.js": {"text": SOURCE, "age_days": 1}})
    assert shop.at("tests/c.js")["regions"] == {}
    shop.begin(lambda: shop.view.get_regions(BAD), write="coverage/lcov.info", text=lcov({"tests/c.js": "0"}))
    shop.player.finish()
    assert shop.at("b.php")["regions"] == {GOOD: [1, 2]}


@pytest.mark.parametrize(
    "path", ["${project_path}/out/*.info", "$folder/out/*.info", ["${folder}/out/1.info", "out/2.*"]]
)
def test_report_paths_take_variables_lists_and_wildcards(shop, path):
    shop.files({"out/1.info": lcov({"a.php": "100"}), "out/2.info": lcov({"a.php": "010"})})
    shop.project(settings={"phpcoverage": {"report_path": path}})
    state = shop.at("a.php")
    assert (state["regions"], state["status"]) == ({GOOD: [1, 2], BAD: [3]}, ["Code coverage: 2/3 lines (66.67%)"])


def test_updating_carries_the_marks_through_saved_and_unsaved_edits(shop):
    shop.at("b.php", "‸line é1")
    shop.step(type="saved\n")
    shop.step(save=True)
    shop.step(select=["‸line é2"])
    shop.step(type="unsaved\n")
    assert shop.command("phpcoverage_update")["regions"] == {GOOD: [2, 4]}


def test_a_change_from_outside_moves_the_marks_with_their_lines(shop):
    shop.at("b.php")
    shop.step(write="b.php", text=f"pulled\n{SOURCE}")
    shop.at("a.php")
    assert shop.at("b.php")["regions"] == {GOOD: [2, 3]}


def test_the_gutter_tells_hits_branches_and_complexity(shop):
    lines = (
        '<line num="1" type="method" name="a&lt;b" complexity="3" crap="4.13" count="12"/>'
        '<line num="2" type="stmt" count="12"/><line num="2" type="cond" truecount="12" falsecount="0"/>'
        '<line num="3" type="stmt" count="0"/>'
    )
    shop.files({REPORT: f'<coverage><project><file name="a.php">{lines}</file></project></coverage>'})
    shop.at("a.php", "‸line é1")
    shop.step(type="new\n")
    assert shop.step(hover="‸new", zone="gutter")["popup"] is None
    assert shop.step(hover="‸line é2", zone="text")["popup"] is None
    assert "<b>a&lt;b</b>: complexity 3, CRAP 4.13" in shop.step(hover="‸line é1", zone="gutter")["popup"]
    assert "12 hits<br>Branches taken: 1 of 2" in shop.step(hover="‸line é2", zone="gutter")["popup"]
    assert "Not covered" in shop.step(hover="‸line é3", zone="gutter")["popup"]


def test_hovers_can_be_switched_off(shop):
    shop.settings("SublimePHPCoverage", show_hovers=False)
    shop.at("a.php")
    assert shop.step(hover="‸line é2", zone="gutter")["popup"] is None


def test_a_folder_narrows_the_list_and_a_file_opens_where_edits_have_left_its_line(shop):
    shop.files({"web/c.js": {"text": SOURCE, "age_days": 1}, "web/lcov.info": lcov({"c.js": "1110"})})
    shop.at("web/c.js", "‸line é1")
    shop.step(type="new\n")
    panel = shop.step(palette="Coverage: Least Covered Files")["panel"]
    assert panel[0] == "Total: 8/13 lines (61.54%) | 3 files, then 1 folder, the least covered first; from 2 reports"
    assert shop.step(pick="web/ |")["panel"] == [
        "Total of web/: 3/4 lines (75.00%) | 1 file, the least covered first",
        "web/c.js | 3/4 lines (75.00%)",
    ]
    assert shop.step(pick=0)["panel"] == panel
    assert shop.place(shop.step(pick="c.js")) == "web/c.js:5:1"


@pytest.fixture
def git(shop, monkeypatch):
    if not shutil.which("git"):
        pytest.skip("it needs Git")
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(shop.root.parent))
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.com"]
    return lambda line: subprocess.run(
        ["git", *identity, *line.split()], cwd=shop.root, check=True, capture_output=True
    )


def test_changed_lines_count_from_the_branch_point_committed_or_not(shop, git):
    for line in ("init -b main", "add .", "commit -m base", "checkout -b topic", "mv b.php é.php"):
        git(line)
    shop.files({"a.php": f"ran;\nmissed;\n// why\nmissed;\n{SOURCE}"})
    git("commit -am work")
    shop.files({"é.php": f"{SOURCE}missed;\n", "new file.php": "ran;\n", "unloaded.php": "x;\n", "notes.md": "x\n"})
    shop.files({REPORT: lcov({"a.php": "10 00", "é.php": "0         0", "new file.php": "1"})})
    shop.at("a.php")
    assert shop.step(palette="Coverage: Changed Lines")["panel"] == [
        "Changed since main: 2/5 lines (40.00%) | 3 places not known to have run",
        "a.php:2-4 | Not covered. This file's changes: 1/3 lines (33.33%)",
        "é.php:11 | Not covered. This file's changes: 0/1 lines (0.00%)",
        "unloaded.php | Not counted: no report is known to list this file",
    ]
    assert shop.place(shop.step(pick="é.php")) == "é.php:11:1"
    shop.settings("SublimePHPCoverage", compare_branch="HEAD")
    assert shop.command("ferrite_coverage_changes")["panel"][0].startswith("Changed since HEAD: 1/2 lines")


def test_changed_lines_say_what_git_lacks(shop, git):
    shop.at("a.php")
    assert "Git says" in message(shop.command("ferrite_coverage_changes"))
    for line in ("init -b trunk", "add .", "commit -m base"):
        git(line)
    assert '"compare_branch" can name' in message(shop.command("ferrite_coverage_changes"))
    assert 'no branch or commit "--all"' in message(shop.command("ferrite_coverage_changes", branch="--all"))
    assert "No changed line" in shop.command("ferrite_coverage_changes", branch="trunk")["panel"][0]


@on_linux
def test_switching_off_clears_and_stops_and_switching_on_draws_every_open_view(shop):
    shop.at("app.sublime-project")
    assert pollers() == 0
    shop.at("a.php")
    first = shop.view
    shop.at("b.php")
    shop.step(wait=0.1)
    assert pollers() == 1
    shop.settings("Ferrite", disabled_features=["coverage"])
    state = shop.step(wait=0.1)
    assert (state["regions"], state["status"], pollers()) == ({}, [], 0)
    shop.settings("Ferrite")
    assert shop.step(wait=0)["regions"]
    assert first.get_regions(BAD)
