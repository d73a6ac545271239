import importlib
import json
import sys
import threading

import pytest

from ferrite import _core
from ferrite_headless.editor.commands import is_in_palette
from support.desk import message

ORIGINAL = "import sublime_plugin\nclass OriginalCommand(sublime_plugin.WindowCommand): pass\n"


def commands(desk):
    return desk.step(list="commands")["commands"]


def has_ctags(desk):
    return "navigate_to_definition" in commands(desk)


def test_loading_starts_no_thread_and_writes_no_cache(desk):
    before = set(threading.enumerate())
    desk.files({"a.c": "int a;\n"})
    desk.at("a.c")
    assert has_ctags(desk)
    assert set(threading.enumerate()) <= before
    assert list((desk.data / "Cache").iterdir()) == []


def test_new_commands_have_the_prefix_and_jump_back_stays_the_editors(desk):
    originals = {"navigate_to_definition", "search_for_definition", "show_symbols", "jump_prev"}
    assert {name for name in commands(desk) if not name.startswith("ferrite_")} >= originals
    assert "jump_back" not in commands(desk)


def test_each_deferred_command_stands_for_a_class_of_its_kind(desk):
    desk.step(wait=0)
    features = sys.modules["Ferrite.ferrite.host"].HOST.loaded.values()
    listed = [it for feature in features for it in feature.PLUGINS]
    deferred = [it for it in listed if getattr(it, "run", print).__name__ == "become_real_and_call"]
    assert "Ferrite.ferrite.features.file_manager.changing" in {it.__module__ for it in deferred} - set(sys.modules)
    for stand_in in deferred:
        real = getattr(importlib.import_module(stand_in.__module__), stand_in.__name__)
        assert issubclass(real, stand_in.__base__)
        assert (real.__init__, real.name) == (stand_in.__init__, stand_in.name)


def test_loading_imports_nothing_for_what_is_not_in_use(desk):
    # Its report, a second after the start, would import more on a slow machine.
    desk.settings("Ferrite", disabled_features=["override-audit"])
    desk.step(wait=0)
    desk.restart()
    desk.step(wait=0)
    unused = {"about.welcome", "editor.panels", "features.ctags.build", "features.plain_tasks.marks", "keys"}
    assert not {f"Ferrite.ferrite.{name}" for name in unused} & set(sys.modules)


def test_a_feature_switches_off_and_on_without_a_restart(desk):
    desk.files({"a.c": "ab\n"})
    desk.at("a.c", "a‸b")
    desk.settings("Ferrite", disabled_features=["ctags"])
    assert not has_ctags(desk)
    assert not [name for name in sys.modules if name.startswith("Ferrite.ferrite.features.ctags")]
    assert desk.keys("ctrl+t")["text"] == "ba\n"
    desk.settings("Ferrite")
    assert has_ctags(desk)


def test_keys_switch_off_by_themselves(desk):
    desk.settings("Ferrite", disabled_keys=["ctags"])
    desk.files({"a.c": "int a;\n"})
    desk.at("a.c")
    assert "no binding" in desk.attempt(keys=["alt+s"])["errors"][0]
    assert has_ctags(desk)


@pytest.mark.parametrize(
    "files",
    [{"Packages/CTags/plugin.py": ORIGINAL}, {"Installed Packages/CTags.sublime-package": {"zip": {"a.py": ORIGINAL}}}],
)
def test_a_feature_stands_down_while_its_original_is_enabled(desk, files):
    desk.data_files(files)
    assert "original" in commands(desk)
    assert not has_ctags(desk)
    desk.settings("Preferences", ignored_packages=["CTags"])
    assert "original" not in commands(desk)
    assert has_ctags(desk)


def test_it_can_be_disabled_and_enabled_with_files_open_as_for_an_upgrade(desk):
    names = ["a.php", "a.todo", "a.cfc", "a.robot", "a.coffee", "a.http"]
    desk.files(dict.fromkeys(names, ""))
    for name in names:
        desk.at(name)
    desk.settings("Preferences", ignored_packages=["Ferrite"])
    assert not has_ctags(desk)
    desk.settings("Preferences", ignored_packages=[])
    assert has_ctags(desk)


def test_what_a_removed_original_left_behind_does_not_count(desk):
    desk.data_files({"Packages/CTags/Default (Linux).sublime-keymap": "[]"})
    assert has_ctags(desk)


def test_a_switch_of_the_wrong_type_is_named(desk):
    desk.settings("Ferrite", disabled_features="ctags")
    (dialog,) = desk.step(wait=0)["dialogs"]
    assert '"disabled_features" in Ferrite.sublime-settings should be a list' in dialog
    assert has_ctags(desk)


def test_one_features_failure_leaves_the_others_working(desk, capfd):
    features = desk.install() / "ferrite/features"
    (features / "broken.py").write_text("raise RuntimeError('on purpose')\n")
    with open(features / "__init__.py", "a") as listing:
        listing.write("FEATURES.insert(0, Feature('broken', 'Broken'))\n")
    assert "broken failed to load" in message(desk.step(wait=0))
    assert has_ctags(desk)
    assert "on purpose" in capfd.readouterr().out


@pytest.mark.parametrize(
    "fault, said",
    [
        ("missing", "is missing"),
        ("garbage", "could not be loaded"),
        ("old", "version 0.0.0"),
        ("unbuilt", "not been built"),
    ],
)
def test_a_bad_binary_gives_one_message_that_says_what_to_do(desk, fault, said):
    package = desk.install()
    (binary,), release = package.glob("native/*/*/*"), package / "release.json"
    {
        "missing": binary.unlink,
        "garbage": lambda: binary.write_text("garbage"),
        "old": lambda: release.write_text(json.dumps({**json.loads(release.read_text()), "version": "0.0.0"})),
        "unbuilt": release.unlink,
    }[fault]()
    state = desk.step(list="commands")
    (dialog,) = state["dialogs"]
    assert said in dialog
    assert "Reinstall Ferrite" in dialog
    assert state["commands"] == []


def test_a_reload_runs_new_code_and_stops_the_old_work(desk):
    package, started = desk.install(), desk.data / "started"
    desk.files({"a.c": "int a;\n"})
    desk.settings("CTags", command=desk.program("slow", f"touch {started}; sleep 600"))
    desk.at("a.c", "a;‸")
    before = set(threading.enumerate())
    desk.begin(started.exists, command="rebuild_tags", args={"dirs": ["."]})
    assert any("building" in it.name for it in threading.enumerate())

    lookup = package / "ferrite/features/ctags/lookup.py"
    lookup.write_text(lookup.read_text("utf-8").replace("no name at the caret", "upgraded"), "utf-8")
    _core.write_atomically(str(package / "plugin.py"), (package / "plugin.py").read_bytes())
    desk.app.notice_changes()
    # The new code may already be at work for the open tab.
    assert [it for it in set(threading.enumerate()) - before if "building" in it.name] == []
    assert "upgraded" in message(desk.keys("ctrl+t ctrl+t"))


def test_every_binding_can_be_switched_off_and_every_entry_names_a_command(desk):
    desk.files({"a.c": ""})
    desk.at("a.c")
    known = {
        *commands(desk),
        "edit_settings",
        "insert_snippet",
        "jump_back",
        "open_file",
        "run_macro_file",
        "transpose",
    }

    def entries(pattern):
        paths = [path for path in desk.app.packages.find(pattern) if path.startswith("Packages/Ferrite/")]
        return [entry for path in paths for entry in desk.app.packages.value(path)]

    bindings = entries("*.sublime-keymap") + entries("*.sublime-mousemap")
    assert [it for it in bindings if "ferrite_keys" not in [context["key"] for context in it["context"]]] == []
    assert {entry["command"] for entry in bindings + entries("*.sublime-commands")} - known == set()
    shared_menus = entries("*Context.sublime-menu") + entries("Side Bar.sublime-menu")
    assert {entry["command"] for entry in shared_menus if "command" in entry} == {"ferrite_menu_item"}
    assert {entry["args"]["command"] for entry in shared_menus if "command" in entry} - known == set()
    for entry in entries("*.sublime-commands"):
        if entry["command"] == "edit_settings":
            assert str(desk.data / "Packages/User") in desk.step(palette=entry["caption"])["file"]


def test_a_context_menu_entry_runs_its_command_and_hides_while_its_feature_is_off(desk):
    def is_offered():
        return is_in_palette(desk.app.frame, "ferrite_menu_item", entry)

    entry = {"feature": "plain-tasks", "command": "plain_tasks_inject_due_date", "event": {"x": 0, "y": 0}}
    desk.files({"a.todo": "☐ a", "a.txt": ""})
    desk.at("a.txt")
    assert not is_offered()
    desk.at("a.todo")
    assert is_offered()
    assert desk.step(command="ferrite_menu_item", args=entry)["text"] == "☐ a @due()"
    desk.settings("Ferrite", disabled_features=["plain-tasks"])
    assert not is_offered()
