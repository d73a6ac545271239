"""Languages whose resolver is a script under `oracles/imports`, and HTML's links by the URL standard."""

from __future__ import annotations

import subprocess
from html import unescape
from pathlib import Path
from typing import Iterable, Iterator
from urllib.parse import unquote, urljoin, urlsplit

from .model import Import, Written, written

ORACLES = Path(__file__).parents[1] / "oracles" / "imports"
SCRIPTS = (".js", ".jsx", ".mjs", ".cjs", ".ts", ".tsx")


def resolved(command: list[str | Path], all_written: Iterable[Written]) -> Iterator[Import]:
    """A script reads a file and a text from each line. It answers with a path, nothing, or `?` if it cannot tell."""
    asked = list(all_written)
    if asked:
        lines = "".join(f"{each.file}\t{each.text}\n" for each in asked)
        answers = subprocess.check_output(command, input=lines, text=True).splitlines()
        for each, answer in zip(asked, answers, strict=True):
            if answer != "?":
                yield Import(each, Path(answer) if answer else None)


def javascript(corpus: Path, scratch: Path) -> Iterator[Import]:
    pattern = (
        r"""(?:^(?:import|export|\})[^'"\n(=]*\bfrom |^import |(?<![\w.])(?:require|import)\()['"]([^'"\s]+)['"]"""
    )
    return resolved(["node", ORACLES / "node.js"], written(corpus, SCRIPTS, pattern))


def sass(corpus: Path, scratch: Path) -> Iterator[Import]:
    found = written(corpus, (".scss", ".sass"), r"""^[ \t]*@(?:use|forward|import) +['"]([^'"\n]+)['"]""")
    return resolved(["node", ORACLES / "sass.js", corpus, scratch / "sass"], found)


def java(corpus: Path, scratch: Path) -> Iterator[Import]:
    found = written(corpus, (".java",), r"^import (?:static )?([\w.]+);")
    return resolved(["java", ORACLES / "Classes.java", corpus], found)


def php(corpus: Path, scratch: Path) -> Iterator[Import]:
    found = written(corpus, (".php",), r"^use ([\w\\]+)(?: as \w+)?;") if (corpus / "composer.json").exists() else []
    return resolved(["php", ORACLES / "composer.php", corpus], found)


def blade(corpus: Path, scratch: Path) -> Iterator[Import]:
    pattern = r"""(?:@(?:include|includeIf|extends|component|each)|\bview)\(\s*['"]([\w./-]+)['"]\s*[,)]"""
    found = written(corpus, (".php",), pattern) if (corpus / "resources/views").is_dir() else []
    return resolved(["php", ORACLES / "blade.php", corpus], found)


def ruby(corpus: Path, scratch: Path) -> Iterator[Import]:
    pattern = r"""^[ \t]*((?:require|require_relative|autoload +:\w+,) +['"][^'"#\n]+)(?=['"])"""
    return resolved(["ruby", ORACLES / "require.rb", corpus], written(corpus, (".rb", ".rake"), pattern))


def rails(corpus: Path, scratch: Path) -> Iterator[Import]:
    pattern = r"""\brender[ (]+(?:partial: *|:partial *=> *)?['"]([\w/]+)['"]"""
    found = written(corpus / "app/views", (".erb",), pattern)
    return resolved(["ruby", ORACLES / "partials.rb", corpus / "app/views"], found)


def perl(corpus: Path, scratch: Path) -> Iterator[Import]:
    found = written(corpus, (".pl", ".pm", ".t"), r"^[ \t]*(?:use|require) +([A-Z]\w*(?:::\w+)*)")
    return resolved(["perl", ORACLES / "modules.pl", corpus], found)


def html(corpus: Path, scratch: Path) -> Iterator[Import]:
    """The tree is the site. A link that is broken there has no truth, unless it is to a package."""
    for link in written(corpus, (".html",), r"""<\w[^<>]*?\s(?:href|src)="([^"#{<:\n][^"{<:\n]*)\""""):
        address = urlsplit(urljoin(f"http://site/{link.file.relative_to(corpus).as_posix()}", unescape(link.text)))
        path = corpus / unquote(address.path).lstrip("/")
        path = path / "index.html" if path.is_dir() else path
        if address.netloc == "site" and (path.is_file() or "node_modules" in path.parts):
            yield Import(link, path if path.is_file() else None)
