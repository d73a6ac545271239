"""The formatter beside cfformat.

The --corpus is cfformat's repository, for its tests' outputs and its keys' examples, or a project that cfformat keeps
formatted. Built-ins' names come from a checkout of cfdocs at ORIGINALS/cfdocs.
"""

from __future__ import annotations

import json
import re
import tempfile
from pathlib import Path
from typing import Any, Iterator

from ferrite import _core

from .cfml import FORMAT, query
from .measure import Options

WORKSPACE = _core.Workspace()


def run(options: Options) -> None:
    corpus, docs = options.corpus, options.originals / "cfdocs" if options.original("cfdocs") else None
    if not corpus or not (corpus / ".cfformat.json").is_file():
        print("skipped: it needs a --corpus with a .cfformat.json")
    elif (corpus / "data/examples.json").is_file():
        tally("outputs of cfformat's tests are identical", {name: a == b for name, a, b in outputs(corpus, docs)})
        keys: dict[str, bool] = {}
        for key, ours, theirs in examples(corpus, docs):
            keys[key] = keys.get(key, True) and ours == theirs
        tally("keys give all their examples", keys)
    else:
        tally("files are left unchanged", {name: a == b for name, a, b in kept(corpus, docs)})


def tally(what: str, results: dict[str, bool]) -> None:
    print(
        f"{sum(results.values())} of {len(results)} {what}", *(it for it, ok in results.items() if not ok), sep="\n  "
    )


def formatted(path: Path, text: str, docs: Path | None) -> str:
    try:
        edits = query(path, text, cfdocs=docs, workspace=WORKSPACE).format(FORMAT).edits
    except _core.CoreError as error:
        return str(error)
    return next((text[:begin] + new + text[end:] for begin, end, new in edits), text)


def under(settings: dict[str, Any], text: str, docs: Path | None) -> str:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, ".cfformat.json").write_text(json.dumps(settings))
        return formatted(Path(folder, "a.cfc"), text, docs)


def outputs(corpus: Path, docs: Path | None) -> Iterator[tuple[str, str, str]]:
    """A script's first line is a comment that only marks it as one."""
    for source in sorted(corpus.glob("tests/data/*/source.cfc")):
        text = re.sub(r"\A//\n", "", source.read_text("utf-8"))
        expected = re.split(r"~\n?", source.with_name("formatted.txt").read_text("utf-8"))
        for number, settings in enumerate(json.loads(source.with_name("settings.json").read_text("utf-8"))):
            yield f"{source.parent.name} {number + 1}", under(settings, text, docs), expected[number]


def examples(corpus: Path, docs: Path | None) -> Iterator[tuple[str, str, str]]:
    reference = json.loads((corpus / "data/reference.json").read_text("utf-8"))
    for key, by_value in json.loads((corpus / "data/examples.json").read_text("utf-8")).items():
        example, is_word = reference[key]["example"], reference[key]["type"] not in ("boolean", "integer")
        for value, expected in by_value.items():
            settings = {**example.get("settings", {}), key: value if is_word else json.loads(value)}
            yield key, under(settings, example["code"], docs).strip(), re.sub(r"\A//.*\n", "", expected).strip()


def kept(corpus: Path, docs: Path | None) -> Iterator[tuple[str, str, str]]:
    """The files that the project's own `format` script names."""
    script = json.loads((corpus / "box.json").read_text("utf-8"))["scripts"]["format"]
    for path in sorted(path for pattern in script.split()[2].split(",") for path in corpus.glob(pattern)):
        text = path.read_text("utf-8-sig")
        yield str(path.relative_to(corpus)), formatted(path, text, docs), text
