"""Reports and diffs under Repeat, in split views, and from a tab's menu."""

import pytest

from support.packages import aged, install, loose, put_caret_on


@pytest.fixture(autouse=True)
def overrides(desk):
    install(desk, "A", {"a": "1\n", "b": "1\n"}, {"a": aged("2\n", 30), "b": aged("3\n", 30)})


@pytest.mark.parametrize(
    "steps",
    [
        [{"command": "override_audit_package_report"}],
        [{"command": "override_audit_diff_report"}, {"keys": ["f5"]}],
        [{"command": "override_audit_override_report"}, {"select": ["‸[X] a"]}, {"keys": ["f"]}],
        [{"command": "override_audit_diff_single", "args": {"package": "A", "override": "a"}}],
    ],
)
@pytest.mark.parametrize("is_split", [False, True])
def test_repeat_and_undo_leave_a_report_or_a_diff_alone(desk, steps, is_split):
    shown = [desk.step(**step) for step in [*steps, *[{"split": True}] * is_split]][-1]["text"]
    for step in ({"repeat": True}, {"undo": True}, {"command": "redo_or_repeat"}):
        state = desk.step(**step)
        assert (state["text"], state["dialogs"]) == (shown, [])


@pytest.mark.parametrize("closes_first", [False, True])
def test_a_split_report_stays_in_step_and_answers_keys_menus_and_hovers(desk, closes_first):
    desk.command("override_audit_override_report")
    desk.step(split=True)
    clone = desk.view
    if closes_first:
        desk.step(close=0)
    assert "Expired" in desk.step(hover="[‸X] a")["popup"]
    put_caret_on(desk, "[X] a")
    assert "  `- a\n  `- [X] b\n" in desk.keys("f")["text"]
    loose(desk, "a").unlink()
    desk.keys("f5")
    assert desk.view == clone
    for index in range(2 - closes_first):
        desk.step(focus=index)
        assert desk.step(context_menu="Diff Override 'b'", at="[X] ‸b")["name"] == "Diff of A/b"


def test_a_split_override_swaps_and_a_new_one_saves_from_its_clone(desk):
    install(desk, "B", {"sub/c": "1\n"})
    desk.command("override_audit_create_override", package="B", file="sub/c")
    for step in ({"split": True}, {"close": 0}, {"type": "mine"}, {"save": True}):
        desk.step(**step)
    assert "+mine1" in desk.keys("alt+o")["text"]


@pytest.mark.parametrize("active", ["b", "OverrideAudit: Override Report", "plain.txt"])
def test_a_tabs_menu_acts_on_the_clicked_tab(desk, active):
    def click(caption, tab):
        desk.step(focus=active)
        return desk.step(tab_menu=f"OverrideAudit: {caption}", tab=tab)

    desk.files({"plain.txt": ""})
    desk.command("override_audit_override_report")
    for path in (loose(desk, "a"), loose(desk, "b"), "plain.txt"):
        desk.at(str(path))
    desk.step(focus=active)
    assert not [entry for entry in desk.step(tab_menu=None, tab="plain.txt")["menu"] if "Override" in entry]
    assert click("Diff Override 'a'", "a")["name"] == "Diff of A/a"
    assert click("Edit Override 'a'", "Diff of A/a")["file"] == str(loose(desk, "a"))
    assert "A/a" in click("Merge Upstream Changes into 'a'", "a")["dialogs"][0]
    click("Revert Override 'a'", "a")
    assert [loose(desk, name).read_text() for name in "ab"] == ["1\n", "3\n"]
    click("Delete Override 'a'", "a")
    assert [loose(desk, name).exists() for name in "ab"] == [False, True]
    assert "- a" not in click("Refresh Report", 0)["text"]


def test_the_menu_of_a_tab_without_text_offers_nothing_of_the_active_one(desk):
    desk.at(str(loose(desk, "a")))
    desk.view.window().new_html_sheet("page", "<p>page</p>")
    desk.step(focus="a")
    assert not [entry for entry in desk.step(tab_menu=None, tab="page")["menu"] if "Override" in entry]
