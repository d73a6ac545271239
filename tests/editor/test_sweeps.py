"""Every command that a key or the palette offers, under Repeat and Undo and in a split view; and every menu entry.

The commands come from the package's own files, so a new one is swept without being listed here.
"""

import re
import sys

import pytest

from ferrite_headless.editor import commands
from support.packages import install

LIST = "Home:\n ✔ done @done(20-01-01 10:00)\n ☐ b @due(+1) t\n ☐ a **b** @started\n ☐ last\n"
CFC = "component {\nfunction f(a){return 1+2;}\nfunction g(){f(1);}\n}\n"
SUITE = "*** Settings ***\nResource    \n*** Tasks ***\nT\n    Sign In\n*** Keywords ***\nSign In\n    Sign In\n"
COVERED = '<line num="1" type="stmt" count="1"/><line num="2" type="stmt" count="0"/>'
FILES = {
    "a.todo": LIST,
    "A.cfc": CFC,
    "B.cfc": "component {}",
    "a.cfm": "<cfif a><cfoutput>a</cfoutput></cfif>\n",
    "a.json": '{"b":[1,2],\n"a":{}}\n',
    "a.txt": "see b.txt now\nsecond line\n",
    "b.txt": "b\n",
    "dates.txt": "from 2024-03-01 to 5 May 2025\n",
    "a.robot": SUITE,
    "k.resource": "",
    "a.coffee": "class Lamp\nnew Lamp\n",
    "a.js": "function area() {}\narea();\n",
    ".tags": 'area\ta.js\t/^function area() {}$/;"\tf\n',
    "a.php": "<?php a();\nb();\n",
    "build/logs/clover.xml": f'<coverage><project><file name="a.php">{COVERED}</file></project></coverage>',
}
# For each feature: a file, the caret for the command, and the caret for Repeat.
PLACES = {
    "cfml": [("A.cfc", "{‸return", "‸f(1)"), ("a.cfm", "<cfi‸f a", "‸a</")],
    "coffee-complete": [("a.coffee", "new La‸mp", "‸class")],
    "coverage": [("a.php", "‸a()", "‸b()")],
    "ctags": [("a.js", "\nar‸ea", "‸function")],
    "goto-usage": [("a.js", "ar‸ea", "\n‸area")],
    "indentx": [("a.json", '‸"b"', '"a":«{}»')],
    "insert-date": [("a.txt", "«now»", "line‸"), ("dates.txt", "03-‸01", "20‸25")],
    "open-include": [("a.txt", "b.t‸xt", "line‸")],
    "open-url": [("a.txt", "b.t‸xt", "line‸")],
    "plain-tasks": [("a.todo", "@due(+1‸", "la‸st"), ("a.todo", ") t‸", "la‸st")],
    "rester": [("a.http", "‸POST", "‸POST")],
    "robot": [("a.robot", "Sig‸n In", "‸Tasks"), ("a.robot", "Resource    ‸", "‸Tasks")],
}
# These change settings, tools or the list of jumps, so a second run is not like the first.
LEFT_OUT = re.compile(
    r".*(edit_settings|open_file$|color_scheme|coverage_toggle|timezone|rebuild|scan|jump_prev|run_test|log_file|resend"
    r"|run_requests|request_history)"
)
SEEN = ["name", "text", "line", "column", "folded", "regions", "panel", "popup", "phantoms", "output", "launched"]


@pytest.fixture
def project(desk, server):
    form = "Content-Type: application/x-www-form-urlencoded\n\na=b c\nd=e"
    desk.files({**FILES, "a.http": f"POST http://{server.address}/a\n{form}"})
    return desk


def calls_of(desk, feature):
    paths = desk.app.packages.named(
        "Default.sublime-commands", "Default.sublime-keymap", "Default (Linux).sublime-keymap"
    )
    entries = [
        it for path in paths if path.startswith(f"Packages/Ferrite/{feature}/") for it in desk.app.packages.value(path)
    ]
    calls = {str(call): call for it in entries for call in [(it["command"], it.get("args"))]}
    return [call for call in calls.values() if not LEFT_OUT.match(call[0])] + [("auto_form_encode", None)] * (
        feature == "rester"
    )


def close_all(desk):
    desk.app.frame.close_quick_panel(-1)
    desk.app.frame.window.run_command("hide_panel")
    for sheet in list(desk.app.frame.sheets):
        desk.app.frame.close(sheet)


def run(desk, name, args):
    """With the first answer to each question. Returns the first panel too."""
    state = first = desk.step(command=name, args=args)
    for _ in range(3):
        if state["panel"]:
            state = desk.step(pick=0)
        elif state["input"] is not None:
            state = desk.step(input=state["input"] + "2020-02-02")
    return {**state, "panel": first["panel"]}


def without_times(value):
    return re.sub(r"\d+(?=[:.]\d| ms| s)|(?<=:)\d+|\d{9,}|[AP]M", "0", str(value))


def text_of(view):
    return without_times(view._tab.buffer.text)


def check_repeat_and_undo(desk, view, call, original, elsewhere):
    """Repeat does nothing, or just what the command would do there. One Undo takes each back."""
    changed, steps = text_of(view), view._tab.document.steps
    desk.step(focus=desk.app.frame.sheets.index(view._tab))
    plain = re.sub("[‸«»]", "", elsewhere)
    marked = [elsewhere if plain in view._tab.buffer.text else "‸"]
    desk.step(select=marked)
    count = len(steps)
    desk.step(repeat=True)
    repeated = text_of(view)
    if any(step.changes for step in steps[count:]):
        desk.step(undo=True)
        assert text_of(view) == changed, call
        desk.step(select=marked)
        run(desk, *call)
        assert text_of(view) == repeated, call
        desk.step(undo=True)
    assert desk.step(undo=True)["text"] == original, call


# Which commands change each sample is fixed here, or a sweep that reached none would pass.
@pytest.mark.parametrize(
    "feature, in_background, least_changes",
    [
        *((name, False, 0) for name in ("coffee-complete", "coverage", "ctags", "goto-usage", "open-include")),
        ("cfml", False, 15),
        ("indentx", False, 6),
        ("indentx", True, 6),
        ("insert-date", False, 25),
        ("open-url", False, 1),
        ("plain-tasks", False, 20),
        ("plain-tasks", True, 20),
        ("rester", False, 1),
        ("robot", False, 2),
    ],
)
def test_each_command_survives_repeat_and_undo_and_does_the_same_in_a_clone(
    project, feature, in_background, least_changes
):
    desk, changes = project, 0
    desk.step(wait=0)
    if in_background:
        sys.modules["Ferrite.ferrite.editor.jobs"]._QUICK_SIZE = 0
    for (file, caret, elsewhere), call in [
        (place, call) for place in PLACES[feature] for call in calls_of(desk, feature)
    ]:
        outcomes = []
        for in_clone in (False, True)[: 2 - in_background]:
            close_all(desk)
            desk.app.clipboard = str(desk.root / "b.txt")
            original = desk.at(file)["text"]
            if in_clone:
                desk.step(split=True)
            desk.step(select=[caret])
            if not commands.offer(desk.app.frame, *call).is_enabled:
                break
            view, state = desk.view, run(desk, *call)
            outcomes.append({key: without_times(state[key]) for key in SEEN})
            if state["name"] == file:
                assert desk.view == view, call
            elif state["file"] is None:
                assert desk.step(repeat=True)["text"] == state["text"], call
            if not in_clone and view._tab.buffer.text != original:
                changes += 1
                check_repeat_and_undo(desk, view, call, original, elsewhere)
        assert outcomes[1:] in ([], outcomes[:1]), call
    assert changes >= least_changes


def test_a_macro_runs_the_commands_and_not_their_old_edits(project):
    project.at("A.cfc", "{‸return")
    project.step(macro="record")
    project.step(palette="CFML: Format CFScript")
    project.step(macro="stop")
    project.files({"C.cfc": "component {\nfunction other(){return 3*4;}\n}\n"})
    project.at("C.cfc")
    assert " ".join(project.step(macro="play")["text"].split()) == "component { function other() { return 3 * 4; } }"


@pytest.mark.parametrize(
    "file, marked, typed",
    [("a.todo", "last‸", "\n ☐ x"), ("a.robot", "    Sign In‸", "    too many"), ("a.http", "d=e‸", "\n###\nGET /b")],
)
def test_marks_follow_an_edit_in_every_view(project, file, marked, typed):
    def marks(tab):
        return str([[it.html for it in tab.phantoms_in_order()], tab.annotations, tab.status])

    project.at(file, marked)
    before = marks(project.app.frame.active)
    project.step(split=True)
    project.step(type=typed)
    first, clone = map(marks, project.app.frame.tabs)
    assert first == clone != before


def test_a_clone_of_a_task_list_has_its_keys_completions_and_hovers(project):
    project.at("a.todo", ") t‸")
    project.step(split=True)
    project.step(close=0)
    assert "@today" in project.keys("tab")["text"]
    project.step(select=["@‸today"])
    assert "started => started" in project.step(complete=True)["completions"]
    project.step(hover="‸☐ last")
    assert "✔ last" in project.step(click="Toggle complete")["text"]


def test_pop_ups_and_phantoms_are_minihtml_and_their_links_work(project, server):
    desk = project
    for file, marked in [("A.cfc", "‸f(1)"), ("a.coffee", "new La‸mp"), ("a.robot", "Sig‸n In"), ("a.todo", "‸✔")]:
        desk.at(file)
        assert desk.step(hover=marked)["popup"], file
    desk.at("a.todo", "last‸")
    desk.step(palette="Tasks: Show date picker")
    picked = desk.step(click="15")["text"]
    assert re.search(r"last.*\d\d-15", picked)
    assert desk.step(repeat=True)["text"] == picked
    desk.at("a.http")
    desk.step(click="Send Request")
    assert len(server.requests) == 1


def test_an_entry_of_the_texts_menu_is_about_what_was_clicked(project):
    project.at("a.todo", "‸Home")
    assert "last @due()" in project.step(context_menu="Tasks: Add due date tag", at="la‸st")["text"]


@pytest.mark.parametrize("kind", ["menu", "context_menu", "tab_menu", "side_bar_menu"])
def test_every_menu_entry_runs(project, kind):
    """Each is run once, in the first place where it is enabled, and its questions are declined."""
    desk, done, disabled = project, set(), set()
    install(desk, "P", {"a.py": "1\n", "b.py": ""}, {"a.py": "2\n"})
    desk.settings("FileManager", terminals=[{"name": "None", "cmd": [sys.executable, "-c", ""]}])
    desk.step(wait=0)
    override = str(desk.data / "Packages/P/a.py")
    places = [[{"open": name}] for name in ("a.php", "A.cfc", "a.todo", "a.robot", override)]
    places += [[{"command": "override_audit_override_report"}, {"select": ["a.p‸y"]}]]
    for steps in places:
        more = {"paths": [steps[0].get("open", ".")]} if kind == "side_bar_menu" else {}
        while True:
            close_all(desk)
            for step in steps:
                desk.step(**step)
            listed = desk.step(**{kind: None}, **more)["menu"]
            disabled.update(it[: -len(" (disabled)")] for it in listed if it.endswith(" (disabled)"))
            left = [it for it in listed if it not in done and not it.endswith(("(disabled)", "Self Check"))]
            if not left:
                break
            done.add(left[0])
            desk.step(**{kind: left[0]}, **more, answer=False)
    assert len(done) >= 10
    assert disabled - done <= {"Tools > OverrideAudit > Override Current Resource"}


def test_every_entry_of_a_tabs_menu_is_told_which_tab_was_clicked(desk):
    desk.step(wait=0)
    packages = desk.app.packages
    entries = [
        it for path in packages.find("Tab Context.sublime-menu") for it in packages.value(path) if "command" in it
    ]
    assert len(entries) > 10
    assert [it for it in entries if (it["args"].get("group"), it["args"].get("index")) != (-1, -1)] == []
