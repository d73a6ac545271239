"""`ferrite format`."""

import json
import os
import re
import subprocess
from pathlib import Path

import pytest
import yaml

from support.systems import on_linux, with_sh

MESSY, TIDY = '{"a":{"b":[1,2]}}\n', '{\n\t"a": {\n\t\t"b": [1, 2]\n\t}\n}\n'
COMPONENT = "component {\nfunction total(a,b){if(a){return a+b;}}\n}\n"


@pytest.mark.parametrize(
    "name, text, command",
    [
        ("a.json", MESSY, "basic_indent"),
        ("a.json", json.dumps({str(key): {"a": [key]} for key in range(9)}, indent=2), "basic_indent"),
        ("a.xml", "<a><b c='1'>text</b><d/></a>", "basic_indent"),
        ("A.cfc", COMPONENT, "cfml_format"),
        ("styled/A.cfc", COMPONENT, "cfml_format"),
    ],
)
def test_the_result_is_the_editors(shell, desk, name, text, command):
    desk.files({name: text, "styled/.cfformat.json": '{"indent_size": 2}'})
    desk.at(name)
    expected = desk.command(command, **({"current_method": False} if name.endswith("cfc") else {}))["text"]
    assert expected != text
    done = shell.run(f"format {name}")
    assert (done.returncode, done.stdout, done.stderr) == (0, expected, "")
    assert (shell.root / name).read_text() == text


def test_standard_input(shell):
    for line in ("format", "format -", "format - --syntax json"):
        assert shell.run(line, MESSY).stdout == TIDY
    assert shell.run("format", "<a><b/></a>").stdout == "<a>\n\t<b/>\n</a>"
    assert "return a + b;" in shell.run("format --syntax cfml", COMPONENT).stdout
    assert shell.run("format", '{"a":1} {"b":2}').returncode == 0
    assert (shell.run("format - --check", TIDY).returncode, shell.run("format - --check", MESSY).returncode) == (0, 1)


def test_options_for_data(shell):
    done = shell.run("format --indent 2 --sort-keys --expand-arrays", '{"b":[1],"a":2}')
    assert done.stdout == json.dumps({"a": 2, "b": [1]}, indent=2)


@pytest.mark.parametrize(
    "line", ["format gone.json", "format --syntax yaml", "format --check --write", "format - --write", "format a.txt"]
)
def test_a_wrong_command_line(shell, line):
    shell.files({"a.txt": "words"})
    done = shell.run(line)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize(
    "name, text, place",
    [
        ("a.json", '{"é":1,\n   "b" 2}', "2:8"),
        ("a.json", '{"a": [1, 2', "1:12"),
        ("a.json", '{"a": 1,}', "1:8"),
        ("a.json", "{a: 1}", "1:2"),
        ("a.json", "{} {}", "1:4"),
        ("a.json", "<a/>", "1:1"),
        ("a.json", "", "1:1"),
        ("a.xml", "<a>\n<b></a>", "2:1"),
        ("a.xml", "{}", "1:1"),
        ("A.cfc", "component {\nfunction f(){a=1;}\nfunction g(){ b = (2; }\n}", "3:"),
        ("a.zip.cfm", "PK\0<CFSET a=1>", "1:1"),
    ],
)
def test_a_broken_file_is_named_and_left_alone(shell, name, text, place):
    shell.files({name: text, "good.json": MESSY})
    done = shell.run("format --write")
    assert (done.returncode, done.stdout.split()) == (1, ["good.json"])
    assert done.stderr.startswith(f"{name}:{place}") and ": error: " in done.stderr
    assert (shell.root / name).read_text("utf-8") == text
    assert (shell.root / "good.json").read_text() == TIDY


def test_settings_files_may_have_comments(shell):
    shell.files({"tsconfig.json": '{// why\n"a":1,}', "b.jsonc": '{"a":1,}'})
    assert shell.lines("format --write") == [0, "b.jsonc", "tsconfig.json"]
    assert "// why" in (shell.root / "tsconfig.json").read_text()


def test_check_names_what_would_change_and_honours_ignore_files(shell):
    shell.files({".gitignore": "built/", "built/a.json": MESSY, "src/b.json": MESSY, "c.json": TIDY, "d.txt": MESSY})
    shell.files({".git/e.json": MESSY, "env/pyvenv.cfg": "", "env/f.json": MESSY, "src/G.cfc": COMPONENT})
    assert shell.lines("format --check") == [1, "src/G.cfc", "src/b.json"]
    assert shell.lines("format --check --syntax json src built/a.json ./src") == [1, "src/b.json", "built/a.json"]
    assert (shell.root / "src/b.json").read_text() == MESSY
    assert shell.lines("format --write .") == [0, "src/G.cfc", "src/b.json"]
    assert shell.lines("format --check .") == [0]


def test_a_file_that_is_laid_out_keeps_its_own_level(shell):
    deep = {"a": {str(key): key for key in range(50)}}
    shell.files({"short.json": json.dumps({"a": 1}, indent=2), "deep.json": json.dumps(deep, indent=2)})
    assert shell.lines("format --check") == [0]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("mark, encoding", [("", "cp1252"), ("\ufeff", "utf-8"), ("\ufeff", "utf-16-le")])
def test_write_keeps_the_encoding_and_the_line_endings(shell, mark, encoding, ending):
    def stored(text):
        return (mark + text.replace("b", "é€").replace("\n", ending)).encode(encoding)

    shell.files({"a.json": stored(MESSY)})
    assert shell.lines("format --write a.json") == [0, "a.json"]
    assert (shell.root / "a.json").read_bytes() == stored(TIDY)


@with_sh
def test_write_keeps_links_and_modes_and_spares_a_read_only_file(shell):
    shell.files({"real.json": MESSY, "locked.json": MESSY, "tidy.json": {"text": TIDY, "age_days": 1}})
    (shell.root / "link.json").symlink_to("real.json")
    (shell.root / "real.json").chmod(0o640)
    (shell.root / "locked.json").chmod(0o444)
    before = (shell.root / "tidy.json").stat().st_mtime_ns
    assert shell.lines("format --write link.json locked.json tidy.json") == [1, "link.json"]
    assert (shell.root / "link.json").is_symlink() and (shell.root / "real.json").stat().st_mode & 0o777 == 0o640
    assert [(shell.root / name).read_text() for name in ("real.json", "locked.json")] == [TIDY, MESSY]
    assert (shell.root / "tidy.json").stat().st_mtime_ns == before
    assert len(os.listdir(shell.root)) == 4


def test_a_pipe_may_close_early(shell):
    shell.files({"a.json": json.dumps([{"a": 1}] * 100_000)})
    with shell.start("format a.json", stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        assert child.stdout.read(2) == b"[{"
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", 0)


@on_linux
def test_a_full_disk_is_a_failure(shell):
    shell.files({"a.json": MESSY})
    with open("/dev/full", "wb") as full, shell.start("format a.json", stdout=full, stderr=subprocess.PIPE) as child:
        assert b"could not be written" in child.stderr.read()
        assert child.wait() == 1


def test_each_hook_runs_on_the_files_that_it_names(shell):
    shell.files({"a.json": MESSY, "A.CFC": COMPONENT, "a.txt": "words"})
    for hook in yaml.safe_load((Path(__file__).parents[2] / ".pre-commit-hooks.yaml").read_text("utf-8")):
        names = [name for name in os.listdir(shell.root) if re.search(hook["files"], name)]
        done = shell.run(" ".join([*hook["entry"].split()[1:], *names]))
        assert (done.returncode, f"{len(names)} file" in done.stderr) == (0, True)
    assert (shell.root / "a.json").read_text() == TIDY
