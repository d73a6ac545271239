import re
import sys

import pytest

from support.desk import message

LIBRARY = '''import pathlib
with (pathlib.Path(__file__).parent / "imports.txt").open("a") as file:
    file.write("x")

def open_door(name, speed="slow"):
    """Swings *it* <open>."""
'''
SUITE = "*** Settings ***\nLibrary    Door.py\nVariables    values.py\n*** Test Cases ***\nT\n    Open Door    ${HEI}\n"


@pytest.fixture
def desk(desk):
    desk.settings("Robot", path_to_python=sys.executable)
    return desk


def offered(desk, path, caret):
    desk.at(path, caret)
    return "\n".join(desk.step(complete=True)["completions"])


def test_installed_libraries_need_no_consent(desk):
    desk.files(
        {"a.robot": "*** Settings ***\nLibrary    String    AS    S\n*** Tasks ***\nT\n    S.Split String\n    Lo"}
    )
    assert "Log Many => Log Many\n...    ${1:*messages}" in offered(desk, "a.robot", "Lo‸")
    assert desk.at("a.robot", "Split‸")["regions"]["ferrite_robot"] == [5, 6]
    state = desk.keys("alt+enter")
    assert (state["name"], desk.view.substr(desk.view.sel()[0]), state["dialogs"]) == ("String.py", "split_string", [])


def test_the_projects_code_runs_only_with_consent_and_once_for_each_change(desk):
    desk.files({"Door.py": {"text": LIBRARY, "age_days": 1}, "values.py": "HEIGHT = 2", "a.robot": SUITE})
    assert "Open Door" not in offered(desk, "a.robot", "Open Do‸")
    assert "Create Database" in message(desk.step(save=True))
    assert "That runs their code" in message(desk.keys("alt+enter", answer=False))
    assert not (desk.root / "imports.txt").exists()

    assert desk.place(desk.keys("alt+enter")) == "Door.py:5:5"
    assert "${HEIGHT} => HEIGHT" in offered(desk, "a.robot", "${HEI‸")
    desk.app.plugins.fire("on_hover", desk.app.frame.active, SUITE.index("Open"), 1)
    assert "Swings <b>it</b> &lt;open&gt;" in desk.step(wait=0)["popup"]
    desk.restart()
    desk.at("a.robot")
    desk.command("scan_open_tab")
    assert (desk.root / "imports.txt").read_text() == "x"
    desk.step(write="Door.py", text=LIBRARY.replace("open_door", "open_door_wide"))
    assert "Open Door Wide" in offered(desk, "a.robot", "Open Do‸")


def test_a_python_that_the_project_names_needs_consent(desk):
    program = desk.program("python", f'touch {desk.root}/ran; exec {sys.executable} "$@"')
    desk.project(robot_framework_assistant={"path_to_python": program})
    desk.files({"a.robot": "*** Tasks ***\nT\n    Lo"})
    assert "Log Many" in offered(desk, "a.robot", "Lo‸")
    assert program in message(desk.keys("ctrl+alt+a", answer=False))
    assert not (desk.root / "ran").exists()
    desk.keys("ctrl+alt+a")
    assert (desk.root / "ran").exists()


def test_without_robot_framework_only_the_libraries_are_lost(desk):
    desk.settings("Robot", path_to_python=desk.program("python", "echo 'ImportError: no robot' >&2"))
    desk.files({"a.robot": "*** Keywords ***\nMine\n    Log    1\n    Min"})
    assert "Mine => Mine" in offered(desk, "a.robot", "    Min‸")
    state = desk.keys("ctrl+alt+s")
    assert (state["dialogs"], state["regions"].get("ferrite_robot", [])) == ([], [])
    state = desk.step(palette="Robot Framework: Open Log File")
    assert (state["name"], state["text"]) == ("scan_index.log", "BuiltIn could not be read: ImportError: no robot\n")


def test_references_rename_and_symbols(desk):
    resource = "# café\r\n*** Keywords ***\r\nSign In\r\n    No Operation\r\n".encode("cp1252")
    suite = "*** Settings ***\nResource    k.txt\nTest Setup    k.sign_in\n*** Tasks ***\nT 😀\n    Given sign in\n"
    desk.project(robot_framework_assistant={"robot_framework_extension": "txt"})
    desk.files({"k.txt": resource, "a.robot": suite, "b.robot": suite})
    desk.at("a.robot", "sign‸ in")
    assert len(desk.step(palette="Robot Framework: Find References")["panel"]) == 4
    desk.step(pick=-1)
    assert "Sign In | k.txt:3" in desk.step(palette="Robot Framework: Goto Symbol in Workspace")["panel"]
    desk.step(pick=-1)
    assert desk.step(palette="Robot Framework: Rename Keyword")["input"] == "Sign In"
    renamed = suite.replace("sign_in", "Enter").replace("sign in", "Enter")
    assert desk.step(input="Enter")["text"] == renamed
    assert desk.at("b.robot")["text"] == renamed
    assert desk.command("undo")["text"] == suite
    assert "\nEnter\n" in desk.at("k.txt")["text"]


def test_problems_follow_the_typing_and_the_setting(desk):
    desk.files({"a.robot": "*** Tasks ***\nT\n    No Operatio\n"})
    assert desk.at("a.robot", "Operatio‸")["regions"]["ferrite_robot"] == [3]
    assert not desk.step(type="n")["regions"].get("ferrite_robot")
    desk.settings("Robot", path_to_python=sys.executable, robot_framework_diagnostics=False)
    assert not desk.step(type="x")["regions"].get("ferrite_robot")


def test_the_test_at_the_caret_runs_as_it_is_in_the_buffer(desk):
    desk.files({"a.robot": "*** Test Cases ***\nOne [*]\n    Fail    old\nOne x\n    Fail    other\n"})
    desk.at("a.robot", "«old»")
    desk.step(type="new")
    output = desk.step(palette="Robot Framework: Run Test at Caret")["output"]
    assert ("\nnew\n" in output, "other" in output) == (True, False)
    pattern = desk.view.window().find_output_panel("ferrite_robot").settings().get("result_file_regex")
    assert re.search(pattern, output, re.M).group(1, 2) == (str(desk.root / "a.robot"), "3")


def test_a_projects_false_wins_and_other_files_keep_their_keys(desk):
    desk.settings("Robot", robot_framework_keyword_argument_format=True, robot_framework_log_commands=True)
    desk.project(robot_framework_assistant={"robot_framework_keyword_argument_format": False})
    desk.files({"a.robot": "*** Keywords ***\nZed\n    [Arguments]    ${a}\n    Ze", "a.py": ""})
    assert "Zed => Zed\n...    ${1:a}" in offered(desk, "a.robot", "    Ze‸")
    desk.command("log_commands")
    assert desk.app.logs_commands
    desk.at("a.py")
    assert desk.attempt(keys=["alt+enter"])["errors"]


def test_snippets_use_the_cell_separator(desk):
    desk.files({"a.robot": ""})
    desk.at("a.robot")
    state = desk.command("insert_snippet", name="Packages/Ferrite/robot/snippets/for-in.sublime-snippet")
    assert state["text"] == "FOR    ${item}    IN    @{items}\n    \nEND"


def test_a_refused_rename_lists_what_is_in_its_way(desk):
    suite = "*** Settings ***\nResource    ${DIR}/k.resource\n*** Tasks ***\nT\n    Pay\n"
    desk.files({"k.resource": "*** Keywords ***\nPay\n    No Operation\n", "a.robot": suite})
    desk.at("k.resource", "P‸ay")
    state = desk.command("ferrite_rename", name="Settle")
    assert "nothing was renamed: at a.robot:5" in message(state)
    assert (len(state["panel"]), desk.view.is_dirty()) == (1, False)
    assert desk.place(desk.step(pick=0)) == "a.robot:5:5"


def test_a_quick_fix_is_one_undo_step(desk):
    text = "*** Tasks ***\nT\n    Split String    a b\n"
    desk.files({"a.robot": text})
    desk.at("a.robot", "Split‸")
    assert desk.step(palette="Robot Framework: Quick Fix")["panel"][0] == "Import String"
    state = desk.step(pick=0)
    assert state["text"] == "*** Settings ***\nLibrary    String\n\n" + text
    assert not state["regions"].get("ferrite_robot")
    assert desk.step(undo=True)["text"] == text
    desk.step(palette="Robot Framework: Quick Fix")
    assert desk.step(pick="Create")["line"] == 8


def test_unused_keywords_are_listed(desk):
    desk.files({"a.robot": "*** Tasks ***\nT\n    A\n*** Keywords ***\nA\n    RETURN\nB\n    RETURN\n"})
    desk.at("a.robot")
    assert desk.step(palette="Robot Framework: Unused Keywords")["panel"] == ["B | a.robot:7"]
