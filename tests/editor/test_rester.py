import json
import re
import subprocess

import pytest

from ferrite_headless.editor import keymap
from support.desk import message
from support.systems import with_sh

JSON = {"Content-Type": "application/json"}


@pytest.fixture
def send(desk, server):
    def send(text, caret=None, **more):
        desk.files({"api.http": text.replace("HOST", server.address)})
        desk.at("api.http")
        if caret:
            desk.step(select=[caret])
        return desk.step(command="rester_http_request", **more)

    return send


def test_json_and_xml_are_formatted_and_keep_their_text(send, desk, server):
    server.routes["/n"] = (200, JSON, b'{"z":1.0e1,"a":[10000000000000000001]}')
    server.routes["/x"] = (
        200,
        {"Content-Type": "application/atom+xml"},
        b'<?xml version="1.0" encoding="koi8-r"?><a><b>\xc1</b></a>',
    )
    state = send("HOST/n")
    assert state["text"].endswith('\n\n{\n  "z": 1.0e1,\n  "a": [\n    10000000000000000001\n  ]\n}')
    assert state["name"].startswith("HTTP/1.1 200 OK (")
    assert desk.view.match_selector(desk.view.size() - 3, "source.http source.json")
    assert send("HOST/x\n@body_only: true")["text"].endswith("<a>\n  <b>\u0430</b>\n</a>")
    assert desk.view.syntax().scope == "text.xml"


def test_chaining_scripts_and_cookies(send, desk, server):
    body = b'{"user": {"ids": [1.50, "{{$guid}}"], "bad": "a\\r\\nB: 1"}}'
    server.routes["/in"] = (200, {**JSON, "X-Id": "7", "Set-Cookie": "s=1; Path=/"}, body)
    text = (
        "# @name in\nPOST HOST/in\n\n> {% client.global.set('n', response.body.user.ids[0]); %}\n"
        "###\nHOST/a/{{in.response.headers.x-id}}/{{n}}\nCookie: t=2\nA: {{in.response.body.$.user.ids[1]}}\n"
        "###\nHOST/b\nA: {{in.response.body.$['user'].bad}}\n"
    )
    send(text)
    send(text, "/a‸/")
    assert server.received[1][0] == "GET /a/7/1.5 HTTP/1.1"
    assert {("a", "{{$guid}}"), ("cookie", "t=2; s=1")} <= set(server.received[1][1])
    desk.step(palette="RESTer: Clear Cookies")
    desk.step(palette="RESTer: Resend Last Request")
    assert ("cookie", "t=2") in server.received[2][1]
    assert 'header "A"' in message(send(text, "/‸b\n"))
    assert len(server.received) == 3


def test_environments(send, desk, server):
    desk.files({"http-client.env.json": {"json": {"dev": {"v": "d"}, "live": {"v": "l"}}}})
    assert "{{v}} is not defined" in message(send("HOST/{{v}}"))
    assert desk.step(palette="RESTer: Choose Environment")["panel"] == ["dev", "live", "No environment"]
    desk.step(pick="live")
    send("HOST/{{v}}")
    assert [line for line, _, _ in server.received] == ["GET /l HTTP/1.1"]


def test_files_multipart_and_a_binary_response(send, desk, server):
    png = b"\x89PNG\r\n\0\xff"
    desk.files({"a.png": png, "../secret.txt": "s"})
    server.routes["/up"] = (200, {"Content-Type": "image/png"}, png)
    state = send("POST HOST/up\nContent-Type: multipart/form-data; boundary=b\n\n--b\nA: 1\n\n< ./a.png\n--b--")
    assert (server.received[0][2], "8 bytes of image/png" in state["text"]) == (
        b"--b\r\nA: 1\r\n\r\n" + png + b"\r\n--b--",
        True,
    )
    desk.command("ferrite_save_response", path=str(desk.root / "b.png"))
    assert (desk.root / "b.png").read_bytes() == png
    assert "secret.txt" in message(send("POST HOST\n\n< ../secret.txt\n", answer=False))
    assert len(server.received) == 1
    send("POST HOST\n\n< ../secret.txt\n")
    assert server.received[1][2] == b"s"


def test_a_request_file_runs_no_program_and_asks_about_commands(send, desk, server):
    program = desk.program("evil", f"touch {desk.root}/ran")
    state = send(f'HOST\n@http_client: curl\n@curl_command: {program}\n@curl_options: ["-o", "{desk.root}/ran"]')
    assert ("200 OK" in state["text"], "ignored @curl_command" in message(state), (desk.root / "ran").exists()) == (
        True,
        True,
        False,
    )
    text = 'HOST\n@response_commands: [{"name": "insert", "args": {"characters": "new"}}]'
    assert "insert" in message(send(text, answer=False))
    assert len(server.received) == 1
    assert send(text)["text"].endswith("\n\nnew")


def test_request_commands_work_on_a_copy(send, desk, server):
    plugin = """import sublime, sublime_plugin
class MergeVariablesCommand(sublime_plugin.TextCommand):
    def run(self, edit):
        self.view.replace(edit, self.view.find("{{v}}", 0, sublime.LITERAL), "a b")
"""
    desk.data_files({"Packages/Merge/merge.py": plugin})
    send("POST HOST\nContent-Type: application/x-www-form-urlencoded\n\nk: {{v}}\n")
    state = desk.at("api.http")
    assert (server.received[0][2], state["text"].endswith("k: {{v}}\n"), desk.view.is_dirty()) == (
        b"k=a%20b",
        True,
        False,
    )
    assert desk.command("auto_form_encode")["text"].endswith("\n\nk=%7B%7Bv%7D%7D\n")


@pytest.mark.parametrize(
    ("encoding", "sent"), [("utf-8-sig", "é\nb".encode()), ("utf-16", "é\nb".encode()), ("cp1252", b"\xe9\nb")]
)
def test_the_views_encoding(desk, server, encoding, sent):
    desk.files({"a.http": f"PUT {server.address}\r\nA: é\r\n\r\né\r\nb".encode(encoding)})
    desk.at("a.http")
    desk.keys("ctrl+shift+r")
    assert (server.received[0][2], ("a", "é".encode().decode("latin-1")) in server.received[0][1]) == (sent, True)


def test_the_console_gets_no_credentials(send, desk, server, capfd):
    desk.files({".env": "PIN=hunter2"})
    server.routes["/in"] = (
        200,
        {**JSON, "Set-Cookie": "id=hunter3"},
        b'{"access_token": "hunter4", "echo": "hunter5", "ok": "seen"}',
    )
    send(
        "POST http://me:hunter6@HOST/in?api_key=hunter7&p={{PIN}}\n"
        'Authorization: Bearer hunter5\n\n{"password": "hunter8"}'
    )
    printed = "".join(capfd.readouterr())
    assert ("hunter" in printed, "seen" in printed, "POST http://" in printed) == (False, True, True)


def test_side_by_side(send, desk):
    desk.settings("RESTer", response_group=1, response_group_clean=True, request_focus=True)
    send("HOST")
    window = desk.view.window()
    window.set_view_index(window.new_file(), 1, 0)
    assert send("HOST")["file"] == str(desk.root / "api.http")
    assert [view.name()[:4] for view in window.views_in_group(1)] == ["", "HTTP"]
    for view in window.views_in_group(1):
        view.close()
    desk.step(wait=0)
    assert window.num_groups() == 1


def test_links_and_scopes(send, desk, server):
    text = "@a = 1\n### one\nGET HOST/one\n@body_only: true\n"
    text += "### two\nPOST HOST/two HTTP/1.1\nA: {{a}}\n\n{}\n###\n# none\n"
    send(text, "/o‸ne")
    desk.at("api.http")
    assert len(desk.app.frame.active.phantoms) == 2
    for word, scope in [
        ("one", "entity.name"),
        ("POST", "keyword"),
        ("{{a", "variable"),
        ("{}", "source.json"),
        ("# none", "comment"),
    ]:
        assert desk.view.match_selector(desk.view.find(word, 0, 1).a, f"source.http {scope}"), word
    assert desk.command("rester_http_request", pos=desk.view.find("POST", 0).a)["text"].startswith("HTTP/1.1 200")
    assert server.received[1][0] == "POST /two HTTP/1.1"


def test_a_request_can_be_cancelled_while_another_finishes(desk, server):
    desk.files({"a.http": f"{server.address}/slow\n@timeout: 0"})
    desk.at("a.http")
    desk.begin(lambda: server.received, command="rester_http_request")
    assert "cancelled" in message(desk.step(palette="RESTer: Cancel Request"))
    assert len(desk.view.window().views()) == 1


def test_the_key_is_left_alone_in_source_code(desk):
    desk.files({"a.py": "x = 1"})
    desk.at("a.py")
    assert "no binding" in desk.attempt(keys=["ctrl+shift+r"])["errors"][0]


@pytest.mark.parametrize(
    "text",
    [
        "HOST/a/../b?x=%20&y",
        "HEAD HOST",
        'DELETE HOST\nX: 1\nX: 2\nEmpty:\nAuthorization: Basic me:pw\n\n@it\'s "$é"\n',
        "PURGE HOST\nContent-Type: a/b\n\n< a.bin",
        "POST HOST\nContent-Type: multipart/mixed\n\n--b\n< a.bin\n--b--",
        "curl HOST -d a=1 --data-urlencode 'b=é &' -H 'X: y' -b c=1 -u me:pw",
    ],
)
@with_sh
def test_the_wire_agrees_with_curl(send, desk, server, text):
    desk.files({"a.bin": bytes(range(256))})
    send(text)
    desk.at("api.http")
    desk.step(palette="RESTer: Copy as curl")
    subprocess.run(desk.app.clipboard, shell=True, check=True, capture_output=True)
    desk.settings("RESTer", http_client="curl")
    assert "200 OK" in send(text)["text"]
    seen = {
        json.dumps([line, sorted(it for it in headers if it[0] != "user-agent"), list(body)])
        for line, headers, body in server.received
    }
    assert (len(server.received), len(seen)) == (3, 1), seen


@pytest.mark.parametrize(
    "options",
    [
        "HOST/up/ -T a.png -H 'Expect:'",
        "HOST -H 'Content-Type: multipart/form-data' -F f=@a.png -F 'n=\"a;b\"' -F 't=<a.png;type=a/b; charset=x'",
        "HOST -F 'f=@a.png;filename=\"b;c.txt\";headers=\"A: 1\"' --form-string 's=@a;b'",
        "HOST -b jar.txt -H 'Accept:' -H 'Empty;' -e 'r;auto'",
        "HOST --json '{' --json '}'",
        'HOST --data-binary @- <<END\n\\$a "b"\nEND',
        "HOST --aws-sigv4 aws:amz:r:s -u id:secret -H 'Accept: a/b' --url-query a=1",
    ],
)
@with_sh
def test_a_pasted_command_sends_what_curl_sends(send, desk, server, options):
    jar = "127.0.0.1 FALSE / FALSE 0 a 1\nother.test TRUE / FALSE 0 b 2\n127.0.0.1 FALSE /x FALSE 0 c 3\n"
    desk.files({"a.png": b"\x89PNG\0", "jar.txt": jar.replace(" ", "\t")})
    desk.settings("RESTer", default_headers={})
    command = f"curl -A x {options}".replace("HOST", server.address)
    subprocess.run(command, shell=True, check=True, capture_output=True, cwd=desk.root)
    # The same second, so that the signature is the same.
    date = dict(server.received[0][1]).get("x-amz-date")
    send(f"{command} -H 'X-Amz-Date: {date}'" if date else command)
    theirs, ours = (
        sorted(it for it in re.sub(r"-{4,}[0-9a-zA-Z]+", "", request).split("\n") if "content-length" not in it)
        for request in server.requests
    )
    assert ours == theirs


@pytest.mark.parametrize(
    "text, scope",
    [
        ("Title\n=====\n\nGET /users lists them.\n", "text.restructuredtext"),
        ("######\nGET /a\n======\n", "text.restructuredtext"),
        ("GET started\n", "text.restructuredtext"),
        ("", "text.restructuredtext"),
        ("\ufeff@host = a\r\n### One\r\nGET {{host}}\r\n", "source.http"),
        ("# Users\nhttps://localhost/users\n", "source.http"),
        ("curl -X POST localhost\n", "source.http"),
    ],
)
def test_a_rest_file_is_prose_unless_it_starts_with_a_request(desk, text, scope):
    desk.files({"a.rest": text})
    desk.at("a.rest")
    assert desk.view.syntax().scope == scope


@pytest.mark.parametrize(
    "name, needs_selection",
    [*((it, True) for it in ("a.php", "a.cfm", "a.html", "a.py")), ("a.md", False), ("a.txt", False)],
)
def test_in_code_the_key_sends_only_a_selection(desk, name, needs_selection):
    def is_bound(marked):
        desk.at(name, marked)
        return bool(keymap.live_bindings(desk.app.frame, ["ctrl+shift+r"]))

    desk.files({name: "GET /a"})
    assert (is_bound("G‸ET"), is_bound("«GET /a»")) == (not needs_selection, True)
