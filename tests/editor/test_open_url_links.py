"""Underlines, the hover, and what is offered for a link that leads nowhere."""

from support.desk import message

KEY = "ferrite_links"


def underlined(view):
    return [view.substr(region) for region in view.get_regions(KEY)]


def test_links_are_underlined_as_the_text_changes(desk):
    desk.files({"n.txt": "😀 http://localhost/a, src/a.c:2 and src/b.c\n", "src/a.c": ""})
    desk.at("n.txt", "src/b.c‸")
    assert underlined(desk.view) == ["http://localhost/a", "src/a.c:2"]
    first = desk.view
    desk.step(split=True)
    desk.step(select=["src/b.c‸"])
    desk.step(type=" www.example.org")
    assert underlined(desk.view) == underlined(first) == ["http://localhost/a", "src/a.c:2", "www.example.org"]
    desk.step(undo=True)
    assert underlined(first) == ["http://localhost/a", "src/a.c:2"]


def test_in_code_only_addresses_are_underlined(desk):
    desk.files({"a.c": '#include "a.h" // http://localhost/a\n', "a.h": "int a;\n"})
    desk.at("a.c")
    assert underlined(desk.view) == ["http://localhost/a"]
    assert desk.step(hover='"a‸.h')["popup"] is None
    assert desk.at("a.h")["regions"] == {}


def test_the_settings_and_the_switch(desk):
    desk.files({"n.txt": "http://localhost/a"})
    assert desk.at("n.txt")["regions"] == {KEY: [1]}
    desk.settings("open_url", underline_links=False)
    assert underlined(desk.view) == []
    assert "localhost" in desk.step(hover="local‸host")["popup"]
    desk.view.hide_popup()
    desk.settings("open_url", show_link_on_hover=False)
    state = desk.step(hover="local‸host")
    assert (state["popup"], state["regions"]) == (None, {KEY: [1]})
    desk.settings("Ferrite", disabled_features=["open-url"])
    assert underlined(desk.view) == []


def test_a_large_file_is_read_only_near_the_screen(desk):
    desk.files({"n.txt": "".join(f"{number} http://localhost/{number}\n" for number in range(1, 50_001))})
    assert max(desk.step(open="n.txt", quiet=True)["regions"][KEY]) < 2000
    desk.view.show_at_center(desk.view.size())
    lines = desk.step(select=["‸49999 "], quiet=True)["regions"][KEY]
    assert 48_000 < min(lines) < max(lines) == 50_000
    assert all(link.startswith("http://localhost/4") for link in underlined(desk.view)[:-1])


def test_the_hover_shows_the_target_and_opens_it(desk):
    desk.files({"n.md": "[a](doc/a#two) [b][r] plain\n\n[r]: http://localhost/?a=<b>&amp;c", "doc/a.md": "x\n\n# Two"})
    desk.at("n.md")
    assert desk.step(hover="pla‸in")["popup"] is None
    state = desk.step(hover="[‸b]")
    assert ("http://localhost/?a=&lt;b&gt;&amp;c" in state["popup"], state["markup"]) == (True, [])
    assert desk.step(click="localhost")["launched"] == ["http://localhost/?a=<b>&c"]
    assert "doc/a.md</a>, at two" in desk.step(hover="[‸a]")["popup"]
    assert desk.place(desk.step(click="doc/a.md")) == "doc/a.md:3:1"


def test_a_broken_link_offers_its_namesake_and_to_create_it(desk):
    desk.files({"n.md": "[a](a.md#two)", "far/a.md": "x\n\n# Two"})
    desk.at("n.md")
    assert "does not exist" in desk.step(hover="[‸a]")["popup"]
    desk.step(select=["[‸a]"])
    state = desk.command("open_url")
    assert state["panel"] == ["open far/a.md", "create a.md", "search..."]
    assert not (desk.root / "a.md").exists()
    assert desk.place(desk.step(pick="open")) == "far/a.md:3:1"


def test_a_file_that_cannot_be_created_is_reported(desk):
    desk.files({"n.md": "[a](taken/a.md)", "taken": "a file"})
    desk.at("n.md", "[‸a]")
    desk.command("open_url")
    assert "taken" in message(desk.step(pick="create"))
    assert (desk.root / "taken").read_text() == "a file"


def test_a_path_from_another_machine_is_only_offered(desk):
    desk.files({"n.txt": "/opt/library/src/a.c:2: error", "src/a.c": "\n\n"})
    desk.at("n.txt", "a‸.c")
    assert desk.command("open_url", show_menu=False)["panel"] == ["open src/a.c", "search..."]
    assert desk.place(desk.step(pick=0)) == "src/a.c:2:1"
