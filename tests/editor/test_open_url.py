import pytest

from support.desk import message
from support.systems import native, with_sh

AWKWARD = "-a $(touch x) `touch y` & 'b' %.c"


def menu(desk, text="a.c", **files):
    desk.files({"n.txt": text, "a.c": "one\ntwo\nthree\n", "dir/b.c": "", **files})
    desk.at("n.txt", f"«{text}»")
    return desk.command("open_url")


def test_the_menus_and_their_built_in_rows(desk):
    assert menu(desk)["panel"] == ["edit", "reveal", "new window", "system open", "search..."]
    assert desk.step(pick="system open")["launched"] == [str(desk.root / "a.c")]
    desk.command("open_url")
    assert desk.step(pick="search...")["panel"] == ["google search (a.c)", "modify path (a.c)"]
    assert desk.step(pick="modify")["input"] == "a.c"
    assert desk.step(input="'dir'")["panel"] == ["new window", "reveal", "add to project", "search..."]
    desk.step(pick="add to project")
    desk.command("open_url", url="dir")
    assert "already" in message(desk.step(pick="add to project"))
    desk.command("open_url", url="a.c:2")
    assert desk.place(desk.step(pick="new window")) == "a.c:2:1"
    assert len(desk.app.frames) == 2


def test_several_lines_open_at_their_own_places(desk):
    state = menu(desk, 'a.c:2-3\nb.c\nnothing\nb.txt:"TWO"', **{"b.txt": "one two"})
    assert (state["panel"], desk.place(state)) == ([], "b.txt:1:5")
    assert '"nothing" is no file' in message(state)
    desk.at("a.c")
    assert desk.view.substr(desk.view.sel()[0]) == "two\nthree"
    assert len(desk.view.window().views()) == 4


def test_a_name_in_several_folders_is_chosen_before_any_search(desk):
    assert menu(desk, "b.c:1", **{"far/away/b.c": ""})["panel"] == native("dir/b.c", "far/away/b.c")
    assert desk.step(pick=1)["panel"][0] == "edit"


@pytest.mark.parametrize("commands", ["TOOL", "TOOL '$url'", 'TOOL "$url"', ["TOOL"], ["sh", "-c", "TOOL $url"]])
def test_other_text_reaches_a_command_as_one_argument(desk, commands):
    tool = desk.program("tool", 'printf "[%s]" "$@" > out')
    commands = (
        commands.replace("TOOL", tool) if isinstance(commands, str) else [it.replace("TOOL", tool) for it in commands]
    )
    entries = [{"label": "no", "pattern": "^z"}, {"label": "far", "os": "osx"}, {"label": "tool", "commands": commands}]
    entries[2]["kwargs"] = {"cwd": "project_root", "shell": True}
    desk.settings("open_url", other_custom_commands=entries)
    assert menu(desk, AWKWARD)["panel"] == ["tool", "search..."]
    assert desk.step(pick=0)["dialogs"] == []
    assert (desk.root / "out").read_text() == f"[./{AWKWARD}]"
    assert not {"x", "y"} & {path.name for path in desk.root.iterdir()}


@pytest.mark.parametrize(
    ("commands", "said"), [("echo bad>&2 && exit 3 && echo", "status 3.\n\nbad"), (["no-such"], "could not be started")]
)
def test_a_failure_is_reported(desk, commands, said):
    desk.settings("open_url", file_custom_commands=[{"label": "x", "commands": commands}])
    menu(desk)
    assert said in message(desk.step(pick="x"))


def test_a_projects_command_and_a_program_need_consent(desk):
    commands = [
        {"label": "x", "commands": "echo $url > copy", "kwargs": {"cwd": "current_file"}},
        {"label": "s", "commands": "system_open"},
    ]
    rules = [{"endswith": [".c"], "label": "x", "action": "auto"}, {"pattern": "EXE$", "label": "s", "action": "auto"}]
    desk.project(settings={"open_url": {"file_custom_commands": commands, "autoactions": rules}})
    desk.files({"n.txt": "a.c b.EXE", "a.c": "", "b.EXE": ""})
    desk.at("n.txt", "‸a.c")
    assert "echo $url > copy" in message(desk.keys("ctrl+alt+u", answer=False))
    assert not (desk.root / "copy").exists()
    desk.keys("ctrl+alt+u")
    assert (desk.root / "copy").exists()
    desk.step(select=["b.‸EXE"])
    state = desk.keys("ctrl+alt+u", answer=False)
    assert ("may run it" in message(state), state["launched"]) == (True, [])


def test_other_schemes_reach_the_custom_commands_first(desk):
    assert menu(desk, "ftp://example.org/a")["launched"] == ["ftp://example.org/a"]
    desk.settings("open_url", other_custom_commands=[{"label": "ftp", "pattern": "^ftp:", "commands": ["true"]}])
    assert desk.command("open_url")["panel"][0] == "ftp"
    assert desk.command("open_url", url="file:///a%20b")["launched"] == ["file:///a%20b"]


@pytest.mark.parametrize("form", ["{}", "{} %s &"])
def test_the_browser_and_a_searchers_encoding(desk, form):
    browser = desk.program("browser", f'printf %s "$1" > {desk.root}/out')
    searcher = {"label": "s", "url": "http://example.org/?q=", "encoding": "latin_1"}
    desk.settings("open_url", web_browser_path=form.format(browser), web_searchers=[searcher])
    menu(desk, "thé & co")
    desk.step(pick=0)
    assert (desk.root / "out").read_text() == "http://example.org/?q=th%E9%20%26%20co"


@with_sh
def test_selecting_copying_and_pasting(desk):
    desk.project(settings={"open_url": {"copy_path_transform": "basename {path}"}})
    desk.files({"it's.txt": "see (https://example.org/a_(b)).", "n.md": "a\nb"})
    desk.at("it's.txt", "exa‸mple")
    desk.keys("ctrl+alt+shift+u")
    assert desk.view.substr(desk.view.sel()[0]) == desk.app.clipboard == "https://example.org/a_(b)"
    desk.keys("ctrl+alt+shift+c")
    assert desk.app.clipboard == "it's.txt"
    desk.step(select=["«see»"])
    desk.keys("ctrl+alt+shift+d")
    desk.at("n.md", "«a»", "b‸")
    assert desk.keys("ctrl+alt+v")["text"] == '`it\'s.txt:1:"see"`\nb`it\'s.txt:1:"see"`'
    assert desk.command("undo")["text"] == "a\nb"


def test_no_text_and_no_keys(desk):
    desk.command("new_file")
    assert "nothing to open" in message(desk.keys("ctrl+alt+u"))
    assert "no file" in message(desk.command("copy_deep_link"))
    desk.settings("Preferences", **{"open_url.disable_default_key_bindings": True})
    assert "no binding" in desk.attempt(keys=["ctrl+alt+u"])["errors"][0]
