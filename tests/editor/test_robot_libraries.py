"""Robot's imports that need Python."""

import sys

import pytest

from support.desk import message

DEVICE = """class Dev:
    def __init__(self, name, loud, extra=None):
        assert loud is True
        self.names = [f"Start {name}", *([extra] if extra else [])]

    def get_keyword_names(self):
        return self.names

    def run_keyword(self, name, arguments):
        pass
"""


@pytest.fixture
def desk(desk):
    desk.settings("Robot", path_to_python=sys.executable)
    return desk


def suite(settings, *steps):
    return "*** Settings ***\n" + "\n".join(settings) + "\n*** Tasks ***\nT\n" + "".join(f"    {it}\n" for it in steps)


def marks(state):
    return [state["regions"].get(key, []) for key in ("ferrite_robot", "ferrite_robot_doubts")]


def trusted(desk):
    desk.at("a.robot")
    return desk.command("scan_open_tab")


def test_a_misspelt_library_is_marked_and_hides_only_the_meant_ones_keywords(desk):
    desk.files({"a.robot": suite(["Library    Colections"], "Append To List    a", "Frobnicate")})
    state = desk.at("a.robot")
    assert marks(state) == [[2, 6], []]
    assert "not checked: what comes from Colections" in message(state)


def test_a_library_gets_literals_and_a_variable_files_values(desk):
    settings = ["Variables    v.py", "Library    Dev.py    ${NAME}    ${True}", "Resource    ${DIRS}[a]/k.resource"]
    values = "# name\nfull_name = 1\nNAME = 'hunter2'\nDIRS = {'a': 'sub'}\n"
    desk.files({"Dev.py": DEVICE, "v.py": values, "sub/k.resource": "*** Keywords ***\nK\n    RETURN"})
    desk.files({"a.robot": suite(settings, "Start hunter2", "K", "Start other")})
    assert marks(trusted(desk)) == [[9], []]
    desk.restart()
    assert marks(desk.at("a.robot", "${NA‸ME}")) == [[9], []]
    assert desk.place(desk.keys("alt+enter")) == "v.py:3:1"
    cached = [path.read_text() for path in desk.root.parent.rglob("library-*")]
    assert [text for text in cached if "full_name" in text and "hunter2" not in text]


def test_an_argument_that_is_not_known_hides_a_dynamic_librarys_keywords(desk):
    settings = ["Library    Dev.py    box    ${True}    extra=%{ZZ_EXTRA}"]
    desk.files({"Dev.py": DEVICE, "a.robot": suite(settings, "Start box", "Plugged In", "Log")})
    state = trusted(desk)
    assert (marks(state)[0], "not checked: what comes from Dev.py" in message(state)) == ([7], True)


def test_a_library_that_ends_python_costs_only_itself(desk):
    names = ["first", "fatal", "last"]
    desk.files({f"{name}.py": f"def do_{name}(): pass\n" for name in names})
    desk.files({"fatal.py": "import os\nos._exit(7)\ndef do_fatal(): pass\n"})
    steps = [f"Do {name}    1" for name in names]
    desk.files({"a.robot": suite([f"Library    {name}.py" for name in names], *steps)})
    assert marks(trusted(desk)) == [[7, 9], [3]]


def test_each_library_has_its_own_helper_and_sees_it_change(desk):
    for name in "ab":
        desk.files({f"{name}/lib_{name}.py": "from helper import *", f"{name}/helper.py": f"def do_{name}(): pass"})
    desk.files({"a.robot": suite(["Library    a/lib_a.py", "Library    b/lib_b.py"], "Do A", "Do B", "Do C")})
    assert marks(trusted(desk)) == [[8], []]
    desk.step(write="b/helper.py", text="def do_c(): pass")
    assert marks(desk.step(save=True)) == [[7], []]


def test_installed_packages_have_resources_and_may_arrive_later(desk, tmp_path, monkeypatch):
    site = tmp_path / "site"
    (site / "Shop").mkdir(parents=True)
    (site / "Shop/k.resource").write_text("*** Keywords ***\nK\n    RETURN")
    monkeypatch.setenv("PYTHONPATH", str(site))
    desk.files({"a.robot": suite(["Resource    Shop/k.resource", "Library    Later"], "K")})
    assert marks(desk.at("a.robot", "    K‸")) == [[3], []]
    (site / "Later.py").write_text("def go(): pass")
    assert marks(desk.step(save=True)) == [[], []]
    assert "defined outside the project" in message(desk.command("ferrite_rename", name="L"))


def test_a_virtual_environment_that_waits_for_consent_is_named(desk, monkeypatch):
    desk.settings("Robot", path_to_python="")
    bare = desk.program("python3", f'exec {sys.executable} -S -E "$@"')
    monkeypatch.setenv("PATH", bare.rpartition("/")[0], prepend=":")
    desk.files({".venv/bin/python": "", "a.robot": suite([], "Log    ${no}")})
    state = desk.at("a.robot")
    assert marks(state) == [[5], []]
    assert "what comes from BuiltIn; Create Database" in message(state)
