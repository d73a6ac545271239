"""Sends other people's requests to a server of our own, and to nobody else."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from ferrite import _core

from .measure import check

_ORIGIN = re.compile(r"(?i)\b([a-z][a-z0-9]*)://(?:\{\{[^{}]*\}\}|[\w.:@%\[\]-])+")


class Seen(NamedTuple):
    """A request as the server got it."""

    line: str
    headers: list[tuple[str, str]]
    body: bytes


def rewritten(text: str, address: str) -> str:
    return _ORIGIN.sub(f"http://{address}", text)


def names_only(text: str, address: str) -> bool:
    return all(found[0] == f"http://{address}" for found in _ORIGIN.finditer(text))


def environment() -> dict[str, str]:
    """For a peer: no proxy, and nothing private to read."""
    return {"PATH": os.environ["PATH"], "NO_PROXY": "*"}


def prepared(client: _core.HttpClient, source: dict[str, object], address: str) -> _core.HttpRequest:
    """Ferrite's request, once it is plain where it would go."""
    request = client.prepare(source, {"default_headers": [], "proxy": "none", "timeout": 5}, _core.Task())
    check(request.masked().split(" ", 1)[1].startswith(f"http://{address}/"), "a host was not rewritten")
    for concern in request.concerns:
        check(concern.question.endswith(f"proxy http://{address}"), concern.question)
    return request
