"""A small HTTP server on loopback, which records what it gets."""

import _thread
import contextlib
import gzip
import socketserver
import ssl
import threading
from http.server import BaseHTTPRequestHandler

TEXT = {"Content-Type": "text/plain; charset=utf-8"}
ROUTES = {
    "/gzip": (200, {**TEXT, "Content-Encoding": "gzip"}, gzip.compress("café".encode())),
    "/latin1": (200, {"Content-Type": "text/plain; charset=ISO-8859-1"}, "café".encode("latin-1")),
    "/json": (200, {"Content-Type": "application/json"}, b'{"a":[1,2]}'),
    **{f"/redirect/{code}": (code, {"Location": "/echo"}, b"") for code in (301, 302, 303, 307, 308)},
}


class Server(socketserver.TCPServer):
    """A route is a status, headers and a body; or bytes to send as they are; or a function of the handler."""

    def __init__(self, certificate=None):
        super().__init__(("127.0.0.1", 0), Handler)
        self.address, self.closed = f"127.0.0.1:{self.server_address[1]}", threading.Event()
        self.routes, self.received = {**ROUTES, "/slow": lambda _: self.closed.wait(30)}, []
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(certificate)
            self.socket = context.wrap_socket(self.socket, server_side=True, do_handshake_on_connect=False)

    @property
    def requests(self):
        """As cases describe them."""
        return [
            "\n".join([line, *(f"{name}: {value}" for name, value in headers), "", body.decode("utf-8", "replace")])
            for line, headers, body in self.received
        ]

    def process_request(self, request, client):
        def serve():
            # Clients that hang up are what some tests are about.
            with contextlib.suppress(OSError):
                self.finish_request(request, client)
            self.shutdown_request(request)

        # The headless editor would take a `threading` thread for a plugin's, and wait for it.
        _thread.start_new_thread(serve, ())


@contextlib.contextmanager
def serving(certificate=None):
    with Server(certificate) as server:
        _thread.start_new_thread(server.serve_forever, (0.01,))
        try:
            yield server
        finally:
            server.closed.set()
            server.shutdown()


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def __getattr__(self, name):
        if name.startswith("do_"):
            return self.answer
        raise AttributeError(name)

    def answer(self):
        body = self.rfile.read(int(self.headers.get("Content-Length") or 0))
        self.server.received.append((self.requestline, [(name.lower(), it) for name, it in self.headers.items()], body))
        route = self.server.routes.get(self.path.partition("?")[0], (200, TEXT, b"ok"))
        self.close_connection = True
        if callable(route):
            route(self)
        elif isinstance(route, bytes):
            self.wfile.write(route)
        else:
            self.send_response_only(route[0])
            for name, value in {**route[1], "Content-Length": len(route[2])}.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(b"" if self.command == "HEAD" else route[2])

    def log_message(self, *_):
        pass
