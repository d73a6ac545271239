"""The parts under ferrite/editor, as the loaded package has them."""

import importlib
import os
import threading

import pytest

from ferrite import _core, package
from support.desk import message


@pytest.fixture
def part(desk):
    desk.files({"a.txt": "one 😀 two\n"})
    desk.at("a.txt")
    return lambda name: importlib.import_module(f"Ferrite.ferrite.{name}")


def test_edits_are_one_undo_step_and_keep_their_tabs(desk, part):
    desk.settings("Preferences", translate_tabs_to_spaces=True)
    smile = _core.edit_between("one 😀", "one 😀😀")
    edits = [(6, 9, "\t2"), (0, 0, "a"), (0, 0, "b"), smile]
    part("editor.edits").apply(desk.view, edits, [(1, 1)])
    state = desk.step(wait=0)
    assert (state["text"], state["column"]) == ("abone 😀😀 \t2\n", 2)
    assert desk.command("undo")["text"] == "one 😀 two\n"
    assert desk.view.settings().get("translate_tabs_to_spaces") is True
    desk.settings("Preferences")
    assert desk.view.settings().get("translate_tabs_to_spaces") is False


def test_escaped_text_goes_through_a_snippet_unchanged(desk, part):
    text = r"$1 ${a} \$ \\"
    assert desk.command("insert_snippet", contents="${1:" + _core.escape_snippet(text) + "}")["text"].startswith(
        f"{text}one"
    )


@pytest.mark.parametrize("meanwhile", ["nothing", "edit", "close", "newer"])
def test_a_result_is_dropped_when_it_is_out_of_date(desk, part, meanwhile):
    jobs, gate, calls = part("editor.jobs"), threading.Event(), []
    jobs.start(
        "Work", lambda _: gate.wait(60), calls.append, view=desk.view, key="k", finally_=lambda: calls.append("end")
    )
    {
        "nothing": tuple,
        "edit": lambda: desk.view.run_command("insert", {"characters": "x"}),
        "close": desk.view.close,
        "newer": lambda: jobs.start("Newer", lambda _: None, key="k"),
    }[meanwhile]()
    gate.set()
    desk.step(wait=0)
    assert calls == ([True, "end"] if meanwhile == "nothing" else ["end"])


def test_work_runs_off_the_ui_thread_and_its_result_arrives_on_it(desk, part):
    seen = []
    part("editor.jobs").start(
        "Work", lambda _: threading.current_thread(), lambda it: seen.extend([it, threading.current_thread()])
    )
    desk.step(wait=0)
    assert [thread is threading.main_thread() for thread in seen] == [False, True]


def test_a_panic_is_an_ordinary_exception_and_the_editor_goes_on(desk, part):
    core = part("_core")
    assert issubclass(core.Panic, Exception)
    part("editor.jobs").start("Work", lambda _: core.panic_for_test("on purpose"))
    state = desk.attempt(wait=0)
    assert "Panic: on purpose" in state["errors"][0]
    assert "Work: failed" in message(state)
    assert desk.step(type="x")["text"].startswith("x")


@pytest.mark.parametrize(
    "platform, build, name",
    [
        ("linux", 4200, "_core.abi3.so"),
        ("osx", 4205, "_core.abi3.so"),
        ("windows", 4200, "_core.cp38-win_amd64.pyd"),
        ("windows", 4205, "_core.pyd"),
    ],
)
def test_each_editor_gets_its_own_binary(platform, build, name):
    path = package.binary_path("1.0-ab", platform, "x64", build)
    assert path.split(os.sep) == ["native", "1.0-ab", f"{platform}-x64", name]
