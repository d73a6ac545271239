"""The licences of what a binary links in, as their crates give them."""

from __future__ import annotations

import json
import re
from pathlib import Path

from . import output_of

_NOTICE = re.compile(r"licen[cs]e|copying|copyright|notice|unlicense", re.IGNORECASE)
_HEAD = """\
Ferrite's binary holds these crates, whose source is at https://crates.io, and Rust's standard library
(MIT OR Apache-2.0; https://github.com/rust-lang/rust). Their notices follow, each text once. A crate that ships
none is under the standard text of the licence that it names, with the copyright of its authors.
"""


def text(target: str) -> str:
    tree = ["cargo", "tree", "--quiet", "--locked", "--package", "ferrite-bridge", "--target", target]
    printed = output_of(*tree, "--edges", "normal,no-proc-macro", "--prefix", "none")
    linked = set(re.findall(r"(?m)^(\S+) v(\S+)", printed))
    known = json.loads(output_of("cargo", "metadata", "--locked", "--format-version=1", "--filter-platform", target))
    crates = [it for it in known["packages"] if it["source"] and (it["name"], it["version"]) in linked]
    rows = [_HEAD]
    holders: dict[str, list[str]] = {}
    for crate in sorted(crates, key=lambda it: it["name"]):
        folder = Path(crate["manifest_path"]).parent
        # A `-sys` crate keeps its C library, with that one's notice, in a folder of its own.
        bundled = folder.glob("*/LICENSE") if crate["name"].endswith("-sys") else []
        files = [path for path in sorted([*folder.iterdir(), *bundled]) if _NOTICE.match(path.name)]
        authors = ", ".join(author.partition(" <")[0] for author in crate["authors"])
        rows.append(f"{crate['name']} {crate['version']}: {crate['license']}{'' if files else f'; by {authors}'}")
        for path in filter(Path.is_file, files):
            holders.setdefault(path.read_text("utf-8", "replace").strip(), []).append(crate["name"])
    return "\n".join(rows + [f"\n{'=' * 80}\n{', '.join(names)}\n\n{it}" for it, names in holders.items()]) + "\n"
