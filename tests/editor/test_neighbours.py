"""Ferrite beside the packages that it replaces, as they come and go. The originals here are stand-ins."""

import json
from pathlib import Path

import pytest

from ferrite.features import FEATURES
from support import neighbours
from support.packages import STATUS

RESOURCES = Path(__file__).parents[2] / "sublime_package"
PLAIN_TEXT = "Packages/Text/Plain text.tmLanguage"
SYNTAXES = {
    "cfml": ("CFML", "embedding.cfml", "cfm, cfc"),
    "plain-tasks": ("PlainTasks", "text.todo", "todo"),
    "rester": ("http", "source.http", "http"),
    "robot": ("Robot", "source.robot", "robot"),
}
COMMANDS = {
    "cfml": "cfml_format",
    "coffee-complete": "coffee_goto_definition",
    "coverage": "phpcoverage_update",
    "ctags": "navigate_to_definition",
    "drupal": "drupal",
    "file-manager": "fm_create",
    "goto-usage": "goto_usage",
    "indentx": "basic_indent",
    "insert-date": "insert_date",
    "open-include": "open_include",
    "open-url": "open_url",
    "override-audit": "override_audit_package_report",
    "plain-tasks": "plain_tasks_new",
    "rester": "rester_http_request",
    "robot": "jump_to_keyword",
}
# What the originals bind in every file, and another of Ferrite's features binds too.
SHARED_KEYS = {
    "coffee-complete": ["ctrl+alt+d"],
    "goto-usage": ["ctrl+alt+o"],
    "insert-date": ["f5"],
    "open-include": ["ctrl+alt+o"],
    "rester": ["ctrl+shift+r"],
    "robot": ["ctrl+alt+a", "ctrl+alt+r"],
}
BY_NAME = {feature.name: feature for feature in FEATURES}


def archive_of(name):
    return f"Installed Packages/{BY_NAME[name].original}.sublime-package"


def stand_in(name):
    command = COMMANDS[name]
    declaration = f"class {command.title().replace('_', '')}Command(sublime_plugin.TextCommand):"
    files = {
        "main.py": f"import sublime_plugin\n{declaration}\n    def run(self, edit): pass",
        "Default.sublime-commands": json.dumps([{"caption": "Theirs", "command": command}]),
        "Default.sublime-keymap": json.dumps([{"keys": [it], "command": command} for it in SHARED_KEYS.get(name, [])]),
    }
    for path in (RESOURCES / name).glob("*.sublime-settings"):
        files[path.name.replace(" (Ferrite)", "")] = '{"theirs": true}'
    if name in ("cfml", "coffee-complete", "robot"):
        click = {"button": "button1", "modifiers": ["ctrl", "alt"], "command": command}
        files["Default.sublime-mousemap"] = json.dumps([click])
    if name in SYNTAXES:
        stem, scope, endings = SYNTAXES[name]
        files[f"{stem}.sublime-syntax"] = f"scope: {scope}\nfile_extensions: [{endings}]\ncontexts:\n  main: []\n"
    return {archive_of(name): {"zip": files}}


def syntax_of(view):
    return view.settings().get("syntax")


def observe(desk, names):
    return {
        f"{name}: {subject}": value
        for name in names
        for subject, value in neighbours.observe(desk.player, desk.app, desk.root, BY_NAME[name].original).items()
    }


# In groups too, since a feature that shares a key with an original can take it only while it is on.
@pytest.mark.parametrize(
    "names",
    [list(BY_NAME), ["cfml", "goto-usage", "insert-date", "rester"], ["coffee-complete", "open-include"], ["robot"]],
    ids=" ".join,
)
def test_an_original_sees_the_same_editor_with_ferrite_as_without(desk, names):
    for name in names:
        desk.data_files(stand_in(name))
    desk.packages = {}
    alone = observe(desk, names)
    desk.restart()
    desk.packages = None
    assert neighbours.differences(alone, observe(desk, names)) == []
    bound = {subject.partition(": ")[2].partition(" in ")[0] for subject in alone}
    assert bound >= {key for name in names for key in SHARED_KEYS.get(name, [])}


def test_an_original_that_reads_its_settings_as_it_loads_gets_its_own(desk):
    source = "import sublime\ndef plugin_loaded():\n"
    source += "    sublime.message_dialog(str(sublime.load_settings('CTags.sublime-settings').to_dict()))"
    desk.data_files({archive_of("ctags"): {"zip": {"a.py": source, "CTags.sublime-settings": '{"tag_file": "t"}'}}})
    assert desk.step(wait=0)["dialogs"] == ["{'tag_file': 't'}"]


@pytest.mark.parametrize("name", SYNTAXES)
def test_open_tabs_go_to_an_original_that_is_installed_and_come_back_when_it_is_removed(desk, name):
    file, feature = f"a.{SYNTAXES[name][2].partition(',')[0]}", BY_NAME[name]
    desk.files({file: "a", "b.txt": ""})
    desk.at(file)
    view, before = desk.view, set(desk.app.packages.resources)
    desk.data_files(stand_in(name))
    desk.at("b.txt")
    assert syntax_of(view).startswith(feature.originals_resources)
    desk.step(write=str(desk.data / archive_of(name)), text=None)
    desk.at(file)
    assert syntax_of(view) == f"Packages/Ferrite/{name}/{feature.syntax}"
    # OverrideAudit writes its status a second after the start.
    assert set(desk.app.packages.resources) - {STATUS} == before - {STATUS}


@pytest.mark.parametrize("left_with", [PLAIN_TEXT, "Packages/CFML/syntaxes/CFML.sublime-syntax"])
def test_tabs_come_back_when_the_original_went_while_the_editor_was_closed(desk, left_with):
    desk.data_files(stand_in("cfml"))
    desk.files({"a.cfc": "component {}", "b.txt": "", "c.todo": ""})
    for file, syntax in (("a.cfc", left_with), ("c.todo", PLAIN_TEXT), ("b.txt", PLAIN_TEXT)):
        desk.at(file)
        desk.view.settings().set("syntax", syntax)
    (desk.data / archive_of("cfml")).unlink()
    desk.step(restart=True)
    # PlainTasks has been on all along, so that Plain Text is the user's choice.
    wanted = ["Packages/Ferrite/cfml/CFML.sublime-syntax", PLAIN_TEXT, PLAIN_TEXT]
    assert [syntax_of(tab.view) for tab in desk.app.frame.tabs] == wanted


def test_a_tab_of_a_workspace_that_opens_later_gets_its_syntax_when_it_is_looked_at(desk):
    desk.command("new_file")
    desk.view.settings().set("syntax", "Packages/Robot Framework Assistant/Robot.tmLanguage")
    desk.command("new_file")
    desk.step(focus=0)
    assert desk.view.syntax().scope == "source.robot"


def test_an_original_keeps_its_place_while_package_control_upgrades_it(desk):
    desk.data_files(stand_in("indentx"))
    desk.settings("Package Control", in_process_packages=["IndentX"])
    desk.settings("Preferences", ignored_packages=["IndentX"])
    assert "json_to_yaml" not in desk.step(list="commands")["commands"]


def test_a_release_unpacked_over_withdrawn_files_wins_over_them(desk):
    syntax = desk.install() / "rester/HTTP.sublime-syntax"
    newer = syntax.read_text("utf-8") + "# newer\n"
    desk.data_files(stand_in("rester"))
    desk.step(wait=0)
    assert not syntax.exists()
    syntax.write_text(newer, "utf-8")
    (desk.data / archive_of("rester")).unlink()
    desk.step(restart=True)
    assert (syntax.read_text("utf-8"), list(syntax.parent.glob("*.off"))) == (newer, [])
