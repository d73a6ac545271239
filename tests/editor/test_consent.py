"""What a project may run is asked once, kept outside the project, shown, and can be withdrawn."""

import json
import os

import pytest

REQUEST = 'GET http://{}/a\n@response_commands: ["{}"]\n'


@pytest.fixture
def send(desk, server):
    def send(command="select_all", **more):
        desk.files({f"{command}.http": REQUEST.format(server.address, command)})
        desk.at(f"{command}.http")
        return desk.step(command="rester_http_request", **more)["dialogs"]

    return send


@pytest.fixture
def store(desk):
    return desk.data / "Ferrite/consent.json"


def test_a_yes_outlasts_a_restart_and_covers_only_that_question_in_that_project(desk, send, store):
    assert len(send()) == 1
    desk.step(restart=True)
    assert (send(), len(send("copy", answer=False))) == ([], 1)
    assert [len(json.loads(store.read_text())["given"]), json.loads(store.read_text())["format"]] == [1, 1]
    desk.files({"other/a.txt": ""})
    desk.project(folders=[{"path": "other"}])
    assert len(send(answer=False)) == 1


def test_it_is_shown_and_can_be_withdrawn(desk, send):
    send()
    send("copy")
    assert '[["select_all", null]]' in desk.step(palette="Ferrite: Status")["text"]
    assert len(desk.step(palette="Ferrite: Withdraw Consent")["panel"]) == 3
    desk.step(pick="select_all")
    desk.step(restart=True)
    assert (send("copy"), len(send())) == ([], 1)
    desk.step(palette="Ferrite: Withdraw Consent")
    desk.step(pick="All of these")
    assert desk.step(palette="Ferrite: Withdraw Consent")["status"] == ["Ferrite: no project has your consent"]


def test_in_a_window_with_no_folder_it_lasts_until_a_restart(desk, send, store):
    desk.project(folders=[])
    assert [len(send()), len(send())] == [1, 0]
    desk.step(restart=True)
    assert (len(send()), store.exists()) == (1, False)


def test_format_1_is_read(desk, send):
    question = 'RESTer: this request wants to run these editor commands:\n\n[["select_all", null]]'
    given = [{"folders": [os.path.normcase(desk.root)], "question": question}]
    desk.data_files({"Ferrite/consent.json": {"json": {"format": 1, "given": given}}})
    assert send() == []


@pytest.mark.parametrize(
    "text, cause",
    [
        ('{"format": 2, "given": []}', "has format 2"),
        ('{"format": 1, "gi', "cannot be read"),
        ('{"format": 1, "given": [1]}', "in each entry"),
    ],
)
def test_a_store_that_is_not_understood_is_named_and_left_as_it_is(desk, send, store, text, cause):
    desk.data_files({"Ferrite/consent.json": text})
    assert cause in "".join(send())
    assert (send(), store.read_text()) == ([], text)
