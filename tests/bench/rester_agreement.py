"""A project's requests as Ferrite and httpyac send them, and whether its scripts run.

Each request is copied to a file of its own, with a server on loopback put before its URL and in place of every other
origin. Values that are random, captured or undefined become constants. httpyac gets no script, since it would run
that as a program.
"""

from __future__ import annotations

import collections
import functools
import json
import re
import shutil
import subprocess
from pathlib import Path
from typing import Any, Iterator, NamedTuple
from urllib.parse import parse_qsl, unquote

from ferrite import _core
from ferrite_headless.editor import values as relaxed_json
from support.server import serving

from . import loopback
from .loopback import Seen
from .measure import Options, check

ENVIRONMENT_FILES = [".vscode/settings.json", "http-client.env.json", "http-client.private.env.json"]
METHODS = "GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS|GRAPHQL"
SCRIPT = re.compile(r"^[<>] *\{%.*?%\}|^[<>] +\S+\.js *$", re.S | re.M)
DEFINITION = re.compile(r"^@([\w.-]+) *=.*\n", re.M)
COMMENT = re.compile(r"\s*(#|//|@|$)")
VARIABLE = re.compile(r"\{\{\s*([^{}\n]*?)\s*\}\}")
INCLUDED = re.compile(r"^<@?\w* +(.+?) *$", re.M)
# What httpyac could take for another request, a script or an assertion.
UNSAFE = re.compile(r"^\s*(\{\{\s*(@|\+|$)|\?\?|=>|[A-Za-z]+ +(/|\{\{|\w+://|[\w.-]+[.:]\w)|\w+://)", re.M)
OWN_HEADERS = {"accept", "accept-encoding", "connection", "content-length", "host", "user-agent"}


class Trial(NamedTuple):
    origin: str
    ours: Path
    environment: str | None


def run(options: Options) -> None:
    if not options.corpus or not shutil.which("httpyac"):
        print("It needs --corpus, and httpyac on the PATH.")
        return
    files = sorted(
        path for ending in ("http", "rest") for path in options.corpus.rglob(f"*.{ending}") if path.is_file()
    )
    with serving() as server:
        compare_requests(options, files, server)
        run_scripts(options, files, server)


def read(path: Path) -> str:
    return path.read_text("utf-8-sig", "replace")


def compare_requests(options: Options, files: list[Path], server: Any) -> None:
    trials: list[Trial] = []
    counts: collections.Counter[str] = collections.Counter()
    for path in files:
        for line, text in requests_of(path):
            trial = lay_out(options, path, line, text, len(trials), server.address)
            trials += [trial] if trial else []
            counts["left out: no plain request"] += not trial
    if not trials:
        return
    ours, refusals = send_ours(trials, server)
    command = ["httpyac", "send", "*/r.http", "--all", "--env", "peer", "--output", "none", "--timeout", "5000"]
    environment = {**loopback.environment(), "HOME": str(options.scratch)}
    subprocess.run(
        command, cwd=options.scratch / "peer", env=environment, capture_output=True, stdin=subprocess.DEVNULL
    )
    theirs = taken(server)
    for number, trial in enumerate(trials):
        if number not in theirs:
            counts["not sent by httpyac"] += 1
            continue
        verdict = difference(ours[number], theirs[number]) if number in ours else f"differs: {refusals[number]}"
        counts[verdict.partition(":")[0]] += 1
        if verdict.startswith("differs"):
            print(f"{trial.origin}: {verdict}")
    print(f"{len(theirs)} requests sent by httpyac:", ", ".join(f"{n} {what}" for what, n in counts.most_common() if n))


def requests_of(path: Path) -> Iterator[tuple[int, str]]:
    """Each block's line, and its text under the file's definitions."""
    whole = SCRIPT.sub(lambda found: "\n" * found[0].count("\n"), read(path) + "\n")
    line = 1
    for block in re.split(r"^###.*\n", whole, flags=re.M):
        values = {found[1]: found[0] for text in (whole, block) for found in DEFINITION.finditer(text)}
        if not all(map(COMMENT.match, block.split("\n"))):
            yield line, "".join(values.values()) + "\n" + DEFINITION.sub("", block)
        line += block.count("\n") + 1


def lay_out(options: Options, path: Path, line: int, text: str, number: int, address: str) -> Trial | None:
    lines = loopback.rewritten(text, address).split("\n")
    at = next(index for index, it in enumerate(lines) if not COMMENT.match(it))
    found = re.fullmatch(rf"\s*(?:({METHODS})\s+|(?=http://|\{{\{{))(.*)", lines[at], re.I)
    rest = re.sub(r"(?im)^\s*(#|//)\s*@.*\n", "", "\n".join(lines[at + 1 :]))
    if not found or UNSAFE.search(rest):
        return None
    rest = re.sub(r"(?im)^host:.*", f"Host: {address}", rest)
    definitions = "".join(f"{it}\n" for it in lines[:at] if DEFINITION.match(f"{it}\n"))
    text = f"{definitions}\n{found[1] or 'GET'} http://{address}/r{number}/{found[2]}\n{rest}"

    ours, theirs = (options.scratch / side / str(number) for side in ("ours", "peer"))
    environment, values = copy_environments(options.corpus, path, ours, address)
    known = {*values, *DEFINITION.findall(text)}

    def constant(text: str) -> str:
        return VARIABLE.sub(lambda use: use[0] if use[1] in known and use[1].isidentifier() else "7", text)

    text = constant(text)
    check(loopback.names_only(text + json.dumps(values), address), "a host was not rewritten")
    for folder in (ours, theirs):
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "r.http").write_text(
            INCLUDED.sub(functools.partial(include, options.corpus, path, folder), text), "utf-8"
        )
    plain = {name: constant(it) if isinstance(it, str) else it for name, it in values.items()}
    (theirs / "http-client.env.json").write_text(json.dumps({"peer": plain}))
    return Trial(f"{path.relative_to(options.corpus)}:{line}", ours / "r.http", environment)


def copy_environments(corpus: Path, path: Path, to: Path, address: str) -> tuple[str | None, dict[str, Any]]:
    """Ferrite gets the files. It returns the first environment's name, and for the peer, its values."""
    environments: dict[str, dict[str, Any]] = collections.defaultdict(dict)
    for name in ENVIRONMENT_FILES:
        nearest = (folder / name for folder in path.parents if folder == corpus or corpus in folder.parents)
        for found in [it for it in nearest if it.is_file()][:1]:
            text = re.sub(r"\{\{\s*\$(?!shared)[^{}]*\}\}", "7", loopback.rewritten(read(found), address))
            (to / name).parent.mkdir(parents=True, exist_ok=True)
            (to / name).write_text(text, "utf-8")
            parsed = relaxed_json.decode(text)
            for key, values in (
                parsed.get("rest-client.environmentVariables", {}) if "vscode" in name else parsed
            ).items():
                environments[key].update(values if isinstance(values, dict) else {})
    shared = environments.pop("$shared", {})
    first = next(iter(environments), None)
    values = {**shared, **environments.get(first or "", {})}
    return first, {
        name: re.sub(r"\{\{\$shared (\w+)\}\}", lambda use: str(shared[use[1]]), it) if isinstance(it, str) else it
        for name, it in values.items()
    }


def include(corpus: Path, path: Path, to: Path, line: re.Match[str]) -> str:
    """Only a file of the project is sent, and only as bytes."""
    found = (path.parent / line[1]).resolve()
    if found.is_file() and corpus in found.parents:
        shutil.copyfile(found, to / "included.bin")
    else:
        (to / "included.bin").write_bytes(b"stand-in")
    return "< ./included.bin"


def send_ours(trials: list[Trial], server: Any) -> tuple[dict[int, Seen], dict[int, str]]:
    client, refusals = _core.HttpClient(), {}
    for number, trial in enumerate(trials):
        text = read(trial.ours)
        source = {"block": text, "document": text, "path": str(trial.ours), "environment": trial.environment}
        try:
            client.send(loopback.prepared(client, source, server.address), print, _core.Task())
        except _core.CoreError as error:
            refusals[number] = str(error)
    return taken(server), refusals


def taken(server: Any) -> dict[int, Seen]:
    seen = [Seen(*it) for it in server.received]
    server.received.clear()
    return {int(it.line.split("/")[1][1:]): it for it in seen}


def difference(ours: Seen, theirs: Seen) -> str:
    def own(seen: Seen) -> list[tuple[str, str]]:
        return sorted(it for it in seen.headers if it[0] not in OWN_HEADERS)

    def fields(text: str) -> list[tuple[str, str]]:
        return parse_qsl(text.strip(), keep_blank_values=True)

    (path, _, query), (peers_path, _, peers_query) = (
        it.line.rpartition(" ")[0].partition("?") for it in (ours, theirs)
    )
    is_form = "urlencoded" in dict(ours.headers).get("content-type", "")
    has_same_body = ours.body.strip() == theirs.body.strip()
    if unquote(path) != unquote(peers_path) or fields(query) != fields(peers_query):
        return f"differs: {ours.line} against {theirs.line}"
    if own(ours) != own(theirs):
        return f"differs: the headers {sorted(set(own(ours)) ^ set(own(theirs)))}"
    if not has_same_body and not (is_form and fields(ours.body.decode()) == fields(theirs.body.decode())):
        at = next((n for n, (a, b) in enumerate(zip(ours.body.strip(), theirs.body.strip())) if a != b), None)
        start = max(0, (min(len(ours.body), len(theirs.body)) if at is None else at) - 20)
        return f"differs: the body, {ours.body[start:][:70]!r} against {theirs.body[start:][:70]!r}"
    return "agree" if has_same_body and ours.line == theirs.line else "agree once decoded"


def run_scripts(options: Options, files: list[Path], server: Any) -> None:
    """Each gets a request to the server, whose answer has every field that the script reads."""
    ran = total = 0
    for path in files:
        whole = read(path)
        for found in SCRIPT.finditer(whole):
            named = (path.parent / found[0][1:].strip()).resolve() if "{%" not in found[0] else None
            if named and not (named.is_file() and options.corpus in named.parents):
                continue
            code = read(named) if named else found[0].partition("{%")[2][:-2]
            (options.scratch / "script.js").write_text(code, "utf-8")
            server.routes["/script"] = (
                200,
                {"Content-Type": "application/json"},
                json.dumps(answer_for(code)).encode(),
            )
            request = f"GET http://{server.address}/script\n"
            trial = options.scratch / "script.http"
            trial.write_text(f"< ./script.js\n{request}" if found[0][0] == "<" else f"{request}\n> ./script.js\n")
            (outcome,) = _core.run_request_file({"file": str(trial), "settings": {"proxy": "none"}}, _core.Task())
            failures = filter(None, [outcome.error, *(test.failure for test in outcome.tests)])
            # An assertion that fails has run.
            broken = [
                it for it in failures if re.search(r"\b(Reference|Syntax|Type|Internal)Error|limit|cannot import", it)
            ]
            total += 1
            ran += not broken
            if broken:
                print(f"{path.relative_to(options.corpus)}:{whole.count(chr(10), 0, found.start()) + 1}: {broken[0]}")
    print(f"{ran} of {total} scripts run")


def answer_for(code: str) -> object:
    steps = r"""(?:\??\.\w+\b(?!\()|\[\d+\]|\[["']\w+["']\])*"""
    code = re.sub(r"JSON\.parse\((response\.body)\)", r"\1", code)
    roots = {"response.body": ""}
    for name, root, path in re.findall(rf"(\w+) *= *(response\.body|\w+)({steps})", code):
        if root in roots:
            roots[name] = roots[root] + path
    tree: dict[str, Any] = {}
    for root, lead in roots.items():
        for path, method in re.findall(rf"(?<![\w.]){re.escape(root)}\b({steps})(\.\w+\()?", code):
            is_list = method in (".forEach(", ".map(", ".filter(", ".find(", ".every(", ".some(")
            node = tree
            for key in [it for it in re.findall(r"\w+", lead + path) if it != "length"] + ["0"] * is_list:
                node = node.setdefault(key, {})

    def value(node: dict[str, Any]) -> object:
        if node and all(map(str.isdigit, node)):
            return [value(node.get(str(n), {})) for n in range(max(map(int, node)) + 1)]
        return {key: value(it) for key, it in node.items()} or "7"

    return value(tree) if tree else {}
