import os
import shutil
import time

import pytest

from ferrite_headless.api import sublime
from support.desk import message
from support.packages import BASE, VAULT, aged, install, loose, put_caret_on, report_body, upgrade
from support.systems import with_sh


def test_revert_writes_exact_bytes_and_both_it_and_delete_can_be_undone(desk):
    packed, mine = b"caf\xe9\r\n", b"\xff\xfem\x00"
    install(desk, "A", {"a": packed}, {"a": aged(mine, 30)})
    desk.command("override_audit_package_report")
    desk.command("override_audit_revert_override", pkg_name="A", override="a")
    assert loose(desk, "a").read_bytes() == packed
    desk.command("override_audit_delete_override", package="A", override="a")
    assert not loose(desk, "a").exists()
    shutil.rmtree(desk.data / "Cache")
    desk.restart()
    assert len(desk.step(palette="OverrideAudit: Restore Override")["panel"]) == 2
    assert desk.step(pick=1)["file"] == str(loose(desk, "a"))
    assert loose(desk, "a").read_bytes() == mine
    assert "[X] a" in desk.command("override_audit_override_report")["text"]


@pytest.mark.parametrize("command", ["revert", "delete"])
@pytest.mark.parametrize(("files", "said"), [({VAULT: "a file"}, "overrides"), ({f"{VAULT}/format": "2\n"}, "newer")])
def test_nothing_is_lost_when_no_copy_can_be_kept(desk, command, files, said):
    install(desk, "A", {"a": "base"}, {"a": "mine"})
    desk.data_files(files)
    desk.command("override_audit_package_report")
    assert said in desk.command(f"override_audit_{command}_override", package="A", override="a")["dialogs"][1]
    assert loose(desk, "a").read_text() == "mine"


def test_format_1_of_the_vault_opens(desk):
    install(desk, "A", {"sub/a": "1\n2\n3\n4\nnew\n"}, {"sub/a": aged("mine\n2\n3\n4\n5\n", 30)})
    stored = {"format": "1\n", "bases/A/sub/a": BASE, "removed/1700000000000/A/sub/b": "gone"}
    stored["removed-bases/1700000000000/A/sub/b"] = "its base"
    desk.data_files({f"{VAULT}/{name}": text for name, text in stored.items()})
    desk.at(str(loose(desk, "sub/a")))
    assert desk.step(palette="OverrideAudit: Merge Upstream Changes")["text"] == "mine\n2\n3\n4\nnew\n"
    assert "A/sub/b | as it was until 2023-11-1" in desk.step(palette="OverrideAudit: Restore Override")["panel"][0]
    assert desk.step(pick=0)["text"] == "gone"
    assert (desk.data / VAULT / "bases/A/sub/b").read_text() == "its base"


def test_a_name_that_leads_out_of_its_package_touches_nothing(desk):
    install(desk, "A", {"../B/a": "evil", "/abs": "evil", "fine": ""}, {"fine": ""})
    desk.data_files({"Packages/B/a": "precious"})
    assert desk.command("override_audit_create_override", package="A", include_existing=True)["panel"] == [
        "fine [*Override*]"
    ]
    desk.command("override_audit_package_report")
    for command in ("revert", "delete", "freshen"):
        state = desk.command(f"override_audit_{command}_override", package="A", override="../B/a")
        assert "not a path inside its package" in message(state)
    assert "not a path" in message(desk.command("override_audit_create_override", package="A", file="../B/c"))
    assert (desk.data / "Packages/B/a").read_text() == "precious"


def test_an_upgrade_is_shown_and_merged_into_the_buffer_for_the_user_to_save(desk):
    state = upgrade(desk, {"a": BASE}, {"a": BASE.replace("1", "mine")}, {"a": BASE.replace("5", "new")})
    assert report_body(state).endswith("[X] a\n\nNotes:\n  A/a: the packed file has changed, and can be merged in\n")
    put_caret_on(desk, "A/a")
    assert desk.keys("u")["text"].endswith("\n-5\n+new\n")
    state = desk.step(palette="OverrideAudit: Merge Upstream Changes")
    assert (state["text"], "cleanly" in message(state)) == ("mine\n2\n3\n4\nnew\n", True)
    assert loose(desk, "a").read_text() == "mine\n2\n3\n4\n5\n"
    assert desk.command("undo")["text"] == "mine\n2\n3\n4\n5\n"
    desk.command("redo")
    desk.step(save=True)
    assert (desk.data / VAULT / "bases/A/a").read_text() == BASE.replace("5", "new")
    assert report_body(desk.command("override_audit_override_report")) == "[ IU] A\n  `- a\n\n"


def test_a_conflict_is_marked_and_unsaved_edits_take_part(desk):
    upgrade(desk, {"a": BASE}, {"a": BASE.replace("5", "mine")}, {"a": BASE.replace("5", "new")})
    desk.at(str(loose(desk, "a")), "‸1")
    desk.step(type="0\n")
    state = desk.step(palette="OverrideAudit: Merge Upstream Changes")
    assert state["text"] == "0\n1\n2\n3\n4\n<<<<<<< override\nmine\n=======\nnew\n>>>>>>> packed file\n"
    assert (state["line"], "1 conflict to" in message(state)) == (6, True)


def test_a_restored_override_can_still_be_merged(desk):
    upgrade(desk, {"a": BASE}, {"a": "mine\n" + BASE}, {"a": BASE + "new\n"})
    desk.command("override_audit_revert_override", package="A", override="a")
    desk.step(palette="OverrideAudit: Restore Override")
    desk.step(pick=0)
    assert desk.step(palette="OverrideAudit: Merge Upstream Changes")["text"] == "mine\n" + BASE + "new\n"


def test_without_a_saved_base_a_merge_says_so(desk):
    install(desk, "A", {"a": "new"}, {"a": aged("mine", 30)})
    desk.at(str(loose(desk, "a")))
    state = desk.step(palette="OverrideAudit: Merge Upstream Changes")
    assert (state["text"], "had expired before" in message(state)) == ("mine", True)


def test_tidying_spares_what_really_changed_and_deletes_only_what_changes_nothing(desk):
    names = ["adopted", "changed", "stamped"]
    state = upgrade(
        desk, dict.fromkeys(names, "old"), dict.fromkeys(names, "mine"), dict(zip(names, ["mine", "new", "old"]))
    )
    assert "A/adopted: equals the packed file" in state["text"]
    assert "A/stamped: the packed file has only a new time stamp" in state["text"]
    assert len(desk.command("ferrite_overrides_tidy", delete=True)["dialogs"]) == 1
    assert sorted(os.listdir(loose(desk, ""))) == ["changed", "stamped"]
    assert "`- [X] changed\n  `- stamped\n" in desk.command("ferrite_overrides_tidy")["text"]
    assert "`- [X] changed\n  `- stamped\n" in desk.keys("f5")["text"]


def test_tidying_deletes_nothing_that_differs_in_its_bytes_or_can_be_run(desk):
    packed = dict.fromkeys(["bom", "lf.sh", "run.sh", "same", "wide"], "a\r\n")
    own = {**packed, "bom": "\ufeffa\r\n", "lf.sh": "a\n", "wide": "a\r\n".encode("utf-16")}
    install(desk, "A", packed, {name: aged(text, 30) for name, text in own.items()})
    loose(desk, "run.sh").chmod(0o755)
    assert "A/lf.sh: differs from the packed file only in line" in desk.command("override_audit_diff_report")["text"]
    desk.command("ferrite_overrides_tidy", delete=True)
    assert sorted(os.listdir(loose(desk, ""))) == ["bom", "lf.sh", *["run.sh"] * (os.name != "nt"), "wide"]
    assert "[X]" not in desk.command("ferrite_overrides_tidy")["text"]


def test_keys_act_on_everything_selected_after_one_question(desk):
    install(desk, "A", dict.fromkeys("abcd", "base"), {name: aged("mine", 30) for name in "abcde"})
    desk.command("override_audit_override_report")
    desk.step(select=["«[X] a\n  `- [X] b\n»"])
    assert "[X] a" in desk.keys("r", answer=False)["text"]
    state = desk.keys("r")
    assert (state["dialogs"][0].split("\n\n")[1], state["line"]) == ("A/a\nA/b", 6)
    assert [loose(desk, name).read_text() for name in "abc"] == ["base", "base", "mine"]
    put_caret_on(desk, "[?] e")
    assert desk.keys("r")["dialogs"] == []
    assert "] e" not in desk.keys("x")["text"]
    put_caret_on(desk, "[ IU]")
    assert "[X]" not in desk.keys("f")["text"]
    assert "nothing here has expired" in message(desk.keys("f"))
    put_caret_on(desk, "- c")
    assert desk.keys("enter")["file"] == str(loose(desk, "c"))


def test_freshening_passes_an_entry_from_the_future_without_asking_if_told_not_to(desk):
    install(desk, "A", {"a": "base"}, {"a": "mine"}, age_days=-3)
    desk.settings("OverrideAudit", confirm_freshen=False)
    desk.command("override_audit_diff_report")
    state = desk.command("override_audit_freshen_package", package="A")
    assert (state["dialogs"], "\n    a\n" in state["text"]) == ([], True)
    assert loose(desk, "a").stat().st_mtime == pytest.approx(time.time() + 3 * 86400, abs=600)
    assert "[X]" not in desk.keys("f5")["text"]


@pytest.mark.parametrize("off", [None, "mini_diff", "mini_diff_underlying"])
def test_the_gutter_settings_govern_only_the_gutter(desk, off):
    install(desk, "A", {"a": "base\r\n"}, {"a": "mine\n"})
    desk.settings("Preferences", mini_diff="auto" if off == "mini_diff" else True)
    desk.settings("OverrideAudit", mini_diff_underlying=off != "mini_diff_underlying", save_on_diff=True)
    desk.at(str(loose(desk, "a")), "‸mine")
    assert desk.app.frame.active.reference_document == (None if off else "base\n")
    desk.step(type="all ")
    assert "+all mine" in desk.keys("alt+o")["text"]
    assert desk.step(palette="OverrideAudit: Revert Current Override")["text"] == "No differences found"


def test_a_viewed_resource_is_read_only_until_it_is_overridden(desk):
    install(desk, "A", {"sub/$a": "base\r\n", "top": ""})
    desk.step(palette="OverrideAudit: Open Resource")
    assert desk.step(pick="A")["panel"] == ["..", "sub/", "top"]
    assert desk.step(pick="sub/")["panel"] == ["..", "$a"]
    assert desk.step(pick="..")["panel"] == ["..", "sub/", "top"]
    desk.step(pick="sub/")
    desk.step(pick="$a")
    assert desk.step(type="x")["text"] == "base\n"
    desk.step(palette="OverrideAudit: Override Current Resource")
    desk.step(type="x")
    assert (desk.view.is_dirty(), loose(desk, "").exists()) == (True, False)
    desk.step(save=True)
    assert loose(desk, "sub/$a").read_bytes() == b"xbase\r\n"
    assert (desk.data / VAULT / "bases/A/sub/$a").read_bytes() == b"base\r\n"


@with_sh
def test_an_external_tool_gets_exact_bytes_and_whole_names(desk):
    name, log, folder = 'it\'s $(touch no) "a".txt', desk.data / "log", os.getcwd()
    install(desk, "A", {name: b"caf\xe9\r\n"}, {name: "mine"})
    tool = desk.program("tool", f'{{ cat "$1" "$2"; echo "$WORD"; pwd; echo "$1"; }} > {log}; exit 1')
    chosen = {"shell_cmd": f"{tool} '$base' $override", "env": {"WORD": "!"}, "working_dir": "$packages"}
    desk.settings("OverrideAudit", external_diff={"shell_cmd": "false", "linux": chosen, "osx": chosen})
    desk.command("override_audit_diff_single", package="A", override=name)
    assert desk.step(palette="OverrideAudit: Open Diff Externally")["dialogs"] == []
    *output, copy = log.read_bytes().splitlines(keepends=True)
    assert b"".join(output) == b"caf\xe9\r\nmine!\n%s/Packages\n" % bytes(desk.data)
    assert (os.path.exists(copy.strip()), os.getcwd()) == (False, folder)
    desk.settings("OverrideAudit", external_diff={"shell_cmd": f"{tool}-missing"})
    assert "tool-missing" in message(desk.step(palette="OverrideAudit: Open Diff Externally"))


def test_sublimerge_gets_both_files_and_the_copy_goes_with_its_tab(desk):
    install(desk, "A", {"a": "base"}, {"a": "mine"})
    desk.settings("OverrideAudit", external_diff="sublimerge")
    desk.command("override_audit_diff_single", package="A", override="a")
    assert desk.attempt(palette="OverrideAudit: Open Diff Externally")["errors"]
    install(desk, "Sublimerge 3", {"version": "3"})
    desk.step(wait=0)
    desk.step(palette="OverrideAudit: Open Diff Externally")
    assert [tab.buffer.text for tab in desk.app.frame.tabs] == ["base", "mine"]
    copy = desk.app.frame.tabs[0].path
    desk.command("close_window")
    assert not os.path.exists(copy)


def test_deleting_a_plugin_uses_the_editors_trash_and_reloads_its_package(desk):
    trash = "import os\ndef send2trash(path):\n    os.rename(path, path + '.trashed')\n"
    desk.data_files({"Packages/Default/send2trash/__init__.py": trash, "Packages/Default/any.py": ""})
    install(desk, "A", {"p.py": "", "old": "1"}, {"p.py": "", "old": aged("2", 30)})
    desk.at(str(loose(desk, "p.py")))
    seen, preferences = [], sublime.load_settings("Preferences.sublime-settings")
    preferences.add_on_change("test", lambda: seen.append(preferences.get("ignored_packages")))
    desk.step(palette="OverrideAudit: Delete Current Override")
    assert desk.step(wait=1.7)["name"] == "p.py"
    assert seen == [["Vintage", "A"], ["Vintage"]]
    assert sorted(os.listdir(loose(desk, ""))) == ["old", "p.py.trashed"]
