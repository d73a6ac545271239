import json
import random
import re
import sys

import pytest
import yaml

from ferrite import _core
from support.desk import message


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


def test_hand_written_xml_keeps_its_lines_unless_the_settings_say_no(desk):
    text = "<r>\n\t<a\n\t\tk='1'/>\n\n\t<b/>\n</r>"
    open_text(desk, text)
    state = desk.command("basic_indent")
    assert (state["text"], state["status"]) == (text, ["IndentX: there is nothing to change"])
    desk.view.settings().update({"indentx_drop_blank_lines": True, "indentx_join_attributes": True})
    assert desk.command("basic_indent")["text"] == "<r>\n\t<a k='1'/>\n\t<b/>\n</r>"


def test_a_stray_character_that_keeps_xml_on_one_line_is_pointed_at(desk):
    open_text(desk, "<r><a/>;<b/></r>")
    assert message(desk.command("basic_indent")).startswith("IndentX: line 1, column 8: this text")


def test_an_html_view_makes_a_fragment_html(desk):
    open_text(desk, "<a>un</a><b>able</b>", name="a.html")
    assert desk.command("basic_indent")["text"] == "<a>un</a><b>able</b>"


def test_format_names_a_comment_that_it_keeps_and_can_drop_it(desk):
    open_text(desk, "[1, /* c */ 2]")
    assert "column 5: this comment is kept" in message(desk.command("json_indent_format"))
    state = desk.step(palette="IndentX: Format as strict JSON, without comments")
    assert (state["text"], state["status"]) == ("[1, 2]", [])


def test_json_in_other_text_is_formatted_where_it_is_and_the_syntax_stays(desk):
    open_text(desk, "var a = {b:'c'};")
    assert desk.command("json_indent_format")["text"] == 'var a = {\n\t"b": "c"\n};'
    assert desk.view.syntax().name == "Plain Text"


def test_a_copied_path_leads_back_to_its_value(desk):
    open_text(desk, '{"😀": 0, "a": [1, {"b c": true}]}', "tr‸ue")
    assert desk.step(palette="IndentX: Show path")["status"] == ['IndentX: $.a[1]["b c"]']
    assert not desk.app.clipboard
    desk.step(palette="IndentX: Copy path")
    desk.step(select=["‸{"])
    desk.step(palette="IndentX: Go to path…")
    desk.step(input=desk.app.clipboard)
    assert [desk.view.substr(region) for region in desk.view.sel()] == ["true"]


def test_going_to_a_path_selects_every_match_or_says_why_not(desk):
    open_text(desk, "<r><a>1</a><b/><a>2</a></r>")
    desk.step(command="ferrite_indentx_go_to_path", args={"path": "//a"})
    assert [desk.view.substr(region) for region in desk.view.sel()] == ["<a>1</a>", "<a>2</a>"]
    assert "nothing matches" in message(desk.step(command="ferrite_indentx_go_to_path", args={"path": "/a"}))


def test_paths_are_listed_with_their_values(desk):
    open_text(desk, '{"a":\n["<x>"]}')
    assert [row.split(" | ")[0] for row in desk.step(palette="IndentX: List paths")["panel"]] == ["$", "$.a", "$.a[0]"]
    state = desk.step(pick=2)
    assert (state["line"], state["column"]) == (2, 2)


def test_a_query_opens_its_matches_in_a_tab_and_is_remembered(desk):
    text = '[{"n": 1.10, "k": "a"}, {"n": 5, "k": "b"}]'
    open_text(desk, text)
    desk.step(palette="IndentX: Query with JSONPath…")
    state = desk.step(input="$[?@.k == 'a'].n")
    assert (state["text"], state["status"]) == ("[\n\t1.10\n]\n", ["IndentX: 1 match"])
    assert desk.view.syntax().name == "JSON"
    assert desk.step(focus="a.txt")["text"] == text
    assert desk.step(palette="IndentX: Query with JSONPath…")["input"] == "$[?@.k == 'a'].n"
    assert "cannot be read" in message(desk.step(input="$[?"))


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
        source = json.dumps(original)
        outcome = _core.indent(source, "yaml", {"spaces": chance.choice([None, 1, 4])}, [])
        converted = outcome["edits"][0][2] if outcome["edits"] else source
        assert (yaml.safe_load(converted), outcome["is_whole"]) == (original, True), converted
        assert not outcome["message"] or outcome["message"]["point"] is None
