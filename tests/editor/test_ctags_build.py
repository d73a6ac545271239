import os
import shutil
import subprocess

import pytest

from support.desk import message
from support.systems import with_sh
from support.tagging import JUMP, OLD_TAGS, add_and_save, function, rebuild, search, tagged, with_code


@pytest.fixture
def code(desk):
    return with_code(desk)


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
    code.settings("CTags", command=f'"{program}" --fields=+l' if quoted else program, opts=["--exclude='my dir' -u"])
    rebuild(code)
    assert tagged(code) == {"old", "area", "y"}
    assert ("language:C" in (code.root / ".tags").read_text("utf-8")) == quoted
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


@pytest.mark.parametrize("settings", [{"opts": ["l*/*.c"]}, {"command": "ctags -R l?b"}, {"opts": "--maxdepth=1 lib"}])
def test_wildcards_among_the_inputs_are_expanded_and_new_matches_are_followed(code, settings):
    code.settings("CTags", **settings)
    rebuild(code)
    assert tagged(code) == {"area"}
    code.files({"lib/new.c": function("inside"), "new.c": function("outside")})
    assert (search(code, "inside"), search(code, "outside")) == ("lib/new.c:1:5", None)


@pytest.mark.parametrize(
    "settings, said",
    [
        ({"opts": ["scr/*.c"]}, "scr/*.c"),
        ({"opts": ["--languages=Pyton"]}, "Pyton"),
        ({"opts": ["--languages=Go"]}, "No definitions"),
        ({"ctags_command": "ctags -R -f .tags scr"}, "scr"),
    ],
)
def test_a_build_that_finds_nothing_keeps_the_old_tags(code, settings, said):
    code.files({".tags": OLD_TAGS})
    code.settings("CTags", **settings)
    (dialog,) = rebuild(code)["dialogs"]
    assert said in dialog
    assert (code.root / ".tags").read_text() == OLD_TAGS


def test_a_warning_of_ctags_is_shown(code):
    code.settings("CTags", opts=["--languages=C,Pyton"])
    assert "Pyton" in message(rebuild(code))
    assert tagged(code) == {"old", "area"}


@with_sh
@pytest.mark.parametrize("command", ["nice -n 1 ctags", "env LC_ALL=C ctags -R", "LC_ALL=C ctags", "sh tools/run.sh"])
def test_a_launcher_keeps_its_words_in_order(code, command):
    code.files({"tools/run.sh": 'exec ctags "$@"\n'})
    code.settings("CTags", command=command)
    rebuild(code)
    assert tagged(code) == {"old", "area"}
    add_and_save(code, "main.c", "fresh")
    assert search(code, "fresh") == "main.c:1:5"


@pytest.mark.parametrize("files", [{}, {".ctags.d/a.ctags": "--options=more\n", "more": "--maxdepth=1\n"}])
def test_a_limit_on_depth_holds_for_builds_and_after_them(code, files):
    code.files(files)
    code.settings("CTags", opts=[] if files else ["--maxdepth=1"])
    rebuild(code)
    assert tagged(code) == {"old"}
    add_and_save(code, "lib/geo.c", "deep")
    assert search(code, "deep") is None


@with_sh
def test_exuberants_option_file_limits_a_build(code):
    script = f'[ "$1" = --version ] && echo Exuberant Ctags 5.8 || exec {shutil.which("ctags")} "$@"'
    code.files({".ctags": "--exclude=lib\n"})
    code.settings("CTags", command=code.program("ctags", script))
    rebuild(code)
    assert tagged(code) == {"old"}


@pytest.mark.parametrize("tag_file", [".git/tags", "DATA/elsewhere/tags", "${cache}/${folder_id}", "${project_path}/t"])
def test_a_tags_file_may_be_anywhere(code, tag_file):
    code.settings("CTags", tag_file=tag_file.replace("DATA", str(code.data)))
    assert rebuild(code)["dialogs"] == []
    add_and_save(code, "main.c", "fresh")
    assert (search(code, "area"), search(code, "fresh")) == ("lib/geo.c:2:5", "main.c:1:5")
    assert [row.split(" | ")[1] for row in code.keys("alt+shift+s")["panel"]] == ["lib/geo.c", "main.c", "main.c"]


@pytest.mark.parametrize("relative", ["yes", "no"])
def test_tags_that_a_terminal_put_in_another_folder_lead_to_their_sources(code, relative):
    code.files({".git/keep": ""})
    subprocess.run(["ctags", "-R", f"--tag-relative={relative}", "-f", ".git/tags"], cwd=code.root, check=True)
    code.settings("CTags", tag_file=".git/tags")
    add_and_save(code, "main.c", "fresh")
    assert (search(code, "area"), search(code, "fresh")) == ("lib/geo.c:2:5", "main.c:1:5")


def test_a_tag_file_that_cannot_be_worked_out_or_would_be_shared_is_refused(code):
    code.settings("CTags", tag_file="${nowhere}/tags")
    assert "${nowhere} has no value" in message(rebuild(code))
    code.settings("CTags", tag_file=str(code.data / "tags"))
    state = code.command("rebuild_tags", dirs=[str(code.root / "lib"), str(code.root)])
    assert "${folder_id}" in state["dialogs"][0]
    assert tagged(code, code.data / "tags") == {"area"}


@pytest.fixture
def vendored(code):
    code.files({".gitignore": "/vendor\nout/\n", "vendor/x/a.c": function("framework"), "out/b.c": function("made")})
    assert "ignored and left out: vendor, out" in message(rebuild(code))
    return code


def test_an_ignored_folder_is_named_when_a_name_is_missing_and_can_be_added(vendored):
    vendored.at("vendor/x/a.c", "fra‸mework")
    assert "(vendor, out)" in message(vendored.keys(JUMP))
    assert "vendor is ignored" in message(vendored.keys("alt+s"))
    assert len(vendored.step(palette="CTags: Tag an Ignored Folder")["panel"]) == 2
    vendored.step(pick="vendor")
    assert tagged(vendored) == {"old", "area", "framework"}
    assert "ignored and left out: out" in message(rebuild(vendored))


def test_a_folder_inside_an_ignored_one_can_be_included(vendored):
    vendored.files({"vendor/y/c.c": function("other")})
    vendored.settings("CTags", include_ignored_folders=["vendor/x"])
    rebuild(vendored)
    assert tagged(vendored) == {"old", "area", "framework"}


def test_tags_built_in_an_ignored_folder_are_found_from_the_project(vendored):
    vendored.command("rebuild_tags", dirs=[str(vendored.root / "vendor")])
    vendored.at("main.c")
    assert search(vendored, "framework") == "vendor/x/a.c:1:5"


def test_what_git_tracks_is_tagged_though_a_pattern_names_it(vendored):
    for arguments in (["init", "-q"], ["add", "-f", "out/b.c"]):
        subprocess.run(["git", *arguments], cwd=vendored.root, check=True)
    rebuild(vendored)
    assert tagged(vendored) == {"old", "area", "made"}


def test_overloads_with_the_same_first_line_are_both_reached(code):
    code.files({"A.java": "class A {\n  void f(\n    int a) {}\n  void f(\n    int a, int b) {}\n}\n"})
    rebuild(code)
    for row, place in enumerate(["A.java:2:8", "A.java:4:8"]):
        search(code, "f")
        assert code.place(code.step(pick=row)) == place
