import subprocess

import pytest

from support.desk import message
from support.tagging import JUMP, OLD_TAGS, add_and_save, function, rebuild, search, with_code


@pytest.fixture
def code(desk):
    return with_code(desk)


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


def test_another_generators_tags_stay_as_long_as_their_definitions(code):
    theirs = 'recent\ta.rb\t/^  scope :recent, 1$/;"\tF\nsum\ta.rb\t/^  def sum$/;"\tf\tclass:Shop.Order\n'
    code.files({"a.rb": "class Order\n  scope :recent, 1\n  def sum\n  end\nend\n"})
    code.files({".tags": "!_TAG_PROGRAM_NAME\tother\n" + theirs})
    code.at("a.rb", "«1»")
    code.step(type="2\n  def fresh; end")
    code.step(save=True)
    labels = [row.split(" | ")[0] for row in code.command("show_symbols", order="source")["panel"]]
    assert labels == ["Order", "Order.fresh", "Shop.Order.sum", "recent"]
    code.step(pick=-1)
    code.step(write="a.rb", text="class Order\n  puts recent\nend\n")
    assert (search(code, "recent"), search(code, "sum")) == (None, None)


def git(desk, *arguments):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"]
    subprocess.run(["git", *identity, *arguments], cwd=desk.root, check=True, capture_output=True)


@pytest.mark.parametrize("builder", ["Ferrite", "terminal", "pipe"])
def test_a_branch_switch_is_followed_whoever_built_the_tags(code, builder):
    for arguments in (["init", "-b", "one"], ["add", "lib"], ["commit", "-m", "1"], ["checkout", "-b", "two"]):
        git(code, *arguments)
    git(code, "mv", "lib", "src")
    code.files({"src/more.c": function("more")})
    for arguments in (["add", "src"], ["commit", "-m", "2"], ["checkout", "one"]):
        git(code, *arguments)
    if builder == "terminal":
        subprocess.run(["ctags", "-R", "-f", ".tags"], cwd=code.root, check=True)
    else:
        code.settings("CTags", ctags_command="ctags -R -f - | sort > .tags" if builder == "pipe" else "")
        rebuild(code)
    tags = (code.root / ".tags").read_bytes()
    for branch, folder, more in (("two", "src", "src/more.c:1:5"), ("one", "lib", None)) * 2:
        git(code, "checkout", branch)
        assert (search(code, "area"), search(code, "more")) == (f"{folder}/geo.c:2:5", more)
        if more:
            code.restart()
    assert (code.root / ".tags").read_bytes() == tags


def test_an_option_file_of_the_project_is_not_lost_on_a_save(code):
    code.files({".ctags.d/a.ctags": "--kinds-c=+p\n", "lib.h": "int declared(void);\n"})
    subprocess.run(["ctags", "-R", "-f", ".tags"], cwd=code.root, check=True)
    add_and_save(code, "lib.h", "fresh")
    assert (search(code, "declared"), search(code, "fresh")) == ("lib.h:2:5", "lib.h:1:5")


def test_a_file_outside_the_open_folders_is_followed_once_it_is_saved(code):
    code.data_files({"loose/a.c": function("first"), "loose/b.c": "\n"})
    code.command("rebuild_tags", dirs=[str(code.data / "loose")])
    add_and_save(code, str(code.data / "loose/a.c"), "second")
    code.restart()
    code.at(str(code.data / "loose/b.c"))
    assert search(code, "second").endswith("a.c:1:5")


def test_a_list_of_gems_takes_none_of_the_projects_files(code):
    code.files({".gemtags": f"gem\t{code.data}/gem.rb\t1\n"})
    add_and_save(code, "main.c", "fresh")
    assert search(code, "fresh") is None


def test_following_can_be_switched_off(code):
    rebuild(code)
    add_and_save(code, "main.c", "fresh")
    code.settings("CTags", retag_on_save=False)
    assert search(code, "fresh") is None


def test_without_ctags_a_save_says_so_and_hides_nothing(code):
    code.files({".tags": OLD_TAGS})
    code.settings("CTags", command="no-such-ctags")
    code.at("main.c", "‸")
    code.step(type="\n")
    assert "no-such-ctags" in message(code.step(save=True))
    code.at("main.c", "o‸ld")
    assert code.place(code.keys(JUMP)) == "main.c:2:5"


def test_a_large_change_is_waited_for_only_when_the_old_tags_have_no_answer(code):
    rebuild(code)
    code.at("main.c", "ar‸ea")
    for round_ in ("first", "second"):
        code.files({f"{round_}/{number}.c": function(f"{round_}{number}") for number in range(120)})
        if round_ == "first":
            assert search(code, "first119") == "first/119.c:1:5"
    code.command("search_for_definition")
    assert "while changed files are tagged" in message(code.step(input="area"))
