"""Plays the cases in tests/cases. Their format is in docs/headless.md."""

import json
import os
import re
import time
from pathlib import Path

import pytest

from support.desk import message

# These expect Linux's separator, settings files or shell.
NOT_FOR_WINDOWS = (
    "A restored override can still be run",
    "A shell-string command gets an awkward file name",
    "Copy the name, the relative path",
    "The status bar shows the statistics",
    "use_strict from the platform's settings file",
)
LEFT_OUT = pytest.mark.skipif(os.name == "nt", reason="it is written for Linux")
CASES = [
    pytest.param(case, id=f"{path.stem}: {case['title']}", marks=[LEFT_OUT] * case["title"].startswith(NOT_FOR_WINDOWS))
    for path in sorted(Path(__file__).parent.parent.glob("cases/*.json"))
    for case in json.loads(path.read_text("utf-8"))
]


def filled_in(case, desk, address):
    text = json.dumps(case)
    text = text.replace("file://@ROOT@", desk.root.as_uri())
    for word, folder in (("@ROOT@", desk.root.as_posix()), ("@DATA@", desk.data.as_posix()), ("@HTTP@", address)):
        text = text.replace(word, json.dumps(str(folder))[1:-1])
    return json.loads(re.sub(r"@NOW:([^@]+)@", lambda match: time.strftime(match[1]), text))


def field_of(state, name, desk):
    if name.startswith("disk:"):
        path = desk.root / name[len("disk:") :]
        return path.read_bytes().decode("utf-8", "replace") if path.is_file() else None
    if name == "file" and state[name]:
        return Path(state[name]).as_posix()
    if name == "launched":
        return [it.replace(os.sep, "/") for it in state[name]]
    return message(state) if name == "message" else state[name]


def text_of(value):
    if isinstance(value, list):
        return "\n".join(map(str, value))
    return json.dumps(value) if isinstance(value, dict) else str(value or "")


@pytest.mark.parametrize("case", CASES)
def test_case(case, desk, request):
    server = request.getfixturevalue("server") if "@HTTP@" in json.dumps(case) else None
    case = filled_in(case, desk, server and server.address)
    desk.files(case.get("files", {}))
    desk.data_files(case.get("data", {}))
    desk.project(**case.get("project", {}))
    for step in case["steps"]:
        expectations = step.pop("expect", {})
        state = {**desk.step(**step), "requests": server.requests if server else []}
        for key, wanted in expectations.items():
            name, test = re.fullmatch(r"(.+?)(?:_(has|lacks|matches|count))?", key).groups()
            value = field_of(state, name, desk)
            if test in ("has", "lacks"):
                assert [part for part in wanted if (part in text_of(value)) != (test == "has")] == [], (key, value)
            elif test == "matches":
                assert re.search(wanted, text_of(value)), key
            else:
                assert (len(value) if test == "count" else value) == wanted, key
