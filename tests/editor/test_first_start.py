"""The welcome sheet, and the switch for AltGr and option."""

import json
import re
import sys

import pytest

from ferrite.features import FEATURES
from ferrite_headless.editor import keymap, minihtml

TITLE = "Welcome to Ferrite"


def words(state):
    return " ".join(re.sub(r"<[^>]*>", "", re.sub(r"</(div|h2|p)>", " | ", state["page"])).split())


def click(desk, feature, text):
    links = [it for it in minihtml.links(desk.step(wait=0)["page"]) if it.text == text]
    return desk.step(click=text, nth=next(nth for nth, it in enumerate(links) if f'"{feature}"' in it.href))


def saved(desk, name="Ferrite"):
    return json.loads((desk.data / f"Packages/User/{name}.sublime-settings").read_text())


def test_the_first_start_says_what_is_on_what_stands_down_and_which_keys_are_hidden(desk):
    desk.data_files({"Packages/IndentX/plugin.py": ""})
    desk.settings("Ferrite", disabled_features=["drupal"])
    text = words(desk.step(wait=0))
    assert [it.original for it in FEATURES if it.original not in text] == []
    assert "Standing down | IndentX: the original is installed" in text
    assert "Switched off | Drupal Project Autocomplete: off" in text
    assert "hides ctrl+t (transpose) everywhere" in text
    assert "hides ctrl+shift+right click (drag select: columns, additive) where the feature applies" in text


def test_the_sheet_comes_once_and_on_request(desk):
    assert desk.step(wait=0)["name"] == TITLE
    desk.settings("Ferrite", disabled_features=["drupal"])
    assert desk.step(restart=True)["page"] is None
    desk.step(palette="Ferrite: Welcome")
    assert desk.step(palette="Ferrite: Welcome")["tabs"] == [TITLE]


def test_installed_into_a_running_editor_it_gets_a_tab_that_stays(desk):
    desk.packages = {}
    desk.files({"a.txt": ""})
    desk.at("a.txt")
    desk.install()
    assert desk.step(wait=0)["name"] == TITLE
    assert desk.at("a.txt")["tabs"] == ["a.txt", TITLE]


def test_links_switch_a_feature_and_its_keys_and_the_sheet_follows(desk):
    assert "ctrl+t" not in words(click(desk, "ctags", "switch its keys off"))
    assert "Switched off | Goto Usage: off" in words(click(desk, "goto-usage", "switch off"))
    assert saved(desk) == {"disabled_keys": ["ctags"], "disabled_features": ["goto-usage"]}
    assert "goto_usage" not in desk.step(list="commands")["commands"]
    assert "Switched off" not in words(click(desk, "goto-usage", "switch on"))


def test_a_link_disables_an_original_after_a_question(desk):
    desk.data_files({"Packages/IndentX/plugin.py": ""})
    assert "Standing down" in words(desk.step(click="disable that", answer=False))
    assert "Standing down" not in words(desk.step(click="disable that"))
    assert saved(desk, "Preferences") == {"ignored_packages": ["Vintage", "IndentX"]}


def test_one_link_frees_altgr(desk):
    def is_bound(key):
        return bool(keymap.live_bindings(desk.app.frame, [key]))

    assert "ctrl+alt+v" in words(desk.step(wait=0))
    assert "left to your keyboard" in words(desk.step(click="Free these keys"))
    assert (saved(desk), is_bound("ctrl+alt+v"), is_bound("f5")) == ({"free_character_keys": True}, False, True)
    desk.step(click="Give them back")
    assert is_bound("ctrl+alt+v")


@pytest.mark.parametrize(
    "platform, title, types",
    [
        ("windows", "Windows", r"(ctrl|alt|shift)\+"),
        ("linux", "Linux", r"(ctrl|alt|shift)\+"),
        ("osx", "OSX", r"(alt|shift)\+"),
    ],
)
def test_the_setting_frees_every_key_that_types_a_character_and_no_other(desk, platform, title, types):
    desk.settings("Ferrite", free_character_keys=True)
    desk.step(wait=0)
    desk.app.platform = platform
    keys, packages = sys.modules["Ferrite.ferrite.keys"], desk.app.packages
    paths = packages.named("Default.sublime-keymap", f"Default ({title}).sublime-keymap")
    freed = 0
    for binding in (it for path in paths if path.startswith("Packages/Ferrite/") for it in packages.value(path)):
        first = binding["keys"][0]
        is_character = len(re.sub(types, "", first)) == 1 and "alt" in first and ("ctrl" in first or platform == "osx")
        named = [it["operand"] for it in binding["context"] if it["key"] == "ferrite_key"]
        assert named in ([], [first])
        assert (bool(named) and not keys.is_ours(first, [])) == is_character, binding
        freed += is_character
    assert freed > 5


def test_ctags_takes_the_right_click_only_while_there_is_a_jump_to_undo(desk):
    desk.files({"a.c": "area();\nmore();", "b.c": "int area;", ".tags": 'area\tb.c\t/^int area;$/;"\tv\n'})
    desk.at("a.c")
    assert desk.place(desk.step(mouse="ctrl+shift+button2", at="mo‸re")) == "a.c:2:3"
    assert desk.place(desk.step(mouse="ctrl+shift+button1", at="ar‸ea")) == "b.c:1:5"
    assert desk.place(desk.step(mouse="ctrl+shift+button2")) == "a.c:1:3"
