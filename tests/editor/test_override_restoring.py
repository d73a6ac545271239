"""A restored override is as it was, in more than its content."""

import os
import stat

import pytest

from support.desk import message
from support.packages import install

pytestmark = pytest.mark.skipif(os.name == "nt", reason="it needs modes and links")


@pytest.fixture
def override(desk):
    install(desk, "A", {"a": "packed"}, {"a": "mine"})
    desk.command("override_audit_package_report")
    return desk.data / "Packages/A/a"


@pytest.fixture
def dotfile(desk, override):
    """What the override is a link to."""
    desk.data_files({"dotfiles/a": "mine"})
    override.unlink()
    override.symlink_to("../../dotfiles/a")
    return desk.data / "dotfiles/a"


def remove(desk, how):
    desk.command(f"override_audit_{how}_override", package="A", override="a")


def restore(desk, index=0):
    desk.command("ferrite_overrides_restore")
    return desk.step(pick=index)


def mode_of(path):
    return stat.S_IMODE(path.stat().st_mode)


@pytest.mark.parametrize("how", ["delete", "revert"])
@pytest.mark.parametrize("mode", [0o755, 0o600, 0o444])
def test_the_mode_comes_back_and_guards_the_copy_meanwhile(desk, override, how, mode):
    override.chmod(mode)
    remove(desk, how)
    assert [mode_of(copy) for copy in desk.data.glob("Ferrite/overrides/removed/*/A/a")] == [mode]
    if how == "revert":
        override.chmod(0o664)
    restore(desk)
    assert (override.read_text(), mode_of(override)) == ("mine", mode)


@pytest.mark.parametrize("removals", [["delete"], ["revert"], ["revert", "delete"]])
def test_a_link_comes_back_as_a_link(desk, override, dotfile, removals):
    for how in removals:
        remove(desk, how)
    assert restore(desk, len(removals) - 1)["dialogs"] == []
    assert (os.readlink(override), dotfile.read_text()) == ("../../dotfiles/a", "mine")


def test_restoring_a_deleted_link_spares_later_edits_to_its_file(desk, override, dotfile):
    remove(desk, "delete")
    dotfile.write_text("later")
    override.write_text("in its place")
    restore(desk)
    assert (override.is_symlink(), dotfile.read_text()) == (True, "later")
    restore(desk)
    assert (override.is_symlink(), override.read_text(), dotfile.read_text()) == (False, "in its place", "later")


def test_a_link_whose_file_has_gone_comes_back_as_a_file_and_says_so(desk, override, dotfile):
    remove(desk, "delete")
    dotfile.unlink()
    assert "was a link to ../../dotfiles/a" in message(restore(desk))
    assert (override.is_symlink(), override.read_text()) == (False, "mine")


def test_a_copy_from_the_first_release_leaves_the_mode_and_link_in_its_place(desk, override, dotfile):
    desk.data_files({"Ferrite/overrides/format": "1\n", "Ferrite/overrides/removed/1700000000000/A/a": "older"})
    dotfile.chmod(0o755)
    restore(desk)
    assert (override.is_symlink(), dotfile.read_text(), mode_of(dotfile)) == (True, "older", 0o755)
