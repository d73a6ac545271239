"""Servers that are unusual or unsafe, with both clients."""

import gzip
import hashlib
import re
import select
import socket
import ssl
import subprocess
import threading
import zlib

import pytest

from support.desk import message
from support.server import Handler, serving

OK = b"HTTP/1.1 200 OK\r\n"


@pytest.fixture(params=["python", "curl"])
def send(desk, request):
    def send(text, **settings):
        desk.settings("RESTer", http_client=request.param, **settings)
        desk.files({"api.http": text})
        desk.at("api.http")
        state = desk.command("rester_http_request")
        return message(state).strip() if state["file"] else state["text"]

    def whole(text, **settings):
        """The tab's name and text, and the status bar."""
        shown = send(text, **settings)
        return f"{desk.view.name()}\n{shown}\n{message(desk.at('api.http'))}"

    send.client, send.whole = request.param, whole
    return send


@pytest.mark.parametrize(
    ("route", "shown"),
    [
        (OK + b"Transfer-Encoding: chunked\r\n\r\n2\r\nab\r\n1\r\nc\r\n0\r\n\r\n", "\n\nabc"),
        (b"HTTP/1.1 204\r\nX-Odd-CASE: 1\r\n\r\n", "HTTP/1.1 204\nX-Odd-CASE: 1\n\n"),
        (b"HTTP/1.1 103 Hints\r\n\r\nHTTP/1.0 299 Fine\r\n\r\nto the end\r\n", "HTTP/1.0 299 Fine\n\nto the end\n"),
        ((200, {"Content-Encoding": "deflate"}, zlib.compress(b"wrapped")), "\n\nwrapped"),
        ((200, {"Content-Encoding": "deflate"}, zlib.compress(b"raw")[2:-4]), "\n\nraw"),
        ((200, {"Content-Encoding": "gzip"}, b"not gzip"), "\n\nnot gzip"),
        ((500, {"Content-Type": "text/plain; charset=nonsense"}, b"caf\xe9"), "\n\ncafé"),
        ((200, {"Content-Type": "application/json"}, b'{"a": [1'), '\n\n{"a": [1'),
        ((200, {"Content-Encoding": "br"}, b"\x0b\x01\x80tea\x03"), "\n\ntea"),
        ((200, {"Content-Encoding": "zstd"}, b"\x28\xb5\x2f\xfd\x20\x03\x19\0\0tea"), "\n\ntea"),
        ((200, {}, "thé ☕".encode() + b"\xff"), "\n\nthé ☕\ufffd"),
        (OK + b"A: 1\r\n\t2\r\n\r\nx", "A: 1 2\n\nx"),
        ((200, {f"X-{n}": "1" for n in range(150)}, b"x"), "X-149: 1\nContent-Length: 1\n\nx"),
        (b"", "was cut off"),
        (OK + b"Content-Length: 300000000\r\n\r\n", "over the limit of 256 MB"),
        ((302, {"Location": "/it"}, b""), "they may be a loop"),
        ((302, {"Location": "myapp://cb?code=1"}, b""), "Location: myapp://cb?code=1\nContent-Length: 0\n\n"),
    ],
)
def test_each_response_ends_in_a_tab_or_a_message(send, server, route, shown):
    server.routes["/it"] = route
    assert send(f"{server.address}/it").endswith(shown)


@pytest.mark.parametrize(
    "rest",
    [
        b"Content-Length: 9\r\n\r\nabc",
        b"Transfer-Encoding: chunked\r\n\r\n9\r\nabc",
        b"Content-Encoding: gzip\r\nContent-Length: 99\r\n\r\n" + gzip.compress(b"abc")[:-8],
    ],
)
def test_what_came_before_a_cut_is_shown(send, server, rest):
    server.routes["/it"] = OK + rest
    shown = send.whole(f"{server.address}/it")
    assert ("incomplete" in shown, "\n\nabc\n" in shown, "was cut off" in shown) == (True, True, True)


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_an_answer_during_the_upload_is_shown(desk, certificates, scheme):
    class Refusing(Handler):
        def answer(self):
            self.close_connection = True
            self.wfile.write(b"HTTP/1.1 413 Too Large\r\nContent-Length: 4\r\n\r\nless")

    with serving(certificates / "good.pem" if scheme == "https" else None) as server:
        server.RequestHandlerClass = Refusing
        desk.settings("RESTer", ca_file=str(certificates / "ca.crt"))
        desk.files({"big.bin": bytes(20 << 20), "api.http": f"PUT {scheme}://{server.address}\n\n< ./big.bin"})
        desk.at("api.http")
        assert desk.command("rester_http_request")["text"].endswith("413 Too Large\nContent-Length: 4\n\nless")


@pytest.mark.parametrize("ending", ["cancel", "close", "finish"])
@pytest.mark.parametrize("client", ["python", "curl"])
def test_a_stream_is_shown_as_it_comes(desk, server, client, ending):
    packer, seen = zlib.compressobj(), threading.Event()

    def events(handler):
        handler.wfile.write(OK + b"Content-Type: text/event-stream\r\nContent-Encoding: deflate\r\n\r\n")
        handler.wfile.write(packer.compress("data: é\n\n".encode()) + packer.flush(zlib.Z_SYNC_FLUSH))
        (seen if ending == "finish" else server.closed).wait(60)
        handler.wfile.write(packer.compress(b"data: 2\n\n") + packer.flush())

    server.routes["/events"] = events
    desk.settings("RESTer", http_client=client, timeout=0)
    desk.files({"api.http": f"{server.address}/events"})
    desk.at("api.http")
    desk.begin(lambda: "data: é" in desk.app.frame.active.buffer.text, command="rester_http_request")
    assert desk.view.name() == "HTTP/1.1 200 OK (arriving…)"
    seen.set()
    state = desk.step(
        **{"cancel": {"palette": "RESTer: Cancel Request"}, "close": {"command": "close"}}.get(ending, {"wait": 0})
    )
    if ending == "close":
        assert (state["file"], "cancelled" in message(state)) == (str(desk.root / "api.http"), True)
    else:
        assert state["text"].endswith("deflate\n\ndata: é\n\n" + "data: 2\n\n" * (ending == "finish"))
        assert ("incomplete" in state["name"], len(desk.view.window().views())) == (ending == "cancel", 2)


@pytest.mark.parametrize("algorithm", ["MD5", "SHA-256"])
def test_digest(send, server, algorithm):
    def digest(*parts):
        return hashlib.new(algorithm.replace("-", "").lower(), ":".join(parts).encode()).hexdigest()

    def vault(handler):
        sent = dict(re.findall(r'(\w+)="?([^",]*)', handler.headers.get("Authorization", "")))
        middle = [sent.get(key, "") for key in ("nonce", "nc", "cnonce", "qop")]
        if sent.get("response") == digest(digest("ann", "r", "open sesame"), *middle, digest("PUT", "/vault?a=1")):
            handler.wfile.write(OK + b"\r\nwelcome")
        else:
            challenge = f'Basic realm="r", Digest realm="r", nonce="n", qop="auth,auth-int", algorithm={algorithm}'
            handler.wfile.write(f"HTTP/1.1 401 No\r\nWWW-Authenticate: {challenge}\r\n\r\n".encode())

    server.routes["/vault"] = vault
    assert send(f"PUT {server.address}/vault?a=1\nAuthorization: Digest ann open sesame\n\nx").endswith("welcome")
    assert send(f"PUT {server.address}/vault?a=1\nAuthorization: Digest ann wrong").startswith("HTTP/1.1 401")
    assert (len(server.requests), "sesame" in "".join(server.requests)) == (4, False)
    with serving() as other:
        other.routes["/vault"] = vault
        server.routes["/away"] = (307, {"Location": f"http://{other.address}/vault"}, b"")
        send(f"{server.address}/away\nAuthorization: Digest ann open sesame")
    assert ["authorization" in it for it in other.requests] == [False]


def test_aws_signing(send, server):
    login = "Authorization: AWS id hunter2 token:t region:eu-west-1 service:s3"
    send(f"PUT {server.address}/a\n{login}\n\nx")
    headers = dict(server.received[0][1])
    assert re.fullmatch(r"AWS4-HMAC-SHA256 Credential=id/\d{8}/eu-west-1/s3/aws4_request, .*", headers["authorization"])
    assert (headers["x-amz-security-token"], headers["x-amz-content-sha256"]) == ("t", hashlib.sha256(b"x").hexdigest())
    assert "hunter2" not in server.requests[0]


def test_a_stalled_body_a_bomb_and_a_closed_port(send, server):
    server.routes["/stall"] = lambda it: (it.wfile.write(OK + b"Content-Length: 9\r\n\r\nabc"), server.closed.wait(30))
    assert "timed out" in send.whole(f"{server.address}/stall\n@timeout: 0.2")
    server.routes["/bomb"] = (200, {"Content-Encoding": "gzip"}, gzip.compress(bytes(1 << 20)) * 2000)
    assert "over the limit" in send(f"{server.address}/bomb")
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        assert "was refused" in send(f"127.0.0.1:{unused.getsockname()[1]}")


def test_redirects_keep_credentials_at_their_origin(send, server):
    with serving() as other:
        server.routes["/a"] = (308, {"Location": "b?x=1", "Set-Cookie": "jar=1"}, b"")
        server.routes["/b"] = (307, {"Location": f"http://{other.address}/redirect/303"}, b"")
        send(f"PUT {server.address}/a\nAuthorization: Bearer t\nCookie: c=1\nX-Api-Key: k\nX-Plain: p\n\nbody")
    hops = [(line, {name for name, _ in headers}, body) for line, headers, body in server.received + other.received]
    assert [(line[:-9], body) for line, _, body in hops] == [
        ("PUT /a", b"body"),
        ("PUT /b?x=1", b"body"),
        ("PUT /redirect/303", b"body"),
        ("GET /echo", b""),
    ]
    private = {"authorization", "cookie", "x-api-key"}
    assert [names & {*private, "x-plain"} for _, names, _ in hops] == [{*private, "x-plain"}] * 2 + [{"x-plain"}] * 2


@pytest.fixture(scope="module")
def certificates(tmp_path_factory):
    folder = tmp_path_factory.mktemp("authority")

    def openssl(words):
        subprocess.run(["openssl", *words.split()], cwd=folder, check=True, capture_output=True)

    key = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes"
    for name in ("ca", "stranger"):
        openssl(f"req -x509 {key} -keyout {name}.key -out {name}.crt -subj /CN={name} -days 2")
    (folder / "index").touch()
    (folder / "ca.cnf").write_text(
        "[ca]\ndefault_ca=a\n[a]\ndatabase=index\nnew_certs_dir=.\nrand_serial=yes\ndefault_md=sha256\n"
        "policy=p\ncopy_extensions=copy\n[p]\ncommonName=supplied\n"
    )
    for name, issuer, host, dates in [
        ("good", "ca", "IP:127.0.0.1", "-days 1"),
        ("untrusted", "stranger", "IP:127.0.0.1", "-days 1"),
        ("expired", "ca", "IP:127.0.0.1", "-startdate 200101000000Z -enddate 210101000000Z"),
        ("mismatched", "ca", "DNS:other.test", "-days 1"),
    ]:
        openssl(f"req {key} -keyout {name}.key -out request -subj /CN={name} -addext subjectAltName={host}")
        signer = f"-cert {issuer}.crt -keyfile {issuer}.key"
        openssl(f"ca -batch -notext -config ca.cnf {signer} -in request -out {name}.crt {dates}")
        (folder / f"{name}.pem").write_text((folder / f"{name}.key").read_text() + (folder / f"{name}.crt").read_text())
    for name, more in [
        ("own", "/CN=own -addext subjectAltName=IP:127.0.0.1"),
        ("bare", "/CN=127.0.0.1"),
        ("else", "/CN=else"),
    ]:
        openssl(f"req -x509 {key} -keyout {name}.key -out {name}.crt -days 2 -subj {more}")
        (folder / f"{name}.pem").write_text((folder / f"{name}.key").read_text() + (folder / f"{name}.crt").read_text())
    return folder


@pytest.mark.parametrize(
    ("name", "ours", "curls"),
    [
        ("good", "200 OK", "200 OK"),
        ("untrusted", "is not trusted", "issuer"),
        ("expired", "has expired", "expired"),
        ("mismatched", "does not match", "matches"),
    ],
)
def test_certificates(send, certificates, name, ours, curls):
    with serving(certificates / f"{name}.pem") as server:
        shown = send(f"https://{server.address}", ca_file=str(certificates / "ca.crt"))
    assert (ours if send.client == "python" else curls) in shown
    assert len(server.received) == (name == "good")


@pytest.mark.parametrize(
    ("served", "named", "is_trusted"),
    [("own", "own", True), ("bare", "bare", True), ("else", "else", False), ("own", "bare", False)],
)
def test_a_self_signed_certificate(send, certificates, served, named, is_trusted):
    with serving(certificates / f"{served}.pem") as server:
        shown = send(f"https://{server.address}", ca_file=str(certificates / f"{named}.crt"))
    assert ("200 OK" if is_trusted else "certificate") in shown
    assert len(server.received) == is_trusted


def test_only_the_user_exempts_a_host_from_the_check(send, certificates):
    with serving(certificates / "expired.pem") as server, serving(certificates / "expired.pem") as other:
        server.routes["/away"] = (302, {"Location": f"https://{other.address}"}, b"")
        send(f'https://{server.address}\n@insecure_hosts: ["127.0.0.1"]')
        send(f"curl -k https://{server.address}")
        assert not server.received
        assert "was not checked" in send.whole(f"https://{server.address}", insecure_hosts=[server.address])
        assert "certificate" in send(f"https://{server.address}/away", insecure_hosts=[server.address])
    assert (len(server.received), len(other.received)) == (2, 0)


def test_a_client_certificate(send, certificates):
    ca, files = (
        str(certificates / "ca.crt"),
        {key: str(certificates / f"good.{it}") for key, it in [("cert", "crt"), ("key", "key")]},
    )
    with serving(certificates / "good.pem") as server:
        server.socket.context.verify_mode = ssl.CERT_REQUIRED
        server.socket.context.load_verify_locations(ca)
        url = f"https://{server.address}"
        assert "200 OK" not in send(url, ca_file=ca, client_certificates={"127.0.0.1:1": files})
        assert "200 OK" in send(url, ca_file=ca, client_certificates={server.address: files})
        assert "200 OK" in send(f"curl --cert '{certificates / 'good.pem'}' {url}", ca_file=ca)


@pytest.mark.parametrize(
    ("scheme", "talk"),
    [
        ("socks5h", [(4, b"\5\2"), (7, b"\1\0"), (16, b"\5\0\0\1" + bytes(6))]),
        ("socks4a", [(21, b"\0\x5a" + bytes(6))]),
    ],
)
def test_a_socks_proxy(desk, server, scheme, talk):
    heard = []

    class Socks(Handler):
        def handle(self):
            for length, answer in talk:
                heard.append(self.rfile.read(length))
                self.wfile.write(answer)
            super().handle()

    server.RequestHandlerClass = Socks
    desk.settings("RESTer", proxy=f"{scheme}://me:pw@{server.address}")
    desk.files({"api.http": f"localhost:{server.server_address[1]}/json"})
    desk.at("api.http")
    assert "application/json" in desk.command("rester_http_request")["text"]
    assert all(part in b"".join(heard) for part in (b"me", b"localhost", server.server_address[1].to_bytes(2, "big")))


def test_plain_http_needs_no_tunnel(send, server):
    with serving() as target:
        send(f"{target.address}/a?b", proxy=f"me:pw@{server.address}")
    assert server.requests[0].startswith(f"GET http://{target.address}/a?b HTTP/1.1")
    assert ("proxy-authorization: Basic bWU6cHc=" in server.requests[0], target.received) == (True, [])


def test_the_systems_authorities_count(send, certificates, monkeypatch):
    with serving(certificates / "good.pem") as server:
        assert "certificate" in send(f"https://{server.address}")
        monkeypatch.setenv(
            "SSL_CERT_FILE" if send.client == "python" else "CURL_CA_BUNDLE", str(certificates / "ca.crt")
        )
        assert "200 OK" in send(f"https://{server.address}")


def test_a_proxy(send, server, certificates, monkeypatch):
    def tunnel(handler):
        with socket.create_connection(target.server_address) as far:
            handler.wfile.write(OK + b"\r\n")
            ends = {far: handler.connection, handler.connection: far}
            while all(
                data and ends[end].sendall(data) is None
                for end in select.select(ends, [], [])[0]
                for data in [end.recv(4096)]
            ):
                pass

    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    with serving(certificates / "good.pem") as target:
        server.routes[target.address] = tunnel
        shown = send(
            f"https://{target.address}/json",
            proxy=f"http://me:pw@{server.address}",
            ca_file=str(certificates / "ca.crt"),
        )
    assert "application/json" in shown
    assert "proxy-authorization" in server.requests[0]
    assert "proxy-authorization" not in target.requests[0]
