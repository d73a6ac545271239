"""Stepping and rewriting the dates in a buffer. The crate's tests have the layouts."""

import pytest

from support.desk import message


def start(desk, text, *marked):
    desk.files({"n.txt": text})
    desk.settings("insert_date", locale="en_GB")
    desk.at("n.txt", *marked)


def test_a_step_says_how_it_read_the_date_and_is_one_undo_step(desk):
    before = "😀" * 300 + " 03/04/2024, 23:59 or 9:00 and so on"
    start(desk, before, "5‸9", "‸9:00", "so‸")
    state = desk.step(palette="InsertDate: Step Date Up")
    assert state["text"].endswith(" 04/04/2024, 00:00 or 10:00 and so on")
    assert "Thursday 4 April 2024 00:00; 1 selection has no date" in message(state)
    assert desk.step(undo=True)["text"] == before


def test_the_formats_of_the_settings_are_recognised(desk):
    start(desk, "31_12_24", "3‸1")
    desk.settings("insert_date", user_prompt_config=[{"name": "Mine", "format": "%d_%m_%y"}])
    assert desk.command("ferrite_step_date", by=2, unit="weeks")["text"] == "14_01_25"


@pytest.mark.parametrize(
    "command, arguments, said",
    [
        ("ferrite_step_date", {"by": 1.5}, '"by"'),
        ("ferrite_step_date", {"by": 10**12}, '"by"'),
        ("ferrite_step_date", {"unit": "aeons"}, "aeons"),
        ("ferrite_step_date", {"by": 9000, "unit": "years"}, "9999"),
        ("ferrite_rewrite_date", {"format": "iso", "tz_out": "Mars"}, "Mars"),
        ("ferrite_rewrite_date", {"format": 5}, "format"),
    ],
)
def test_a_bad_argument_is_named_and_changes_nothing(desk, command, arguments, said):
    start(desk, "2024-03-01", "‸2024")
    state = desk.command(command, **arguments)
    assert said in message(state)
    assert state["text"] == "2024-03-01"


@pytest.mark.parametrize("caption", ["InsertDate: Step Date Down", "InsertDate: Rewrite Date…"])
def test_without_a_date_there_is_a_message_and_no_panel(desk, caption):
    start(desk, "version 1.2.3", "1.‸2")
    state = desk.step(palette=caption)
    assert "there is no" in message(state)
    assert (state["text"], state["panel"]) == ("version 1.2.3", [])


def test_a_rewrite_can_ask_for_any_format_and_zone_and_be_repeated(desk):
    start(desk, "1700000000 2024-03-01T10:00:00Z", "17‸00")
    desk.step(palette="InsertDate: Rewrite Date…")
    desk.step(pick="Other…")
    assert desk.step(type="%Y!")["status"] == ["2023!"]
    desk.step(input="%F %R %Z")
    desk.step(pick="Asia/Tokyo")
    desk.step(select=["T1‸0"])
    assert desk.step(repeat=True)["text"] == "2023-11-15 07:13 JST 2024-03-01 19:00 JST"


def test_a_date_without_a_zone_is_in_tz_in_and_tabs_follow_the_view(desk):
    start(desk, "2024-03-01 09:00", "‸2024")
    desk.view.settings().update({"translate_tabs_to_spaces": True, "tab_size": 8})
    assert desk.command("ferrite_rewrite_date", format="unix", tz_in="Asia/Tokyo")["text"] == "1709251200"
    assert desk.command("ferrite_rewrite_date", format="%R\t%Z", tz_out="UTC")["text"] == "00:00   UTC"


def test_a_whole_log_is_rewritten_in_the_background(desk):
    line = " " + "=" * 20_000 + "\n"
    start(desk, f"2024-03-01T10:00:00Z{line}" * 3)
    desk.command("select_all")
    assert desk.command("ferrite_rewrite_date", format="unix")["text"] == f"1709287200{line}" * 3
