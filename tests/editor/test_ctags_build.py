import os
import shutil

import pytest

from support.desk import message
from support.systems import with_sh

JUMP = "ctrl+t ctrl+t"
OLD_TAGS = "old\tmain.c\t/^int old(void) { return area(); }$/\n"


def function(name):
    return f"int {name}(void) {{ return 0; }}\n"


@pytest.fixture
def code(desk):
    desk.files({"main.c": "int old(void) { return area(); }\n", "lib/geo.c": "\n" + function("area")})
    return desk


def rebuild(desk):
    return desk.command("rebuild_tags", dirs=[str(desk.root)])


def tagged(desk, name=".tags"):
    lines = (desk.root / name).read_text("utf-8", "replace").splitlines()
    return {line.split("\t")[0] for line in lines if not line.startswith("!_") and ".sublime-project" not in line}


def search(desk, name):
    desk.command("search_for_definition")
    state = desk.step(input=name)
    return None if "can't find" in message(state) else desk.place(state)


def add_and_save(desk, path, name):
    desk.at(path, "‸")
    desk.step(type=function(name))
    desk.step(save=True)


def test_the_panel_offers_the_files_folder_and_each_open_folder(code):
    code.at("lib/geo.c")
    captions = [row.partition(" | ")[0] for row in code.step(palette="CTags: Rebuild Tags")["panel"]]
    assert captions == ["Open File's Directory", "All Open Folders", "app"]
    code.step(pick=0)
    assert tagged(code, "lib/.tags") == {"area"}


def test_without_recursion_only_the_named_files_are_tagged(code):
    code.files({"-x y.c": function("dashed"), "other.c": function("other")})
    code.settings("CTags", recursive=False)
    code.command("rebuild_tags", files=[str(code.root / "main.c"), str(code.root / "-x y.c")])
    assert tagged(code) == {"old", "dashed"}
    rebuild(code)
    assert tagged(code) == {"old", "dashed", "other"}


def test_ignored_and_excluded_files_are_left_out(code):
    names = ["node_modules/a", "src/gen/b", "src/c.min", "hidden/d", "src/vendor/e", "conf/f"]
    code.files({f"{name}.c": function(name.rpartition("/")[2][0]) for name in names})
    code.files({".gitignore": "node_modules/\n", ".ctags.d/x.ctags": "--exclude=conf\n", "src/.ignore": "gen\n"})
    code.project(
        folders=[{"path": ".", "file_exclude_patterns": ["*.min.c"]}], settings={"ctags.opts": "--exclude=vendor"}
    )
    code.settings("Preferences", folder_exclude_patterns=["//hidden"])
    rebuild(code)
    assert tagged(code) == {"old", "area"}
    add_and_save(code, "node_modules/a.c", "more")
    assert search(code, "more") is None
    code.settings("CTags", skip_ignored_files=False)
    rebuild(code)
    assert tagged(code) == {"old", "area", "a", "more", "b", "c", "d"}


def test_a_source_over_the_limit_is_named_and_left_out(code):
    code.files({"huge.c": function("huge")})
    os.truncate(code.root / "huge.c", 33 << 20)
    assert "huge.c was left out: it is over 32 MB" in message(rebuild(code))
    assert tagged(code) == {"old", "area"}


@pytest.mark.parametrize("quoted", [False, True])
def test_spaces_in_the_programs_path_and_in_options(code, quoted):
    program = code.program("my tools/ctags", f'exec {shutil.which("ctags")} "$@"')
    code.files({"my dir/x.c": function("x"), "é 日本/y.c": function("y")})
    code.settings("CTags", command=f'"{program}" --fields=+n' if quoted else program, opts=["--exclude='my dir' -u"])
    rebuild(code)
    assert tagged(code) == {"old", "area", "y"}
    assert ("line:2" in (code.root / ".tags").read_text("utf-8")) == quoted
    assert search(code, "y") == "é 日本/y.c:1:5"


def test_options_may_name_the_inputs_and_the_output(code):
    code.settings("CTags", opts="-f tags lib")
    rebuild(code)
    assert tagged(code, "tags") == {"area"}
    assert not (code.root / ".tags").exists()


@pytest.mark.parametrize(
    "settings, said",
    [
        ({"command": "no-such-ctags"}, ["no-such-ctags", '"command"']),
        ({"command": "BSD"}, ["illegal option", '"command"']),
        pytest.param({"command": "true"}, ["wrote no tags"], marks=with_sh),
        ({"opts": '"open'}, ['"opts"', "quote"]),
        ({"ctags_command": "echo half > .tags && exit 3"}, ["exit code: 3" if os.name == "nt" else "exit status: 3"]),
    ],
)
def test_a_failed_build_says_why_and_keeps_the_old_tags(code, settings, said):
    if settings.get("command") == "BSD":
        settings = {
            "command": code.program("ctags", '[ "$1" = -f ] && echo half > "$2"; echo illegal option >&2; exit 1')
        }
    code.files({".tags": OLD_TAGS})
    code.settings("CTags", **settings)
    before = sorted(os.listdir(code.root))
    (dialog,) = rebuild(code)["dialogs"]
    assert [part for part in said if part not in dialog] == []
    assert (code.root / ".tags").read_text() == OLD_TAGS
    assert sorted(os.listdir(code.root)) == before


def test_a_file_that_is_not_tags_is_never_overwritten(code):
    code.project(settings={"ctags_tag_file": "main.c"})
    assert "not a tags file" in message(rebuild(code))
    assert (code.root / "main.c").read_text().startswith("int old")


def test_one_folders_failure_spares_the_others(code):
    state = code.command("rebuild_tags", dirs=[str(code.root / "gone"), str(code.root / "lib")])
    assert "gone" in state["dialogs"][0]
    assert tagged(code, "lib/.tags") == {"area"}


@pytest.mark.parametrize("setting", ["command", "ctags_command"])
def test_the_old_tags_answer_during_a_build_that_can_be_cancelled(code, setting):
    started = code.data / "started"
    truncates = ": > .tags;" if setting == "ctags_command" else ""
    code.files({".tags": OLD_TAGS})
    code.settings("CTags", **{setting: code.program("slow", f"{truncates} touch {started}; sleep 600")})
    code.at("main.c", "o‸ld")

    def status():
        return message(code.player.look())

    code.begin(lambda: started.exists() and "CTags: building" in status(), command="rebuild_tags", args={"dirs": ["."]})
    code.begin(lambda: not code.view.sel()[0].empty(), keys=JUMP.split())
    assert "answering from the old tags" in status()
    code.begin(
        lambda: not any(name.startswith(".ferrite") for name in os.listdir(code.root)),
        palette="Ferrite: Cancel Background Work",
    )
    assert "building" not in message(code.step(wait=0))
    assert (code.root / ".tags").read_text() == OLD_TAGS


def test_a_declined_offer_builds_nothing(code):
    code.at("main.c", "ar‸ea")
    assert len(code.keys(JUMP, answer=False)["dialogs"]) == 1
    assert not (code.root / ".tags").exists()


def test_an_offered_build_outside_the_project_uses_the_files_folder(code):
    code.data_files({"loose/a.c": function("loose")})
    code.at(str(code.data / "loose/a.c"))
    assert len(code.keys("alt+s")["panel"]) == 1
    assert (code.data / "loose/.tags").exists()


def test_only_an_explicit_rebuild_runs_what_the_project_names(code):
    program = code.program("their-ctags", f'echo run >> {code.data}/runs; exec ctags "$@"')
    code.project(
        settings={"ctags_command": f"{program} -R -f .tags --exclude=lib", "ctags.opts": ["--languages=Python"]}
    )
    code.at("main.c", "ar‸ea")
    assert code.place(code.keys(JUMP)) == "lib/geo.c:2:5"
    add_and_save(code, "main.c", "first")
    assert not (code.data / "runs").exists()
    rebuild(code)
    assert tagged(code) == {"old", "first"}
    add_and_save(code, "main.c", "second")
    assert search(code, "second") == "main.c:1:5"
    assert (code.data / "runs").read_text() == "run\n"


def test_saving_does_not_read_the_projects_option_files_before_a_build(code):
    code.files({".tags": OLD_TAGS, ".ctags.d/x.ctags": "--languages=Python\n"})
    add_and_save(code, "main.c", "fresh")
    assert search(code, "fresh") == "main.c:1:5"
    assert (code.root / ".tags").read_text() == OLD_TAGS


def test_command_wins_over_the_users_old_shell_line(code):
    code.settings("CTags", command="ctags", ctags_command="exit 1")
    assert rebuild(code)["dialogs"] == []


def test_saved_files_hide_their_old_tags_everywhere_and_survive_a_restart(code):
    code.settings("CTags", autocomplete=True)
    rebuild(code)
    code.at("lib/geo.c", "«area»")
    code.step(type="around")
    code.step(save=True)
    for _ in range(2):
        code.at("main.c", "ar‸ea")
        assert code.step(complete=True)["completions"] == ["around => around"]
        assert [row.split()[0] for row in code.keys("ctrl+alt+shift+s")["panel"]] == ["around", "old"]
        code.step(pick=-1)
        assert (search(code, "area"), search(code, "around")) == (None, "lib/geo.c:2:5")
        code.restart()


def test_newer_tags_replace_what_was_saved_before_them(code):
    rebuild(code)
    add_and_save(code, "main.c", "fresh")
    code.step(write=".tags", text=OLD_TAGS)
    assert search(code, "fresh") is None


def test_saving_uses_the_options_of_the_last_build(code):
    code.files({"a.inc2": ""})
    code.settings("CTags", opts=["--map-C=+.inc2"])
    rebuild(code)
    code.settings("CTags")
    add_and_save(code, "a.inc2", "mapped")
    assert search(code, "mapped") == "a.inc2:1:5"


def test_a_failed_shell_line_keeps_what_was_saved(code):
    rebuild(code)
    add_and_save(code, "main.c", "fresh")
    code.settings("CTags", ctags_command="echo half > .tags && exit 1")
    rebuild(code)
    assert search(code, "fresh") == "main.c:1:5"


def test_a_file_that_changes_during_a_build_is_caught_up(code):
    script = 'ctags "$@"; case "$*" in *-L*) sleep 0.05; echo "int late;" >> main.c;; esac'
    code.settings("CTags", command=code.program("slow", script))
    rebuild(code)
    assert search(code, "late") == "main.c:2:5"


def test_another_generators_tags_are_not_replaced_on_save(code):
    code.files({".tags": "!_TAG_PROGRAM_NAME\tgotags\n" + OLD_TAGS})
    add_and_save(code, "main.c", "fresh")
    assert search(code, "fresh") is None


@pytest.mark.parametrize(
    "encoding, ending", [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r\n"), ("utf-8", "\r")]
)
def test_sources_as_people_save_them(code, encoding, ending):
    text = "int first(void) { return 0; } /* é */\r\n/* ü */ int area(void) { return 0; }\r\n"
    code.files({"lib/geo.c": {"text": text.replace("\r\n", ending), "encoding": encoding}})
    rebuild(code)
    assert (search(code, "first"), search(code, "area")) == ("lib/geo.c:1:5", "lib/geo.c:2:13")


def test_identical_lines_in_things_without_names_are_told_apart(code):
    code.files({"a.h": "struct {\n  int twin;\n} a;\nstruct {\n  int twin;\n} b;\n"})
    rebuild(code)
    for row, place in enumerate(["a.h:2:7", "a.h:5:7"]):
        search(code, "twin")
        assert code.place(code.step(pick=row)) == place


def test_a_build_clears_away_the_draft_of_a_killed_one(code):
    code.files({".ferrite-draft-old": {"text": "", "age_days": 1}, ".ferrite-draft-new": ""})
    rebuild(code)
    assert [path.name for path in code.root.glob(".ferrite-draft-*")] == [".ferrite-draft-new"]
