"""Commands for curl, one `.sh` file each, as Ferrite sends them and as curl does.

Every origin becomes that of a server on loopback. bash only splits the words: its `curl` is a function that writes them
down, and it has no `PATH`. The real one is started with them once they have been checked, and tied to that server.
"""

from __future__ import annotations

import collections
import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import Any

from ferrite import _core
from support.server import serving

from . import loopback
from .loopback import Seen
from .measure import Options, check

RECORDER = 'curl() { printf "%s\\0" "$@" $\'\\1\'; }\n'
# A file that does more than call curl once is not given to bash.
MORE_THAN_WORDS = re.compile(r"[`|<>]|\$\(|&&|;\s|\n(?=\s*[^\s#-])")
QUOTED = re.compile(r"""\$'(?:[^'\\]|\\.)*'|'[^']*'|"(?:[^"\\`$]|\\.|\$\w)*"|\\.|^#[^\n]*""", re.S | re.M)
BARE_HOST = re.compile(r"""(?<=\s)(['"]?)(?:localhost(?::\d+)?|[\w.-]+\.(?:com|io|net|org)(?=/))(?=[/?'"\s])""")
ROUTING = re.compile(r"-x|--proxy|--preproxy|--socks.*|--resolve|--connect-to|--doh-url|--unix-socket|-K|--config")
FILE = re.compile(r"""(?:[=\s'"]@|(?:-T|--upload-file) )((?:\./)?\w[\w./-]*)""")
VARIABLES = {"DO_API_TOKEN": "7"}


def run(options: Options) -> None:
    if not options.corpus:
        print("It needs --corpus.")
        return
    os.environ.update(VARIABLES)
    counts: collections.Counter[str] = collections.Counter()
    with serving() as server:
        for path in sorted(options.corpus.rglob("*.sh")):
            verdict = compare(path.read_text("utf-8") + "\n", options.scratch / path.stem, server)
            counts[verdict.partition(":")[0]] += 1
            if verdict != "agree":
                print(f"{path.name}: {verdict}")
    print(", ".join(f"{count} {what}" for what, count in counts.most_common()))


def compare(text: str, folder: Path, server: Any) -> str:
    address = server.address
    text = BARE_HOST.sub(rf"\g<1>{address}", loopback.rewritten(text, address))
    if MORE_THAN_WORDS.search(QUOTED.sub("", text).strip()) or not re.match(r"\s*curl\s", QUOTED.sub("", text)):
        return "left out: it is more than one plain command"
    folder.mkdir()
    for name in (name for name in FILE.findall(text) if ".." not in name):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(b"stand-in &\nfor a file\n")
    bash = [str(shutil.which("bash")), "--norc", "-f", "-c", RECORDER + text]
    printed = subprocess.run(bash, cwd=folder, env={"PATH": "", **VARIABLES}, capture_output=True).stdout
    words = [os.fsdecode(word) for word in printed.split(b"\0")[:-2]]
    check(loopback.names_only(" ".join(words), address), "a host was not rewritten")
    if any(ROUTING.fullmatch(word) and after != f"http://{address}" for word, after in zip(words, words[1:])):
        return "left out: it chooses its own route"
    if "--next" in words or any(word.startswith("/") and os.path.exists(word) for word in words):
        return "left out: it names more than one request, or a file of this machine"

    refusal, client = "", _core.HttpClient()
    try:
        request = loopback.prepared(client, {"block": text, "path": str(folder / "a.http")}, address)
        client.send(request, print, _core.Task())
    except _core.CoreError as error:
        refusal = str(error)
    ours = taken(server)
    curl = ["curl", "-q", "--connect-to", f"::{address}", *words, "--max-time", "5", "--silent"]
    environment = {"PATH": os.environ["PATH"]}
    subprocess.run(curl, cwd=folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True)
    theirs = taken(server)
    if not theirs:
        return "left out: curl sends nothing"
    if refusal:
        return f"refused: {refusal}"
    return "agree" if ours == theirs else f"differs: {ours} against {theirs}"


def taken(server: Any) -> list[Seen]:
    seen = [comparable(Seen(*it)) for it in server.received]
    server.received.clear()
    return seen


def comparable(seen: Seen) -> Seen:
    """Without a multipart's boundary, and the headers that are each program's own."""

    def is_own(name: str, value: str) -> bool:
        is_default_agent = name == "user-agent" and value.startswith(("curl/", "Ferrite/"))
        is_compression = (name, value) == ("accept-encoding", "deflate, gzip, br, zstd")
        return is_default_agent or is_compression or name in ("content-length", "expect", "proxy-connection")

    boundary = r"-{4,}[0-9a-f]{16,}"
    headers = sorted((name, re.sub(boundary, "", value)) for name, value in seen.headers if not is_own(name, value))
    return Seen(seen.line, headers, re.sub(boundary.encode(), b"", seen.body))
