"""Servers that are unusual or unsafe, with both clients."""

import gzip
import select
import socket
import subprocess
import zlib

import pytest

from support.desk import message
from support.server import serving

OK = b"HTTP/1.1 200 OK\r\n"


@pytest.fixture(params=["python", "curl"])
def send(desk, request):
    def send(text, **settings):
        desk.settings("RESTer", http_client=request.param, **settings)
        desk.files({"api.http": text})
        desk.at("api.http")
        state = desk.command("rester_http_request")
        return message(state).strip() if state["file"] else state["text"]

    send.client = request.param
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
        (OK + b"Content-Length: 9\r\n\r\nabc", "was cut off"),
        (OK + b"Transfer-Encoding: chunked\r\n\r\n9\r\nabc", "was cut off"),
        (b"", "was cut off"),
        (OK + b"Content-Length: 300000000\r\n\r\n", "over the limit of 256 MB"),
        ((302, {"Location": "/it"}, b""), "they may be a loop"),
        ((302, {"Location": "file:///etc/passwd"}, b""), "no http or https address"),
    ],
)
def test_each_response_ends_in_a_tab_or_a_message(send, server, route, shown):
    server.routes["/it"] = route
    assert send(f"{server.address}/it").endswith(shown)


def test_a_stalled_body_a_bomb_and_a_closed_port(send, server):
    server.routes["/stall"] = lambda it: (it.wfile.write(OK + b"Content-Length: 9\r\n\r\nabc"), server.closed.wait(30))
    assert "timed out" in send(f"{server.address}/stall\n@timeout: 0.2")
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
