import json
import random
import re
import sys

import pytest
import yaml

from ferrite import _core
from support.desk import message

PLAIN = {"spaces": None, "expand_arrays": False, "sort_keys": False, "margin": None}


def open_text(desk, text, *marked, name="a.txt"):
    desk.files({name: text})
    desk.at(name, *marked)


def test_the_caret_stays_on_its_token_and_one_undo_takes_all_back(desk):
    open_text(desk, '{"😀":1,"b":{"c":tr‸ue}}\r\n'.replace("‸", ""), "tr‸ue")
    state = desk.command("basic_indent")
    assert (state["line"], state["column"]) == (4, 10)
    desk.step(save=True)
    assert (desk.root / "a.txt").read_bytes().count(b"\r\n") == 6
    assert desk.command("undo")["text"] == '{"😀":1,"b":{"c":true}}\n'


def test_selections_start_from_their_lines_indent_and_empty_cursors_do_not_count(desk):
    open_text(desk, 'x\n  y = {"a":1};\n  prose\n', "‸x", '«{"a":1}»', "«prose»")
    state = desk.command("json_indent_format")
    assert state["text"] == 'x\n  y = {\n  \t"a": 1\n  };\n  prose\n'
    assert "does not start like JSON" in message(state)
    assert desk.view.substr(desk.view.sel()[1]) == '{\n  \t"a": 1\n  }'
    assert desk.view.syntax().name == "Plain Text"


def test_a_tab_inside_a_string_survives_a_view_that_uses_spaces(desk):
    desk.project(settings={"translate_tabs_to_spaces": True, "tab_size": 3})
    open_text(desk, "{a:'x\ty'}")
    assert desk.command("basic_indent")["text"] == "{\n   a: 'x\ty'\n}"


@pytest.mark.parametrize(
    "command, syntax", [("json_indent_format", "JSON"), ("json_to_yaml", "YAML"), ("basic_indent", "Plain Text")]
)
def test_converting_the_whole_buffer_sets_its_syntax(desk, command, syntax):
    open_text(desk, "{a:1}")
    desk.command(command)
    assert desk.view.syntax().name == syntax


def test_a_fault_is_named_with_its_place_in_the_new_text(desk):
    open_text(desk, '{"a":1 "b":[2')
    assert desk.command("basic_indent")["status"] == ["IndentX: line 3, column 2: a comma is missing"]
    state = desk.command("json_to_yaml")
    assert "left as it is" in message(state)
    assert state["text"].endswith('"b": [2')


def test_options_come_from_arguments_or_settings(desk):
    desk.project(settings={"indentx_sort_keys": True})
    open_text(desk, '{"b":[1],"a":2}')
    assert (
        desk.step(palette="IndentX: Indent, one array item per line")["text"] == '{\n\t"a": 2,\n\t"b": [\n\t\t1\n\t]\n}'
    )


def test_a_large_text_is_done_in_the_background_and_dropped_if_it_changes(desk):
    text = json.dumps([{"k": n} for n in range(120_000)])
    open_text(desk, text)
    desk.player.begin({"command": "basic_unindent"})
    assert desk.view.size() == len(text)
    desk.view.run_command("insert", {"characters": " "})
    assert desk.step(wait=0)["text"] == " " + text
    assert desk.command("basic_unindent")["text"] == text.replace(" ", "")


def test_too_deep_a_text_names_the_limit(desk):
    open_text(desk, "[" * 10_001)
    assert "10,000 levels" in message(desk.command("basic_indent"))


@pytest.mark.parametrize(
    "metadata, built_for, tracker",
    [
        ('{"url": "https://a.test/fork/"}', None, "https://a.test/fork/issues"),
        ('{"url": "https://a.test", "issues": "https://b.test/bugs/"}', "https://c.test/x", "https://b.test/bugs"),
        ('{"url": "https://a.test/repository.json", "issues": null}', "https://c.test/x", "https://c.test/x/issues"),
        ("{", "https://c.test/x", "https://c.test/x/issues"),
    ],
)
def test_report_issue_goes_to_the_tracker_that_is_known(desk, metadata, built_for, tracker):
    (desk.install() / "package-metadata.json").write_text(metadata)
    open_text(desk, "{}")
    sys.modules["Ferrite.ferrite._core"].__repository__ = built_for
    desk.command("basic_unindent")
    state = desk.command("report_issue")
    (url,) = state["launched"]
    assert url.startswith(f"{tracker}/new?body=Command%3A+Unindent")
    assert state["text"] == "{}"


@pytest.mark.parametrize(
    "metadata",
    [
        '{"url": "file:///dist/repository.json", "issues": null}',
        '{"url": "https://a.test/repository.json?fresh"}',
        '{"url": "https://[", "issues": 1}',
        "[]",
    ],
)
def test_with_no_tracker_report_issue_opens_a_tab_that_is_not_lost_on_closing(desk, metadata):
    (desk.install() / "package-metadata.json").write_text(metadata)
    open_text(desk, "{}")
    state = desk.command("report_issue")
    assert (state["launched"], state["name"]) == ([], "IndentX Issue")
    assert re.search(r"Ferrite \d+\.\d+\.\d+.*, Sublime Text 42\d\d on \w+-\w+", state["text"])
    assert not desk.view.is_scratch()


def test_yaml_reads_back_as_the_same_value():
    chance = random.Random(1)
    pieces = [
        *"a1 .:#-?,'\"\\\n\t[{&*!|>%@`~=_é😀\x00\x7f\x85\xa0\u2028\ufeff\ud800",
        "no",
        "null",
        "0x",
        "e3",
        "<<",
        "2024-01-05",
        "---",
    ]

    def text():
        return "".join(chance.choices(pieces, k=chance.randint(0, 4))) * chance.choice([1] * 50 + [600])

    def value(depth):
        leaves = [text, text, lambda: chance.choice([None, True, 0, -7, 1.5, 1e22, -2.5e-7])]
        containers = [
            lambda: [value(depth - 1) for _ in range(chance.randint(0, 3))],
            lambda: {text(): value(depth - 1) for _ in range(chance.randint(0, 3))},
        ]
        return chance.choice(leaves + containers * depth)()

    for _ in range(1500):
        original = value(3)
        converted, _, problem = _core.indent(
            json.dumps(original), "yaml", {**PLAIN, "spaces": chance.choice([None, 1, 4])}, []
        )
        assert (yaml.safe_load(converted), problem) == (original, None), converted
