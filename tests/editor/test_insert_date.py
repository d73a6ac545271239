import random
import re
import sys
from datetime import datetime, timedelta, timezone

import pytest

from ferrite import _core
from support.desk import message


@pytest.fixture
def note(desk):
    desk.files({"n.txt": ""})
    desk.at("n.txt")
    return desk


@pytest.mark.skipif(
    sys.platform != "linux" or sys.version_info < (3, 9), reason="it needs glibc's strftime and zoneinfo"
)
def test_formats_zones_and_instants_agree_with_python():
    import zoneinfo

    chance = random.Random(1)
    # Zones whose history no recent release of the database has changed.
    names = "UTC Europe/Berlin America/St_Johns Asia/Kathmandu Australia/Lord_Howe America/New_York Etc/GMT+5"
    zones = names.split()

    def directive():
        flags, width = (
            "".join(chance.choices("_-0^#", k=chance.choice([0, 0, 1, 2]))),
            chance.choice(["", "", "1", "7", "30"]),
        )
        known = (
            "%"
            + flags
            + width
            + chance.choice([*"aAbBcCdDeFgGhHIjklmMnpPrRStTuUVwWxXyY", "Ey", "Od", "Ec", "EY", "OH"])
        )
        return chance.choice([known] * 6 + ["%f", "%z", "%Z", "%%", "%%f", "%Q", "%q", "%v", "%Ea", "%OY", "é日😀 "])

    for _ in range(5000):
        microseconds, zone = chance.randrange(4 * 10**14, 17 * 10**14), chance.choice(zones)
        pattern = "|".join(directive() for _ in range(3))
        moment = (datetime(1970, 1, 1, tzinfo=timezone.utc) + timedelta(microseconds=microseconds)).astimezone(
            zoneinfo.ZoneInfo(zone)
        )
        for ours, theirs in ((pattern, moment.strftime(pattern)), ("iso", moment.isoformat(timespec="seconds"))):
            assert (
                _core.format_date(
                    {"format": ours, "tz_out": zone, "locale": "C"},
                    {"microseconds": microseconds, "zone": "Asia/Tokyo"},
                )
                == theirs
            ), ours


def test_the_insertion_is_synchronous_so_that_macros_work(note):
    steps = [
        ["insert_snippet", {"contents": "$1 and $2."}],
        ["insert_date", {"format": "a%%"}],
        ["next_field"],
        ["insert_date", {"format": "\tb"}],
    ]
    note.settings("Preferences", translate_tabs_to_spaces=True)
    assert note.command("chain", commands=steps)["text"] == "a% and  b."


@pytest.mark.parametrize(
    "arguments, said",
    [
        ({"shift": {"dayz": 1}}, "dayz"),
        ({"shift": {"weeks": 1e9}}, "weeks"),
        ({"shift": {"days": "one"}}, "days"),
        ({"shift": 3}, "shift"),
        ({"locale": "xx_YY"}, "xx_YY"),
        ({"when": "someday"}, "someday"),
        ({"format": 5}, "format"),
    ],
)
def test_a_bad_argument_is_named_and_inserts_nothing(note, arguments, said):
    state = note.command("insert_date", **arguments)
    assert said in message(state)
    assert state["text"] == ""


def test_the_prompt_previews_what_is_typed_and_an_empty_answer_ends_it(note):
    note.command("insert_date_prompt", format="x", tz_in="Asia/Tokyo")
    assert note.step(type="<%Z>")["status"] == ["<JST>"]
    state = note.step(input=" ")
    assert (state["text"], state["panel"], state["status"]) == ("", [], [])


def test_a_given_zone_is_not_asked_for_and_overrides_the_entries(note):
    note.command("insert_date_prompt", tz_out="asia/tokyo")
    assert note.step(input="%Z")["text"] == "JST"
    note.settings("insert_date", prompt_config=[{"name": "Same", "format": f"{n}%Z", "tz_out": "UTC"} for n in "ab"])
    assert note.command("insert_date_panel", tz_out="EST")["panel"] == ["Same | aEST", "Same | bEST"]
    assert note.step(pick=0)["text"] == "JSTaEST"


def test_any_date_can_be_inserted(note):
    note.settings("insert_date", format="%A %F", locale="fr-FR")
    note.step(palette="InsertDate: Any Date…")
    assert note.step(input="2024-03-01")["text"] == "vendredi 2024-03-01"


def test_the_zone_list_shows_times_and_starts_at_the_current_zone(note):
    note.settings("insert_date", tz_in="asia/tokyo")
    rows = note.step(palette="InsertDate: Select Timezone")["panel"]
    assert re.fullmatch(r"Asia/Tokyo \| \S+ \d\d:\d\d  \+09:00", rows[note.app.frame.quick_panel.index])


@pytest.mark.parametrize(
    "steps",
    [
        [{"keys": ["f5"]}, {"pick": -1}],
        [{"keys": ["alt+f5"]}, {"input": "%Y"}, {"pick": 0}],
        [{"keys": ["alt+f5"]}, {"keys": ["escape"]}],
    ],
)
def test_saving_on_focus_loss_is_off_only_while_a_panel_is_open(note, steps):
    note.settings("Preferences", save_on_focus_lost=True)
    seen = [note.step(**step) and note.view.settings().get("save_on_focus_lost") for step in steps]
    assert seen == [False] * (len(steps) - 1) + [True]
    note.settings("Preferences")
    assert note.view.settings().get("save_on_focus_lost") is False


def test_the_palettes_files_exist(note):
    assert "%Y" in note.step(palette="InsertDate: Open README")["text"]
    assert "prompt_config" in note.step(palette="Preferences: InsertDate Settings - Default")["text"]
    assert "f5" in note.step(palette="Preferences: InsertDate Keybindings - Default")["text"]


@pytest.mark.parametrize(
    "translates, expected", [(True, "ax  y   z\nw   !x  y   z\nw   "), (False, "ax\ty\tz\nw\t!x\ty\tz\nw\t")]
)
def test_tabs_in_a_format_follow_the_view_at_every_caret(desk, translates, expected):
    desk.files({"n.txt": "a!"})
    desk.at("n.txt", "a‸", "!‸")
    desk.view.settings().update({"translate_tabs_to_spaces": translates, "tab_size": 4})
    text = desk.command("insert_date", format="x%ty\tz\nw\t")["text"]
    assert text == expected
    assert [it.b for it in desk.view.sel()] == [text.index("!"), len(text)]


@pytest.mark.parametrize(
    "setting, shape", [("iso", r"[-\d]+T[:\d]+-05:00"), ("iso: ", r"[-\d]+ [:\d]+-05:00"), ("unix", r"\d+")]
)
def test_default_in_an_entry_stands_for_a_special_format_too(note, setting, shape):
    note.settings("insert_date", format=setting)
    rows = [row.partition(" | ")[2] for row in note.keys("f5")["panel"]]
    assert len(rows) == 16
    assert [row for row in rows if "iso" in row or "unix" in row] == []
    assert re.fullmatch(shape + r" EST \(UTC-0500\)", note.step(pick="EST+")["text"])


def test_the_status_names_the_zone_rules_and_the_locale(note, tmp_path, monkeypatch):
    def status():
        return " ".join(note.step(palette="Ferrite: Status")["text"].split())

    (tmp_path / "+VERSION").write_text("2001a\n")
    monkeypatch.setenv("TZDIR", str(tmp_path))
    note.settings("insert_date", locale="en_DE")
    assert re.search(r"insert-date zone rules: 20\d\d[a-z], built in \(preferred to 2001a, in ", status())
    assert 'insert-date locale: en_US, with dates as in de_DE (the "locale" setting)' in status()
    (tmp_path / "+VERSION").write_text("2999a\n")
    note.settings("insert_date", locale="xx")
    assert "zone rules: 2999a, in " in status()
    assert 'unknown locale "xx"' in status()


@pytest.mark.skipif(sys.platform != "linux", reason="the other systems have regional settings")
def test_the_default_locale_follows_the_region(note, monkeypatch):
    for name, value in {"LC_ALL": "", "LC_TIME": "", "LANG": "en_DE.UTF-8"}.items():
        monkeypatch.setenv(name, value)
    assert note.command("insert_date", format="%x %B", when="2024-03-01")["text"] == "01.03.2024 March"
