import json
import os

import pytest

from ferrite_headless.api import sublime
from ferrite_headless.editor.application import BUILD
from support.desk import message
from support.packages import OLD, STATUS, install, put_caret_on, report_body


def test_names_with_dots_spaces_and_any_letters_are_sorted_and_usable(desk):
    names = [".hidden", "Z.txt", "a b/é ü.txt", "a.txt"]
    install(desk, ".Odd Pâck", {"a b/": "", **dict.fromkeys(names, "base\n")}, dict.fromkeys(names, "mine\n"))
    state = desk.command("override_audit_override_report")
    assert report_body(state) == "[ IU] .Odd Pâck\n" + "".join(f"  `- {name}\n" for name in names) + "\n"
    assert (state["line"], desk.view.is_read_only(), desk.view.settings().get("word_wrap")) == (1, True, False)
    put_caret_on(desk, "é ü")
    assert desk.keys("d")["name"] == "Diff of .Odd Pâck/a b/é ü.txt"


@pytest.mark.parametrize("command", ["override_report", "diff_report", "package_report"])
def test_a_damaged_archive_is_named_and_costs_only_itself(desk, command):
    install(desk, "Broken", {"a.txt": "base\n"}, {"a.txt": "mine\n"})
    install(desk, "Sound", {"a.txt": "base\n"}, {"a.txt": "mine\n"})
    archive = desk.data / "Installed Packages/Broken.sublime-package"
    archive.write_bytes(archive.read_bytes()[:-30])
    state = desk.command(f"override_audit_{command}")
    assert "Broken.sublime-package is damaged" in state["text"]
    assert ("Sound" in state["text"], state["dialogs"]) == (True, [])


def test_a_damaged_entry_costs_only_itself_and_is_never_written(desk):
    install(desk, "A", {"a.txt": "PACKED\n", "b.txt": "base\n"}, {"a.txt": "mine\n", "b.txt": "mine\n"})
    archive = desk.data / "Installed Packages/A.sublime-package"
    archive.write_bytes(archive.read_bytes().replace(b"PACKED", b"ROTTEN"))
    text = desk.command("override_audit_diff_report")["text"]
    assert "a.txt\n        <Cannot be read" in text
    assert "-base\n        +mine" in text
    assert "damaged" in message(desk.command("override_audit_revert_override", package="A", override="a.txt"))
    assert (desk.data / "Packages/A/a.txt").read_text() == "mine\n"


def test_encodings_and_line_endings_are_compared_as_text_where_that_is_certain(desk):
    text = "café\nend\n"
    loose = {
        "bom.txt": text.encode("utf-8-sig"),
        "crlf.txt": text.replace("\n", "\r\n"),
        "latin-changed.txt": "cafés\nend\n".encode("cp1252"),
        "latin.txt": text.encode("cp1252"),
        "null.txt": b"\0",
        "unended.txt": text[:-1],
        "wide.txt": text.encode("utf-16"),
    }
    install(desk, "A", dict.fromkeys(loose, text), loose)
    listed = report_body(desk.command("override_audit_override_report", exclude_unchanged=True))
    assert listed.split()[4::2] == ["latin-changed.txt", "latin.txt", "null.txt", "unended.txt"]
    diffs = desk.command("override_audit_diff_report", exclude_unchanged=True)["text"]
    for part in ("+cafés\n", "in another encoding>", "null.txt\n        <File is binary>", "-end\n        +end\n"):
        assert part in diffs
    assert desk.keys("f5")["text"].startswith("WARNING: Showing only modified")


def test_unknown_files_are_listed_alone_or_hidden_but_overrides_never_are(desk):
    install(desk, "Hidden", {"a": ""}, {".git/HEAD": ""})
    install(desk, "Loose", {"a": ""}, {"notes": ""})
    install(desk, "Real", {".git/keep": ""}, {".git/keep": ""})
    for command in ("override_audit_override_report", "override_audit_diff_report"):
        text = desk.command(command)["text"]
        assert ("Hidden" in text, "[?] notes" in text, ".git/keep" in text) == (False, True, True)
    desk.settings("OverrideAudit", ignore_unknown_overrides=True)
    assert "Loose" not in desk.keys("f5")["text"]
    desk.settings("OverrideAudit", ignore_unknown_overrides=["(", "note"])
    state = desk.keys("f5")
    assert ("[?] .git/HEAD" in state["text"], "notes" in state["text"], len(state["dialogs"])) == (True, False, 1)


def test_a_link_loop_and_a_nested_archive_are_no_obstacle(desk):
    desk.data_files({"Installed Packages/deep/er/A.sublime-package": {"zip": {"a": ""}, **OLD}, "Packages/A/a": ""})
    os.symlink(".", desk.data / "Packages/A/loop")
    assert report_body(desk.command("override_audit_override_report")) == "[ IU] A\n  `- a\n\n"


def test_tabs_are_reused_added_to_or_new_as_the_settings_say(desk):
    def report():
        return desk.command("override_audit_override_report")["text"].count("Generated"), len(desk.app.frame.tabs)

    install(desk, "A", {"a": "1"}, {"a": "2"})
    assert [report(), report()] == [(1, 1), (1, 1)]
    desk.settings("OverrideAudit", clear_existing=False)
    assert report() == (2, 1)
    desk.view.run_command("ferrite_apply", {"selection": [[desk.view.size() - 3] * 2]})
    assert desk.keys("d")["name"] == "Diff of A/a"
    desk.settings("OverrideAudit", reuse_views=False)
    assert report() == (1, 3)
    desk.keys("f5")
    assert len(desk.app.frame.tabs) == 3


def test_diff_settings_shape_a_single_diff(desk):
    install(desk, "A", {"a": "1\n2\n\t3\n", "same": "x"}, {"a": "1\n2\n\t4\n", "same": "x"})
    desk.settings("Preferences", translate_tabs_to_spaces=True)
    desk.settings("OverrideAudit", diff_context_lines=0, diff_empty_hdr=True)
    assert desk.command("override_audit_diff_single", package="A", override="a")["text"].endswith("@@\n-\t3\n+\t4\n")
    lines = desk.command("override_audit_diff_single", package="A", override="same")["text"].split("\n")
    assert [line.partition("\t")[0] for line in lines] == [
        "--- Installed Packages/A/same",
        "+++ Packages/A/same",
        "No differences found",
    ]
    desk.command("close")
    desk.settings("OverrideAudit", diff_unchanged="ignore")
    state = desk.command("override_audit_diff_single", package="A", override="same")
    assert (state["name"], state["status"]) == ("Diff of A/a", ["OverrideAudit: No changes detected in A/same"])
    assert "no package B" in message(desk.command("override_audit_diff_report", package="B"))


@pytest.mark.parametrize("command", ["override_report", "diff_report", "package_report"])
def test_packages_and_files_have_the_scopes_of_symbols(desk, command):
    def named(selector):
        return [desk.view.substr(it) for it in desk.view.find_by_selector(f"text.override-audit {selector}")]

    install(desk, "A b", {"a": "1\n", "old": "1\n"}, {"a": "2\n", "c d": "", "old": {"text": "1\n", "age_days": 30}})
    desk.settings("Preferences", ignored_packages=["A b"])
    desk.command(f"override_audit_{command}")
    assert named("entity.name.package.disabled") == ["A b"]
    assert named("entity.name.filename.override") == ([] if command == "package_report" else ["a", "c d", "old"])
    assert named("markup.inserted") == (["+2"] if command == "diff_report" else [])


def test_a_right_click_and_a_tabs_menu_choose_their_own_target(desk):
    install(desk, "A", {"a": "1", "b": "1"}, {"a": "2", "b": "2"})
    line = desk.command("override_audit_override_report")["text"].split("\n").index("  `- b")
    put_caret_on(desk, "- a")
    assert desk.command("override_audit_diff_override", event={"x": 5, "y": line})["name"] == "Diff of A/b"
    desk.command("override_audit_package_report")
    assert desk.command("override_audit_edit_override", group=0, index=1)["name"] == "b"
    assert desk.command("override_audit_refresh_report", group=0, index=0)["name"] == "OverrideAudit: Override Report"
    assert desk.command("override_audit_diff_package", event={"x": 6, "y": line - 2})["name"].endswith("Report: A")


def test_hovering_describes_a_package_or_a_mark(desk):
    def hover(text):
        desk.view.hide_popup()
        desk.app.plugins.fire("on_hover", desk.app.frame.active, desk.view.find(text, 0, sublime.LITERAL).a, 1)
        return desk.step(wait=0)["popup"]

    metadata = {"version": "1.2", "description": "<b>bold</b>", "url": "subl:exit"}
    dependencies = {"*": {"*": ["any"], "<3000": ["ancient"], ">=4000": ["modern"]}}
    packed = {"package-metadata.json": json.dumps(metadata), "dependencies.json": json.dumps(dependencies)}
    install(desk, "Pack", {**packed, "p.py": "", "a": ""}, {"a": {"text": "", "age_days": 30}, "b": ""})
    desk.command("override_audit_override_report")
    about = hover("Pack")
    for part in ("1.2", "&lt;b&gt;bold", "host: 3.3", "on: modern", "Overrides: 1; expired: 1; unknown: 1"):
        assert part in about
    assert 'href="subl' not in about
    assert ("Expired" in hover("[X]"), "Unknown" in hover("[?]"), "shipped" in hover("[ IU]")) == (True, True, True)
    assert hover("Generated") is None
    desk.settings("OverrideAudit", enable_hover_popup=False)
    assert hover("Pack") is None


@pytest.mark.parametrize(("status", "opens"), [(None, True), (f"{BUILD},True", True), (f"{BUILD},False\r\n", False)])
def test_a_start_checks_for_expired_overrides_only_when_one_is_due(desk, status, opens):
    install(desk, "A", {"a": "1"}, {"a": {"text": "2", "age_days": 30}})
    (desk.data / STATUS).write_text(status) if status else (desk.data / STATUS).unlink()
    assert ("[X] a" in desk.step(wait=1.3)["text"]) == opens
    assert (desk.data / STATUS).read_text().strip() == f"{BUILD},False"


@pytest.mark.parametrize(("age", "is_on", "opens"), [(30, True, True), (0, True, False), (30, False, False)])
def test_leaving_ignored_packages_opens_a_report_only_if_something_has_expired(desk, age, is_on, opens):
    install(desk, "A", {"a": "1"}, {"a": {"text": "2", "age_days": age}})
    desk.settings("OverrideAudit", report_on_unignore=is_on)
    desk.settings("Preferences", ignored_packages=["A"])
    desk.step(wait=0)
    desk.settings("Preferences", ignored_packages=[])
    assert (desk.data / STATUS).read_text().startswith(str(BUILD))
    assert ("Expired Override Report" in desk.step(wait=1.2)["name"]) == opens
