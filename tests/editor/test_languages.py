"""What is the same in every language: the editor's own commands, pop-ups, lists and the switches."""

import re
from typing import NamedTuple

import pytest

from ferrite_headless.editor import commands
from support.desk import message


class Sample(NamedTuple):
    files: dict
    """The first defines `weigh`, and the second calls it on its last line."""
    line: int
    arguments: str = "("
    separator: str = ","


SAMPLES = {
    "cfml": Sample(
        {
            "Parcel.cfc": "component {\n/** Weighs <it>. */\nfunction weigh(grams, unit) {}\n}",
            "a.cfm": "<cfscript>\nnew Parcel().weigh(1, 2)",
        },
        3,
    ),
    "coffee": Sample(
        {"p.coffee": "class P\n  # Weighs <it>.\n  weigh: (grams, unit) ->", "a.coffee": "new P().weigh(1, 2)"}, 3
    ),
    "drupal": Sample(
        {"p.module": "<?php\n/** Weighs <it>. */\nfunction weigh($grams, $unit) {}", "a.php": "<?php\nweigh(1, 2)"}, 3
    ),
    "javascript": Sample(
        {
            "p.js": "/** Weighs <it>. */\nexport function weigh(grams, unit) {}",
            "a.js": "import * as p from './p';\np.weigh(1, 2)",
        },
        2,
    ),
    "robot": Sample(
        {
            "p.resource": "*** Keywords ***\nweigh\n  [Documentation]  Weighs <it>.\n  [Arguments]  ${grams}  ${unit}"
            "\n  RETURN",
            "a.robot": "*** Settings ***\nResource  p.resource\n*** Tasks ***\nT\n  weigh  1  2",
        },
        2,
        arguments="  ",
        separator="  ",
    ),
}
in_each = pytest.mark.parametrize("name", SAMPLES)


def at_call(desk, name):
    """Returns the defining file and the calling one."""
    desk.files(SAMPLES[name].files)
    home, user = SAMPLES[name].files
    desk.at(user, "we‸igh")
    return home, user


def current_parameter(state):
    return state["popup"] and re.findall(r'class="current">\$?(\w+)', state["popup"])


@in_each
def test_a_hover_describes_and_links_to_the_definition(desk, name):
    home, _ = at_call(desk, name)
    popup = desk.step(hover="we‸igh")["popup"]
    assert "grams" in popup and "Weighs &lt;it&gt;." in popup
    assert desk.place(desk.step(click=home)).startswith(f"{home}:{SAMPLES[name].line}:")


@in_each
def test_symbols_lead_to_the_definition(desk, name):
    home, _ = at_call(desk, name)
    rows = desk.command("ferrite_symbols")["panel"]
    (row,) = [index for index, text in enumerate(rows) if "weigh" in text]
    assert desk.place(desk.step(pick=row)).startswith(f"{home}:{SAMPLES[name].line}:")


@in_each
def test_references_see_unsaved_text(desk, name):
    home, user = at_call(desk, name)
    desk.step(select=["2‸"])
    desk.view.run_command("append", {"characters": "\n" + SAMPLES[name].files[user].rpartition("\n")[2]})
    desk.at(home, "we‸igh")
    assert [row.partition(":")[0] for row in desk.command("goto_reference")["panel"]] == [user, user]


@pytest.mark.parametrize("name", sorted(set(SAMPLES) - {"javascript"}))
def test_the_signature_follows_the_typing_and_the_caret(desk, name):
    sample = SAMPLES[name]
    _, user = at_call(desk, name)
    desk.step(select=["«" + sample.files[user].rpartition("weigh")[2] + "»"])
    assert current_parameter(desk.step(type=sample.arguments)) == ["grams"]
    assert current_parameter(desk.step(type="7")) == ["grams"]
    assert current_parameter(desk.step(type=sample.separator)) == ["unit"]
    assert current_parameter(desk.step(select=["‸7"])) == ["grams"]
    assert desk.step(select=["‸weigh"])["popup"] is None


@pytest.mark.parametrize("command", ["goto_definition", "goto_reference"])
def test_with_no_answer_the_editors_own_command_runs(desk, command):
    desk.files({"a.js": "const a = 1; f('key');\nthing.other();", "a.txt": "word"})
    desk.at("a.js", "k‸ey")
    assert "Unable to find key" in message(desk.command(command))
    desk.at("a.js", "ot‸her")
    assert "could not tell, because the owner of other is not known" in message(desk.command(command))
    desk.at("a.txt", "wo‸rd")
    assert "Unable to find word" in message(desk.command(command))


def test_a_symbol_that_is_named_is_the_editors_to_find(desk):
    at_call(desk, "javascript")
    assert "Unable to find other" in message(desk.command("goto_definition", symbol="other"))


@in_each
def test_a_view_that_lsp_serves_is_left_alone(desk, name):
    at_call(desk, name)
    desk.view.settings().set("lsp_active", True)
    assert "Unable to find weigh" in message(desk.command("goto_definition"))
    assert "Unable to find weigh" in message(desk.command("goto_reference"))
    assert desk.step(hover="we‸igh")["popup"] is None
    assert "grams" in desk.command("ferrite_describe")["popup"]
    desk.step(select=["1‸"])
    assert desk.step(type=SAMPLES[name].separator)["popup"] is None


def test_each_service_can_be_switched_off(desk):
    at_call(desk, "robot")
    services = ["describe", "signature", "rename", "problems", "symbols"]
    assert all(is_enabled(desk, it) for it in services)
    desk.settings("Ferrite", disabled_language_services=["goto_definition", "goto_reference", *services])
    desk.restart()
    desk.at("a.robot", "we‸igh")
    assert not any(is_enabled(desk, it) for it in services)
    assert "Unable to find weigh" in message(desk.command("goto_definition"))
    assert "Unable to find weigh" in message(desk.command("goto_reference"))
    assert desk.step(hover="we‸igh")["popup"] is None
    assert desk.place(desk.command("jump_to_keyword")).startswith("p.resource:2")


def is_enabled(desk, service):
    return commands.offer(desk.app.frame, f"ferrite_{service}", {}).is_enabled


def test_a_list_is_kept_in_a_tab_and_stepped_through(desk):
    at_call(desk, "javascript")
    desk.files({"b.js": "import { weigh } from './p';\n\né = weigh();\nweigh();"})
    desk.command("goto_reference")
    text = desk.command("ferrite_keep_list")["text"]
    assert text.startswith(f"Uses of weigh\n\n{desk.root / 'b.js'}:\n     3:5: é = weigh();\n")
    assert [desk.place(desk.command("next_result")) for _ in range(3)] == ["b.js:3:5", "b.js:4:1", "a.js:2:3"]
    assert desk.place(desk.command("prev_result")) == "b.js:4:1"


def test_a_rename_that_cannot_change_one_file_changes_none(desk):
    home, user = at_call(desk, "robot")
    desk.files({"b.robot": SAMPLES["robot"].files[user]})
    desk.at("b.robot")
    desk.view.set_read_only(True)
    desk.at(user, "we‸igh")
    assert "b.robot is read-only" in message(desk.command("ferrite_rename", name="Measure"))
    views = desk.view.window().views()
    assert (len(views), any(view.is_dirty() for view in views)) == (2, False)

    views[0].set_read_only(False)
    views[1].set_read_only(False)
    assert "renamed in 3 places in 3 files" in message(desk.command("ferrite_rename", name="Measure"))
    assert "\nMeasure\n" in desk.at(home)["text"]
    assert "\nweigh\n" in (desk.root / home).read_text()


def test_problems_say_when_there_are_none(desk):
    at_call(desk, "robot")
    assert "no problems were found" in message(desk.command("ferrite_problems"))
