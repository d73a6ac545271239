"""Merging an upgrade, settling its conflicts, and the promise about the base."""

import os
import random

import pytest

from support.desk import message
from support.packages import BASE, VAULT, aged, install, loose, put_caret_on, report_body, upgrade

MINE, NEW, MERGED = BASE.replace("1", "mine"), BASE.replace("5", "new"), "mine\n2\n3\n4\nnew\n"
CLASHING = BASE.replace("1", "theirs")
CONFLICT = "<<<<<<< override\nmine\n=======\ntheirs\n>>>>>>> packed file\n"
MERGE, SAVE, UNDO, REDO = {"command": "ferrite_overrides_merge"}, {"save": True}, {"undo": True}, {"command": "redo"}
TYPE, RESTART = {"type": "typed\n"}, {"restart": True}
TAKE_MINE = {"palette": "OverrideAudit: Take Mine"}


def open_after_upgrade(desk, packed=NEW):
    upgrade(desk, {"a": BASE}, {"a": MINE}, {"a": packed})
    desk.at(str(loose(desk, "a")))


def play(desk, *steps):
    return [desk.step(**step) for step in steps][-1]


def base(desk):
    return (desk.data / VAULT / "bases/A/a").read_text()


def replaced_bases(desk):
    return [path.read_text() for path in sorted(desk.data.glob(f"{VAULT}/replaced-bases/*/A/a"))]


def expired(desk):
    return report_body(desk.command("override_audit_override_report", only_expired=True))


@pytest.mark.parametrize(
    ("steps", "moves"),
    [
        ([TYPE, SAVE], False),
        ([MERGE], False),
        ([MERGE, UNDO, SAVE], False),
        ([MERGE, UNDO, TYPE, SAVE], False),
        ([TYPE, MERGE, TYPE, UNDO, UNDO, UNDO, SAVE], False),
        ([TYPE, MERGE, {"command": "revert"}, TYPE, SAVE], False),
        ([MERGE, SAVE, UNDO, SAVE], False),
        ([MERGE, SAVE, UNDO, MERGE, UNDO, SAVE], False),
        ([MERGE, RESTART, UNDO, SAVE], False),
        ([MERGE, {"split": True}, UNDO, SAVE], False),
        ([MERGE, SAVE], True),
        ([MERGE, TYPE, SAVE], True),
        ([MERGE, MERGE, SAVE], True),
        ([MERGE, UNDO, REDO, SAVE], True),
        ([MERGE, SAVE, UNDO, SAVE, REDO, SAVE], True),
        ([MERGE, SAVE, UNDO, MERGE, SAVE], True),
        ([MERGE, RESTART, SAVE], True),
        ([{"split": True}, MERGE, SAVE], True),
        ([MERGE, {"split": True}, {"close": 1}, SAVE], True),
        ([TYPE, SAVE, {"palette": "OverrideAudit: Freshen Current Override"}], True),
    ],
)
def test_the_base_moves_only_when_a_merge_is_saved_or_the_user_freshens(desk, steps, moves):
    open_after_upgrade(desk)
    play(desk, *steps)
    assert ("[X] a" not in expired(desk)) == moves
    assert base(desk) == (NEW if moves else BASE)
    assert BASE in [base(desk), *replaced_bases(desk)]


@pytest.mark.parametrize("seed", range(6))
def test_whatever_happens_in_between_a_last_merge_brings_every_upstream_change(desk, seed):
    chance, lines = random.Random(seed), [f"{number}\n" for number in range(40)]
    packed = ["".join(lines)]
    install(desk, "A", {"a": packed[0]}, {"a": aged("mine\n" + packed[0])})
    path = loose(desk, "a")
    desk.at(str(path))
    for turn in range(25):
        step = chance.choice([MERGE, MERGE, SAVE, SAVE, UNDO, "type", "touch", "upgrade", "report"])
        if step == "upgrade":
            lines[5 + turn] = f"upstream {turn}\n"
            packed.append("".join(lines))
            install(desk, "A", {"a": packed[-1]}, age_days=chance.choice([1, 20]))
        elif step == "touch":
            os.utime(path)
        elif step == "type":
            play(desk, {"select": ["‸mine"]}, TYPE)
        elif step == "report":
            play(desk, {"command": "override_audit_override_report"}, {"open": str(path)})
        else:
            desk.step(**step)
        assert base(desk) in packed
        assert base(desk) in path.read_text()
    assert desk.step(**MERGE)["text"].replace("typed\n", "") == "mine\n" + packed[-1]


def test_the_base_becomes_the_file_that_was_merged_even_if_another_upgrade_precedes_the_save(desk):
    open_after_upgrade(desk)
    desk.step(**MERGE)
    install(desk, "A", {"a": NEW + "later\n"}, age_days=1)
    desk.step(**SAVE)
    assert base(desk) == NEW
    assert desk.step(**MERGE)["text"] == MERGED + "later\n"


def test_a_merge_that_never_reached_the_buffer_is_not_accepted_with_an_earlier_one(desk):
    open_after_upgrade(desk)
    play(desk, MERGE, SAVE)
    install(desk, "A", {"a": NEW + "later\n"}, age_days=1)
    first = desk.view.window()
    desk.command("new_window")
    assert play(desk, {"open": str(loose(desk, "a"))}, MERGE)["text"] == MERGED + "later\n"
    first.active_view().run_command("save")
    desk.step(wait=0.1)
    assert (loose(desk, "a").read_text(), base(desk)) == (MERGED, NEW)


def test_a_merge_with_nothing_to_bring_counts_only_for_the_text_that_it_saw(desk):
    open_after_upgrade(desk)
    play(desk, {"select": ["«5»"]}, {"type": "new"})
    assert "has all the upstream changes" in message(desk.step(**MERGE))
    play(desk, UNDO, SAVE)
    assert base(desk) == BASE
    play(desk, {"select": ["«5»"]}, {"type": "new"}, {"select": ["‸mine"]}, TYPE, SAVE)
    assert "has the packed file's changes already" in expired(desk)
    play(desk, {"open": str(loose(desk, "a"))}, MERGE, SAVE, TYPE, SAVE)
    assert base(desk) == NEW


def test_freshening_too_soon_can_be_taken_back(desk):
    open_after_upgrade(desk)
    desk.command("override_audit_freshen_override")
    assert desk.step(palette="OverrideAudit: Restore Earlier Base")["panel"][0].startswith("A/a | as it was until")
    desk.step(pick=0)
    assert (desk.step(**MERGE)["text"], replaced_bases(desk)) == (MERGED, [BASE, NEW])


def test_a_new_override_does_not_inherit_the_base_of_an_earlier_one(desk):
    upgrade(desk, {"a": BASE}, {"a": MINE}, {"a": NEW})
    desk.step(write=str(loose(desk, "a")), text=None)
    desk.command("override_audit_create_override", package="A", file="a")
    assert base(desk) == BASE
    play(desk, {"select": ["«new»"]}, {"type": "mine"}, SAVE)
    assert (base(desk), replaced_bases(desk), "[X]" in expired(desk)) == (NEW, [BASE], False)


def test_saving_an_override_that_had_expired_unseen_does_not_pass_it_off_as_merged(desk):
    install(desk, "A", {"a": NEW}, {"a": aged(MINE, 30)})
    play(desk, {"open": str(loose(desk, "a"))}, TYPE, SAVE)
    for command in ("ferrite_overrides_merge", "ferrite_overrides_upstream"):
        assert "had expired before" in message(desk.command(command))
    assert "A/a: had expired when it was first seen" in desk.command("override_audit_override_report")["text"]
    install(desk, "A", {"a": NEW.replace("3", "later")})
    state = play(desk, {"open": str(loose(desk, "a"))}, MERGE)
    assert (state["text"], "only what has changed since" in message(state)) == ("typed\nmine\n2\nlater\n4\n5\n", True)


@pytest.mark.parametrize("occasion", ["start", "upgrade"])
def test_an_override_that_arrives_unseen_gets_its_base_in_time(desk, occasion):
    install(desk, "A", {"a": BASE})
    desk.step(wait=1.2)
    desk.data_files({"Packages/A/a": MINE})
    if occasion == "start":
        desk.restart()
        desk.step(wait=1.3)
    else:
        desk.settings("Preferences", ignored_packages=["A"])
        desk.step(wait=0)
    assert base(desk) == BASE


def test_a_base_that_cannot_be_read_is_named_and_not_replaced(desk):
    install(desk, "A", {"a": NEW}, {"a": MINE})
    desk.data_files({f"{VAULT}/bases/A/a/in the way": ""})
    assert "A/a: cannot be compared" in desk.command("override_audit_override_report")["text"]
    assert "bases" in message(play(desk, {"open": str(loose(desk, "a"))}, MERGE))


def test_a_change_that_is_dated_before_the_override_opens_the_automatic_report(desk):
    upgrade(desk, {"a": BASE, "b": BASE}, {"a": MINE, "b": MINE}, {"a": BASE, "b": BASE})
    desk.step(close=True)
    desk.settings("Preferences", ignored_packages=["A"])
    install(desk, "A", {"a": NEW, "b": BASE.replace("\n", "\r\n")}, age_days=8)
    desk.settings("Preferences", ignored_packages=[])
    body = report_body(desk.step(wait=1.2))
    assert body == "[ IU] A\n  `- [X] a\n\nNotes:\n  A/a: the packed file has changed, and can be merged in\n"
    put_caret_on(desk, "- [X] a")
    assert desk.keys("m")["text"] == MERGED


def test_an_open_conflict_stops_a_second_merge_and_keeps_the_override_expired(desk):
    open_after_upgrade(desk, CLASHING)
    merged = desk.step(**MERGE)["text"]
    state = desk.step(**MERGE)
    assert (state["text"], "still has conflict markers" in message(state)) == (merged, True)
    assert "was saved with conflict markers" in desk.step(**SAVE)["dialogs"][0]
    assert "still has conflict markers" in message(desk.command("override_audit_freshen_override"))
    desk.step(close=True)
    assert expired(desk).endswith("[X] a\n\nNotes:\n  A/a: has conflict markers from a merge\n")
    assert base(desk) == BASE
    desk.restart()
    play(desk, {"open": str(loose(desk, "a"))}, {"click": "Take theirs"})
    assert (desk.step(**SAVE)["dialogs"], base(desk), "[X]" in expired(desk)) == ([], CLASHING, False)


def test_markers_that_the_packed_file_shows_are_no_conflict(desk):
    upgrade(desk, {"a": BASE + CONFLICT}, {"a": MINE + CONFLICT}, {"a": BASE.replace("3", "new") + CONFLICT})
    state = play(desk, {"open": str(loose(desk, "a"))}, MERGE, SAVE)
    assert (state["dialogs"], "[X]" in expired(desk)) == ([], False)


@pytest.mark.parametrize(
    ("steps", "moves"),
    [
        ([TAKE_MINE, SAVE], True),
        ([TAKE_MINE, MERGE, SAVE], True),
        ([{"select": ["«<<<<<<< override\n»"]}, {"keys": ["backspace"]}, SAVE], False),
        ([TAKE_MINE, UNDO, UNDO, SAVE], False),
        ([SAVE, UNDO, SAVE], False),
    ],
)
def test_keeping_ones_own_side_finishes_a_merge_although_undoing_it_gives_the_same_text(desk, steps, moves):
    open_after_upgrade(desk, CLASHING)
    play(desk, MERGE, *steps)
    assert base(desk) == (CLASHING if moves else BASE)


def test_conflicts_are_visited_and_settled_one_by_one(desk):
    def text(first, second, third):
        return "".join(f"{line}\n{BASE}" for line in (first, second, third)).replace("\n3", "\n\té")

    upgrade(desk, {"a": text("a", "b", "c")}, {"a": text("A", "B", "C")}, {"a": text("x", "y", "z")})
    desk.settings("Preferences", translate_tabs_to_spaces=True)
    desk.at(str(loose(desk, "a")))
    assert desk.attempt(palette="OverrideAudit: Next Conflict")["errors"]
    assert desk.step(**MERGE)["regions"] == {"ferrite_override_conflicts": [1, 11, 21]}
    visits = [desk.step(palette=f"OverrideAudit: {way} Conflict") for way in ("Previous", "Next", "Next")]
    assert ([state["line"] for state in visits], "2 of 3" in message(visits[-1])) == ([21, 1, 11], True)
    state = desk.step(palette="OverrideAudit: Take Both")
    assert (state["line"], "2 conflicts left" in message(state)) == (18, True)
    desk.step(click="Take theirs", nth=1)
    assert "not in a conflict" in message(play(desk, {"select": ["‸B"]}, TAKE_MINE))
    state = play(desk, {"select": ["‸x"]}, TAKE_MINE)
    assert (state["text"], state["regions"]) == (text("A", "B\ny", "z"), {})
    assert desk.step(repeat=True)["text"] == state["text"]


def test_the_base_stands_inside_the_markers_by_command_or_by_setting(desk):
    with_base = CONFLICT.replace("=======", "||||||| old packed file\n1\n=======")
    open_after_upgrade(desk, CLASHING)
    state = desk.step(palette="OverrideAudit: Merge Upstream Changes (Showing the base in conflicts)")
    assert state["text"].startswith(with_base)
    desk.settings("OverrideAudit", conflict_style="zdiff3")
    assert play(desk, UNDO, MERGE)["text"].startswith(with_base)
    assert desk.step(**TAKE_MINE)["text"] == MINE
    assert "diff3" in message(desk.command("ferrite_overrides_merge", style="other"))
