"""`ferrite http`, against a server on loopback."""

import socket
from xml.etree import ElementTree

import pytest

REQUESTS = """### first
GET http://{{host}}/json

> {%
client.test("has two", () => client.assert(response.body.a.length === 2));
client.global.set("last", response.body.a[1]);
%}

### second
POST http://{{host}}/echo?n={{last}}

{{word}}"""


@pytest.fixture
def shell(shell, server):
    environments = {"dev": {"host": server.address, "word": "dev"}, "other": {"host": server.address, "word": "other"}}
    shell.files({"api.http": REQUESTS, "http-client.env.json": {"json": environments}})
    shell.variables["NO_PROXY"] = shell.variables["no_proxy"] = "*"
    return shell


def test_requests_go_in_order_with_what_earlier_ones_set(shell, server):
    status, first, second, summary = shell.lines("http api.http --env other")
    assert (status, first[:19], second[:20]) == (0, "ok    first: 200 OK", "ok    second: 200 OK")
    assert summary.startswith("2 of 2 requests passed, 1 of 1 test passed")
    assert [(line, body) for line, _, body in server.received] == [
        ("GET /json HTTP/1.1", b""),
        ("POST /echo?n=2 HTTP/1.1", b"other"),
    ]


def test_one_request_with_variables_of_the_command_line(shell, server):
    assert shell.lines("http api.http --env dev --name second --var last=7 --var word=a=b")[0] == 0
    assert [(line, body) for line, _, body in server.received] == [("POST /echo?n=7 HTTP/1.1", b"a=b")]


def test_a_failed_test_fails_the_run_and_is_in_the_report(shell, server):
    script = 'client.log("a\\u0001<b>"); client.test("is <new>", () => client.assert(false, "it \\"is\\" not"));'
    shell.files(
        {
            "a.http": f"# @name make\nGET http://{server.address}/\n\n> {{% {script} %}}\n###\nGET http://{server.address}/"
        }
    )
    done = shell.run("http a.http --junit out/report.xml")
    assert (done.returncode, len(server.received)) == (1, 2)
    assert 'a.http:4: is <new>: it "is" not' in done.stdout
    suite = ElementTree.parse(shell.root / "out/report.xml").find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["2", "1", "0"]
    case = suite.find("testcase")
    assert (case.get("classname"), case.get("name"), case.findtext("system-out")) == ("make", "is <new>", "a\ufffd<b>")
    assert case.find("failure").get("message") == 'it "is" not'


def test_a_refused_connection_fails(shell):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        shell.files({"a.http": f"GET http://127.0.0.1:{deaf.getsockname()[1]}/"})
        assert shell.lines("http a.http --junit report.xml")[0] == 1
    assert ElementTree.parse(shell.root / "report.xml").find("testsuite/testcase/error") is not None


def test_a_file_from_outside_the_project_is_sent_only_on_trust(shell, server):
    shell.files({"../secret.txt": "hush", "a.http": f"POST http://{server.address}/\n\n< ../secret.txt"})
    assert (shell.lines("http a.http")[0], server.received) == (1, [])
    assert (shell.lines("http a.http --trust")[0], server.received[0][2]) == (0, b"hush")


@pytest.mark.parametrize("rest", ["", "gone.http", "api.http --env gone", "api.http --name gone", "api.http --var a"])
def test_a_wrong_command_line_sends_nothing(shell, server, rest):
    done = shell.run(f"http {rest}")
    assert (done.returncode, done.stdout, server.received) == (2, "", [])
    assert done.stderr
