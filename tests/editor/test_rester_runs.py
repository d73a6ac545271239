"""Scripts, whole files, and what belongs to a project."""

import plistlib
from pathlib import Path

import pytest

from ferrite import _core
from support.desk import message

JSON = {"Content-Type": "application/json"}
SUITE = """### login
POST HOST/in

> {%
  client.global.set("id", response.body.id);
  if (response.status !== 200) client.global.set("id", "never");
  client.test("logs in", () => client.assert(response.headers.valueOf("x-id") === "7"));
  client.log("as", {id: 1});
%}

### me
< {% request.variables.set("n", 1 + 1) %}
GET HOST/me/{{id}}/{{n}}/{{login.response.body.$.teas[?(@.hot == true)].price}}

> {%
  client.test("is a teapot", function () {
    client.assert(response.status === 418, "got " + response.status);
  });
%}

###
GET HOST/{{stage}}

> ./check.js
"""


@pytest.fixture
def suite(desk, server):
    body = b'{"id": 1234567890123456789, "teas": [{"price": 1}, {"hot": true, "price": 1.50}]}'
    server.routes["/in"] = (200, {**JSON, "X-Id": "7", "Set-Cookie": "s=1"}, body)
    desk.files(
        {
            "api.http": SUITE.replace("HOST", server.address),
            "check.js": "client.test('waits', async () => { await 1; client.assert(response.body === 'ok') });\nnope()",
            "http-client.env.json": {"json": {"dev": {"stage": "d"}, "live": {"stage": "l"}}},
        }
    )
    return lambda **run: _core.run_request_file({"file": str(desk.root / "api.http"), **run}, _core.Task())


def targets(server):
    return [line.split()[1] for line, _, _ in server.received]


def test_a_file_runs_without_the_editor(suite, server):
    login, me, last = suite(environment="dev")
    assert targets(server) == ["/in", "/me/1234567890123456789/2/1.50", "/d"]
    assert "cookie: s=1" in server.requests[1]
    assert (login.name, login.status, login.passed, login.log) == ("login", 200, True, ['as {"id":1}'])
    assert (me.line, me.passed, [(it.name, it.failure) for it in me.tests]) == (13, False, [("is a teapot", "got 200")])
    assert [(it.name, it.failure) for it in last.tests] == [
        ("script", "ReferenceError: nope is not defined"),
        ("waits", None),
    ]
    assert ("api.http:17: is a teapot" in me.text, "check.js:2: script" in last.text) == (True, True)
    assert _core.run_summary([login, me, last]).startswith("1 of 3 requests passed, 2 of 4 tests passed, ")


def test_a_run_takes_names_and_variables(suite, server):
    assert [it.name for it in suite(request="login")] == ["login"]
    assert suite(request="me")[0].error.startswith("the variable {{id}} is not defined")
    suite(environment="live", variables={"stage": "given"})
    assert targets(server)[-1] == "/given"
    for run, words in [({"environment": "prod"}, "has dev, live"), ({"request": "you"}, "no request named you")]:
        with pytest.raises(_core.CoreError, match=words):
            suite(**run)
    assert len(server.received) == 4


def test_a_run_sends_no_outside_file_unless_allowed(suite, desk, server):
    desk.files({"api.http": f"PUT {server.address}\n\n< ../secret.txt", "../secret.txt": "s"})
    assert "outside its project" in suite(folders=[str(desk.root)])[0].error
    assert not server.received
    assert suite(allows_concerns=True)[0].passed
    desk.at("api.http")
    assert "0 of 1 request passed" in desk.step(palette="RESTer: Run All Requests", answer=False)["output"]
    assert "1 of 1 request passed" in desk.step(palette="RESTer: Run All Requests")["output"]
    assert len(server.received) == 2


def test_f4_goes_to_each_failure(suite, desk):
    desk.at("api.http")
    output = desk.step(palette="RESTer: Run All Requests")["output"]
    assert [line[:10] for line in output.splitlines()[:3]] == ["ok    logi", "      | as", "FAIL  me: "]
    assert "1 of 3 requests passed, 1 of 2 tests passed" in output
    assert [desk.place(desk.command("next_result")) for _ in range(2)] == ["api.http:17:1", "api.http:22:1"]


def test_one_request_shows_its_tests(suite, desk):
    desk.at("api.http")
    state = desk.command("rester_http_request")
    assert ("1 of 1 test passed" in message(state), '| as {"id":1}' in state["output"]) == (True, True)


def test_a_run_can_be_cancelled(desk, server):
    desk.files({"api.http": f"{server.address}/a\n\n> {{% for (;;); %}}\n###\n{server.address}/b"})
    desk.at("api.http")
    desk.begin(lambda: server.received, palette="RESTer: Run All Requests")
    assert desk.step(palette="RESTer: Cancel Request")["output"].endswith("\ncancelled\n")
    assert targets(server) == ["/a"]


def test_prompts_and_notes(desk, server):
    desk.files({"api.http": f"# @prompt id Which tea\n# @prompt password\n# @note\n{server.address}/{{{{id}}}}"})
    desk.at("api.http")
    for command, answer in [
        ("rester_http_request", True),
        ("ferrite_resend_request", False),
        ("ferrite_run_requests", True),
    ]:
        desk.at("api.http")
        desk.command(command)
        desk.step(input=command[-2:])
        assert "@note" in desk.step(input="hunter2", answer=answer)["dialogs"][0]
    assert targets(server) == ["/st", "/ts"]


def test_an_answer_is_for_the_request_that_asked(desk, server):
    text = "@id = 7\n# @prompt id\nHOST/{{id}}\n###\nDELETE HOST/{{id}}"
    desk.files({"api.http": text.replace("HOST", server.address)})
    desk.at("api.http")
    desk.command("ferrite_run_requests")
    desk.step(input="1")
    assert targets(server) == ["/1", "/7"]


def test_cookies_values_and_environments_stay_in_their_project(suite, desk, server):
    other = {
        "b.http": f"{server.address}/{{{{stage}}}}\n###\n{server.address}/{{{{id}}}}",
        "http-client.env.json": {"json": {"$shared": {"stage": "own"}, "live": {"stage": "l"}}},
    }
    desk.files({f"../other/{name}": text for name, text in other.items()})
    assert "No environment" in message(desk.at("api.http"))
    assert "Environment: live" in message(desk.command("ferrite_choose_environment", name="live"))
    desk.command("rester_http_request")
    assert "Environment: live (under $shared)" in message(desk.at("../other/b.http"))
    assert "{{id}} is not defined" in desk.command("ferrite_run_requests")["output"]
    assert (targets(server), "cookie" in server.requests[1]) == (["/in", "/own"], False)
    desk.command("ferrite_choose_environment", name="No environment")
    assert "Environment: live" in message(desk.at("api.http"))


def test_xpath_and_a_scripts_headers(desk, server):
    server.routes["/x"] = (200, {"Content-Type": "text/xml"}, b'<a><b id="1"/><b id="2">t</b></a>')
    first = "### x\nHOST/x\n> {% client.global.headers.set('X-All', 1) %}\n"
    text = first + "###\nHOST/{{x.response.body.//b[2]/@id}}/{{x.response.body./a/b[@id='2']}}"
    desk.files({"api.http": text.replace("HOST", server.address)})
    desk.at("api.http")
    desk.command("ferrite_run_requests")
    assert (targets(server), "x-all: 1" in server.requests[1]) == (["/x", "/2/t"], True)


def test_history(desk, server):
    for text in ["HOST/json?token=hunter2", "# @no-log\nHOST/hidden", "HOST/b"]:
        desk.files({"api.http": text.replace("HOST", server.address)})
        desk.at("api.http")
        desk.command("rester_http_request")
    rows = desk.step(palette="RESTer: History")["panel"]
    assert [row.split()[1].split("/")[-1] for row in rows] == ["b", "json?token=***"]
    assert '"a": [' in desk.step(pick="/json")["text"]
    desk.step(palette="RESTer: Resend Last Request")
    assert targets(server)[3:] == ["/json?token=hunter2"]


def test_completions_scopes_and_comments(desk):
    desk.files({"api.http": "# @name a\nGET {{st}}\n\n> {% var a %}\n", ".env": "STAGE=hunter2"})
    desk.at("api.http", "{{st‸")
    assert "STAGE => STAGE" in desk.step(complete=True)["completions"]
    for word, scope in [("@name", "keyword.other.directive"), ("var", "source.js")]:
        assert desk.view.match_selector(desk.view.find(word, 0).a, scope)
    comments = plistlib.loads(
        (Path(__file__).parents[2] / "sublime_package/rester/Comments.tmPreferences").read_bytes()
    )
    assert desk.view.match_selector(12, comments["scope"])
    assert comments["settings"]["shellVariables"] == [{"name": "TM_COMMENT_START", "value": "# "}]
