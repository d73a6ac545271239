"""Runs the files in tests/syntax, which are in the editor's own format for syntax tests."""

import re
from pathlib import Path

import pytest

FILES = sorted(Path(__file__).parent.parent.glob("syntax/syntax_test_*"))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_scopes(desk, path):
    text = path.read_text("utf-8")
    start, syntax, end = re.match(r'(\S+) SYNTAX TEST "(.+)" ?(\S*)', text).groups()
    desk.files({path.name: text})
    desk.at(path.name)
    assert desk.view.syntax().path == syntax
    offset, tested, checks = 0, 0, []
    for line in text.splitlines(keepends=True):
        found = re.match(rf"\s*({re.escape(start)})\s*(\^+|<-) (.*?) ?{re.escape(end)}$", line)
        if found:
            columns = [found.start(1)] if found[2] == "<-" else range(*found.span(2))
            checks += [(tested + column, found[3]) for column in columns]
        else:
            tested = offset
        offset += len(line)
    assert checks
    view = desk.view
    assert [(view.rowcol(at), it, view.scope_name(at)) for at, it in checks if not view.match_selector(at, it)] == []


def test_every_section_header_of_robot_framework_is_one_in_the_syntax(desk):
    from robot.conf import Language

    headers = {
        it
        for language in Language.__subclasses__()
        for it, kind in language().headers.items()
        if it and kind != "Comments"
    }
    desk.files({"a.robot": "".join(f"*** {header} ***\n" for header in sorted(headers))})
    desk.at("a.robot")
    lines = desk.view.lines(desk.view.find("(?s).*", 0))
    assert len(lines) > 100
    assert [desk.view.substr(it) for it in lines if not desk.view.match_selector(it.a, "entity.name.section")] == []
