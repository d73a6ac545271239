import json
import os
import shutil
import sys

from ferrite import _core
from ferrite.features import FEATURES
from support.systems import BINARY


def self_check(desk):
    desk.begin(
        lambda: desk.app.frame.active and desk.view.name() == "Ferrite Self Check", palette="Ferrite: Self Check"
    )
    return desk.step(wait=0)["text"]


def test_the_self_check_passes_and_leaves_nothing_behind(desk):
    desk.step(wait=0)
    desk.app.clipboard = "mine"
    report = self_check(desk)
    assert report.startswith(f"Self check: {9 + len(FEATURES) + 5} passed, 0 failed"), report
    assert (len(desk.app.frames), len(desk.app.frame.tabs), desk.app.clipboard) == (1, 1, "mine")
    assert "insert_date" in desk.step(list="commands")["commands"]
    assert not (desk.data / "Packages/User/Ferrite.sublime-settings").exists()


def test_the_self_check_names_what_is_broken(desk):
    package = desk.install()
    (package / "ferrite/features/drupal.py").write_text("raise RuntimeError('on purpose')")
    (package / "cfml/CFML.sublime-syntax").unlink()
    desk.settings("Ferrite", disabled_features=[it.name for it in FEATURES if it.name not in ("cfml", "drupal")])
    report = self_check(desk)
    assert report.startswith("Self check: 13 passed, 2 failed"), report
    assert ("FAILED  cfml: ValueError" in report, "failed to load: RuntimeError('on purpose')" in report) == (
        True,
        True,
    )


def test_the_self_check_notices_a_menu_entry_with_no_command(desk):
    (desk.install() / "Context.sublime-menu").write_text('[{"command": "ferrite_gone"}]')
    desk.settings("Ferrite", disabled_features=[it.name for it in FEATURES])
    assert "FAILED  interface: menu entries reach their commands: ValueError: ['ferrite_gone']" in self_check(desk)


def test_the_status_gives_each_features_state_and_why(desk):
    desk.data_files({"Packages/IndentX/plugin.py": ""})
    desk.settings("Ferrite", disabled_features=["drupal"], disabled_keys=["rester"])
    desk.settings("CTags", command="/no/ctags")
    desk.files({"A.cfc": "", "B.cfc": ""})
    desk.command("cfml_index_project")
    text = " ".join(desk.step(palette="Ferrite: Status")["text"].split())
    parts = [
        _core.__version__,
        BINARY,
        "indentx off: the IndentX package is installed",
        "cfml 2 files in",
    ]
    parts += [
        'drupal off: "disabled_features"',
        "rester on, without its keys",
        "/no/ctags: not found",
        shutil.which("curl") or "curl: not found",
    ]
    assert [part for part in parts if os.path.normcase(part) not in os.path.normcase(text)] == []


def test_choosing_switches_a_feature_or_its_keys_and_saves_that(desk):
    def choose(row):
        desk.step(palette="Ferrite: Choose Features")
        desk.step(pick=row)
        saved = json.loads((desk.data / "Packages/User/Ferrite.sublime-settings").read_text())
        return "goto_usage" in desk.step(list="commands")["commands"], saved

    assert choose("Goto Usage") == (False, {"disabled_features": ["goto-usage"]})
    assert choose("Goto Usage") == (True, {"disabled_features": []})
    assert choose("Goto Usage: keys") == (True, {"disabled_features": [], "disabled_keys": ["goto-usage"]})


def test_typing_in_a_file_that_no_feature_serves_calls_no_native_code(desk):
    def watch(frame, event, function):
        owner = getattr(function, "__self__", None)
        is_ours = frame.f_globals["__name__"].startswith("Ferrite.")
        if event == "c_call" and is_ours and (owner is core or type(owner) in vars(core).values()):
            calls.append(function.__name__)
        # Making a task is no call that a profiler sees, but starting its job is.
        if event == "call" and frame.f_globals["__name__"].endswith(".jobs") and frame.f_code.co_name == "start":
            calls.append(frame.f_back.f_globals["__name__"])

    def type_in(name):
        desk.at(name)
        sys.setprofile(watch)
        try:
            desk.step(keys=["a", ".", "<", "/", ">", ",", "#", "*", "_", "tab", "enter", "backspace"])
            desk.step(complete=True)
        finally:
            sys.setprofile(None)

    desk.files({"a.py": "", "a.txt": "", "a.html": "", "a.todo": "☐ a"})
    # Links are underlined in every file.
    desk.settings("open_url", underline_links=False)
    # OverrideAudit's look at the packages comes a second after a first start.
    desk.step(wait=1.2)
    core, calls = sys.modules["Ferrite.ferrite._core"], []
    for name in ("a.py", "a.txt", "a.html"):
        type_in(name)
    assert calls == []
    type_in("a.todo")
    assert calls
