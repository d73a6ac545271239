"""Overrides whose packed file an upgrade removes or moves."""

import os

import pytest

from support.desk import message
from support.packages import BASE, VAULT, aged, install, loose, put_caret_on, report_body, upgrade

MINE, NEW = BASE.replace("1", "mine"), BASE.replace("5", "6")
REMOVED = "[ IU] A\n  `- [?] a\n\nNotes:\n  A/a: the packed file has been removed, but this one still loads\n"


def expired(desk):
    return desk.command("override_audit_override_report", only_expired=True, ignore_empty=True)


def test_a_removed_file_is_reported_until_it_is_freshened_although_unknown_ones_are_hidden(desk):
    desk.settings("OverrideAudit", ignore_unknown_overrides=True)
    upgrade(desk, {"a": BASE, "alike": NEW}, {"a": MINE, "own": ""}, {"alike": NEW, "other": "other\n"})
    assert report_body(expired(desk)) == REMOVED
    assert "Left behind" in desk.step(hover="[‸?] a")["popup"]
    put_caret_on(desk, "[?] a")
    assert "nothing to merge" in message(desk.keys("m"))
    assert "+++ A/a\tremoved\n@@ -1,5 +0,0 @@\n-1\n" in desk.keys("u")["text"]
    desk.step(close=True)
    desk.keys("f")
    assert "No packages with expired" in desk.keys("f5")["text"]
    assert loose(desk, "a").read_text() == MINE
    assert [path.read_text() for path in desk.data.glob(f"{VAULT}/replaced-bases/*/A/a")] == [BASE]


@pytest.mark.parametrize("is_open", [False, True])
def test_a_merge_follows_a_moved_file_after_asking(desk, is_open):
    upgrade(desk, {"a": BASE}, {"a": MINE}, {"less alike": "1\n2\n3\n", "sub/b": NEW})
    assert "A/a: the packed file seems to have moved to sub/b (80% alike)" in expired(desk)["text"]
    put_caret_on(desk, "[?] a")
    if is_open:
        desk.keys("enter")
        desk.step(type="unsaved ")
    assert "sub/b" in desk.step(command="ferrite_overrides_merge", answer=False)["dialogs"][0]
    assert loose(desk, "a").exists()
    state = desk.command("ferrite_overrides_merge")
    assert (state["file"], state["text"]) == (str(loose(desk, "sub/b")), "unsaved " * is_open + "mine\n2\n3\n4\n6\n")
    desk.step(save=True)
    assert report_body(desk.command("override_audit_override_report")) == "[ IU] A\n  `- sub/b\n\n"


def test_of_equal_copies_the_one_with_the_same_name_is_the_move_even_in_a_store_without_a_listing(desk):
    install(desk, "A", {"0": BASE, "sub/a": BASE, "z": BASE}, {"a": MINE, "sub/a": "taken"})
    desk.data_files({f"{VAULT}/format": "1\n", f"{VAULT}/bases/A/a": BASE})
    assert "moved to sub/a (100% alike)" in expired(desk)["text"]
    put_caret_on(desk, "[?] a")
    assert "A/sub/a has an override already" in message(desk.keys("m"))
    assert [loose(desk, name).read_text() for name in ("a", "sub/a")] == [MINE, "taken"]
    assert desk.keys("u")["text"] == "--- A/a\tas it was overridden\n+++ A/sub/a\tmoved\n"


@pytest.mark.skipif(os.name == "nt", reason="it needs links")
def test_a_link_that_follows_a_move_still_leads_to_its_file(desk):
    upgrade(desk, {"a": BASE}, {"a": MINE}, {"sub/a": BASE})
    loose(desk, "a").rename(desk.data / "dotfile")
    loose(desk, "a").symlink_to("../../dotfile")
    desk.command("ferrite_overrides_merge", package="A", override="a")
    assert (loose(desk, "sub/a").resolve(), loose(desk, "a").is_symlink()) == (desk.data / "dotfile", False)


@pytest.mark.parametrize("is_unpacked", [False, True])
def test_overrides_that_outlive_their_archive_are_reported_unless_it_was_unpacked(desk, is_unpacked):
    install(desk, "A", {"a": BASE}, {"a": aged(MINE), "own": ""})
    desk.command("override_audit_override_report")
    (desk.data / "Installed Packages/A.sublime-package").unlink()
    desk.data_files({"Packages/A/package-metadata.json": "{}"} if is_unpacked else {})
    body = report_body(desk.keys("f5"))
    assert body == ("No packages with overrides found\n" if is_unpacked else REMOVED.replace("IU", " U"))
