"""The links in a real tree's Markdown: does Open URL open what cmark-gfm, GitHub's renderer, links to?"""

from __future__ import annotations

import os
import re
import shutil
import unicodedata
from collections import Counter
from pathlib import Path
from typing import Iterator
from urllib.parse import unquote
from xml.etree import ElementTree

from .measure import Options, output_of
from .opener import OPEN_URL, Opener, opener

EXTENSIONS = ["autolink", "table", "strikethrough"]
RENDER = ["cmark-gfm", "-t", "xml", "--sourcepos", *(word for name in EXTENSIONS for word in ("-e", name))]
NODE = "{http://commonmark.org/xml/1.0}"
ADDRESS_START = re.compile(r"https?://|(?<![/\w.])www\.", re.IGNORECASE)


def run(options: Options) -> None:
    if options.corpus is None or not shutil.which(RENDER[0]):
        print("skipped: it needs --corpus and cmark-gfm")
        return
    files = sorted(it for it in options.corpus.rglob("*") if it.suffix in (".md", ".markdown") and it.is_file())
    # cmark-gfm cannot read UTF-16.
    trees = {file: rendered(file) for file in files if b"\0" not in file.read_bytes()}
    right: Counter[str] = Counter()
    total: Counter[str] = Counter()
    with opener(options.corpus, options.scratch) as person:
        for file, tree in trees.items():
            text = file.read_text("utf-8-sig", "replace")
            links = sorted(
                {it.attrib["destination"] for it in tree.iter() if it.tag in (f"{NODE}link", f"{NODE}image")}
            )
            for kind, link, agrees in [
                *addresses(person, file, text, links),
                *places(person, file, text, links, trees),
            ]:
                total[kind] += 1
                right[kind] += agrees
                if not agrees:
                    print(f"{file.relative_to(options.corpus)}: {link}")
    print("; ".join(f"{kind}: {right[kind]:,} of {count:,}" for kind, count in sorted(total.items())))


def rendered(file: Path) -> ElementTree.Element:
    return ElementTree.fromstring(output_of(*RENDER, file).decode("utf-8", "replace"))


def addresses(person: Opener, file: Path, text: str, links: list[str]) -> Iterator[tuple[str, str, bool]]:
    """A caret goes into each address of the file. Each one that is linked must be among those that open."""
    wanted = [link for link in links if link.lower().startswith(("http://", "https://"))]
    carets = [found.end() + 1 for found in ADDRESS_START.finditer(text)] if wanted else []
    opened = {url for point in carets for url in person.press(OPEN_URL, file, point)["launched"]}
    for link in wanted:
        yield "addresses", link, link in opened


def places(
    person: Opener, file: Path, text: str, links: list[str], trees: dict[Path, ElementTree.Element]
) -> Iterator[tuple[str, str, bool]]:
    """Links to Markdown files and headings that exist, with the caret at the end of the label."""
    for link in links:
        path, _, name = (unquote(part) for part in link.partition("#"))
        target = Path(os.path.normpath(file.parent / path)) if path else file
        point = text.find(f"]({link})")
        if target not in trees or point < 0:
            continue
        line = anchors(trees[target]).get(name) if name else None
        if line or not name:
            state = person.press(OPEN_URL, file, point)
            agrees = state["file"] == str(target) and line in (None, state["line"]) and not state["panel"]
            yield "headings" if name else "files", link, agrees


def anchors(tree: ElementTree.Element) -> dict[str, int]:
    """By GitHub's rule, from the text that cmark-gfm gives each heading."""
    lines: dict[str, int] = {}
    seen: Counter[str] = Counter()
    for heading in tree.iter(f"{NODE}heading"):
        kept = (it for it in visible(heading).lower() if it in " -_" or unicodedata.category(it)[0] in "LMN")
        slug = "".join(kept).replace(" ", "-")
        lines.setdefault(f"{slug}-{seen[slug]}" if seen[slug] else slug, int(heading.attrib["sourcepos"].split(":")[0]))
        seen[slug] += 1
    return lines


def visible(node: ElementTree.Element) -> str:
    if node.tag in (f"{NODE}text", f"{NODE}code"):
        return node.text or ""
    return "" if node.tag == f"{NODE}image" else "".join(map(visible, node))
