"""Running Robot and Robocop."""

import sys

import pytest

from support.desk import message

RUN = "Robot Framework: Run Test at Caret"
CONFIG = """output-dir = "out"
variables = { WHO = "all", SUM = { expr = "1 + 2" } }
env.ZZ_WHERE = "here"
[profiles.night]
description = "After dark"
extend-variables = { WHO = "owl", MOON = "full" }
"""
# It has the real one's command line.
ROBOCOP = """import pathlib, sys
file = pathlib.Path(sys.argv[-1])
pathlib.Path("called").write_text(" ".join(sys.argv[1:-1]))
if sys.argv[1] == "format":
    file.write_text(file.read_text().replace("  log  ", "    Log    "))
else:
    issue = sys.argv[sys.argv.index("--issue-format") + 1]
    print(issue.format(line=3, col=3, end_line=3, end_col=6, desc="Wrong case", rule_id="NAME18"))
"""


@pytest.fixture
def desk(desk):
    desk.settings("Robot", path_to_python=sys.executable)
    return desk


def test_a_run_is_set_up_by_the_folders_above_it(desk):
    init = "*** Settings ***\nSuite Setup    Set Global Variable    $%s    1\n"
    suite = "*** Test Cases ***\nT\n    Log Many    ${OUTER}    ${INNER}\nOther\n    Fail\n"
    desk.files({"all/__init__.robot": init % "OUTER", "all/a/b/__init__.robot": init % "INNER"})
    desk.files({"all/a/b/t.robot": suite, "all/a/twin.robot": suite})
    desk.at("all/a/b/t.robot", "Log‸")
    output = desk.step(palette=RUN)["output"]
    assert ("1 test, 1 passed" in output, "FAIL" in output) == (True, False)


def test_a_run_and_the_checks_follow_the_profile(desk):
    desk.files({"robot.toml": CONFIG})
    desk.files({"a.robot": "*** Tasks ***\nT\n    Log To Console    <${WHO} ${SUM} %{ZZ_WHERE} ${MOON}>\n"})
    assert desk.at("a.robot", "Log‸")["regions"]["ferrite_robot"] == [3]
    assert "no run has left a log" in message(desk.step(palette="Robot Framework: Open Log of Last Run"))
    assert desk.step(palette="Robot Framework: Select Profile")["panel"][1] == "night | After dark"
    assert not desk.step(pick="night")["regions"].get("ferrite_robot")
    assert "<owl 3 here full>" in desk.step(palette=RUN)["output"]
    launched = desk.step(palette="Robot Framework: Open Log of Last Run")["launched"]
    assert (desk.root / "out/log.html").as_uri() in str(launched)


def test_output_shows_while_the_test_still_runs(desk):
    steps = "    Log To Console    waiting\n    Wait Until Created    ${CURDIR}/go    20s\n"
    desk.files({"a.robot": f"*** Settings ***\nLibrary    OperatingSystem\n*** Tasks ***\nT\n{steps}"})
    desk.at("a.robot", "Log‸")

    def shown():
        panel = desk.view.window().find_output_panel("ferrite_robot")
        return panel is not None and panel.find("waiting", 0).begin() >= 0

    desk.begin(shown, palette=RUN)
    (desk.root / "go").touch()
    assert "1 passed" in desk.step(wait=0)["output"]


@pytest.fixture
def robocop(desk, tmp_path, monkeypatch):
    package = tmp_path / "site/robocop"
    (package / "formatter").mkdir(parents=True)
    (package / "__main__.py").write_text(ROBOCOP)
    (package / "__init__.py").touch()
    monkeypatch.setenv("PYTHONPATH", str(package.parent))
    desk.files({"sub/a.robot": "*** Tasks ***\nT\n  log  é\n", "robocop.toml": ""})
    desk.at("sub/a.robot", "é‸")
    return desk.root / "called"


def test_robocop_formats_the_buffer_after_consent(desk, robocop):
    desk.step(save=True)
    assert "Run Robocop" in message(desk.step(palette="Robot Framework: Format with Robocop", answer=False))
    assert not robocop.exists()
    desk.step(type="!")
    assert desk.step(palette="Robot Framework: Format with Robocop")["text"].endswith("\n    Log    é!\n")
    assert str(desk.root / "robocop.toml") in robocop.read_text()
    assert (desk.root / "sub/a.robot").read_text("utf-8").endswith("  log  é\n")
    assert desk.step(undo=True)["text"].endswith("\n  log  é!\n")


def test_robocop_lints_on_command_and_then_on_each_save(desk, robocop):
    assert desk.step(palette="Robot Framework: Lint with Robocop")["panel"][0].startswith("Wrong case (NAME18)")
    desk.step(pick=-1)
    assert desk.step(save=True)["regions"]["ferrite_robot_lint"] == [3]
    desk.settings("Robot", path_to_python=sys.executable, robot_framework_lint_on_save=False)
    assert not desk.step(save=True)["regions"].get("ferrite_robot_lint")


def test_a_missing_robocop_is_named(desk):
    desk.settings("Robot", path_to_python=desk.program("python", f'exec {sys.executable} -S -E "$@"'))
    desk.files({"a.robot": ""})
    desk.at("a.robot")
    assert "Robocop is not installed in" in message(desk.step(palette="Robot Framework: Lint with Robocop"))
