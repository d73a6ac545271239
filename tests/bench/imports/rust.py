"""rustc's own module tree. A copy gets a `compile_error!` in each module and after each item, which prints its path."""

from __future__ import annotations

import json
import re
import shutil
import subprocess
from pathlib import Path
from typing import Any, Iterator, NamedTuple

from ..trees import sources
from .model import Import, Written, text_of

ITEM = re.compile(
    r"^[ \t]*(?:pub(?:\([^)]*\))? +)?(?:mod +\w+ *\{|(?P<word>use|mod|extern crate) +(?P<tree>[\w:{},*\s]+);)",
    re.MULTILINE,
)
PROBE = ' compile_error!(concat!("probe ", module_path!(), " ", file!(), " {}"));'
Names = tuple[str, ...]


class Leaf(NamedTuple):
    word: str
    names: Names
    binding: str
    written: Written


class Crate(NamedTuple):
    files: dict[Names, Path]
    """Of its modules, by their paths from `crate`."""
    leaves: list[tuple[Names, Leaf]]
    """Each with the module that it stands in."""
    libraries: dict[str, Crate]


def imports(corpus: Path, scratch: Path) -> Iterator[Import]:
    if not (corpus / "Cargo.toml").is_file():
        return
    copy = shutil.copytree(corpus, scratch / "crates", ignore=shutil.ignore_patterns("target", ".git"), symlinks=True)
    asked = subprocess.check_output(["cargo", "metadata", "--no-deps", "--offline", "--format-version=1"], cwd=copy)
    for file in sources(copy, (".rs",)):
        probed = ITEM.sub(lambda item: item[0] + PROBE.format(item.start()), text_of(file))
        file.write_text(f"{probed}\n{PROBE.format(-1)}", "utf-8")
    libraries: dict[str, Crate] = {}
    crates = []
    for package in json.loads(asked)["packages"]:
        for target in package["targets"]:
            crates.append(read(package, target, copy, corpus, libraries))
            if "lib" in target["kind"]:
                libraries[target["name"].replace("-", "_")] = crates[-1]
    found = {}
    for crate in crates:
        for module, leaf in crate.leaves:
            twins = [
                other for home, other in crate.leaves if (home, other.word, other.names) == (module, "mod", leaf.names)
            ]
            if len(twins) > 1:
                # A probe does not tell which of several declarations is in force.
                continue
            names = ("self", *leaf.names) if leaf.word == "mod" else leaf.names
            try:
                reached = follow(crate, module, names)
            except LookupError:
                continue
            found[leaf.written] = reached and reached.crate.files[reached.module]
    yield from (Import(*pair) for pair in found.items())


def read(
    package: dict[str, Any], target: dict[str, Any], copy: Path, corpus: Path, libraries: dict[str, Crate]
) -> Crate:
    command = ["rustc", "--test", "--emit=metadata", "--error-format=short", f"--edition={target['edition']}"]
    command += [f'--cfg=feature="{feature}"' for feature in package["features"]]
    printed = subprocess.run([*command, target["src_path"]], cwd=copy, capture_output=True, text=True).stderr
    crate = Crate({}, [], libraries)
    for path, file, offset in re.findall(r"error: probe (\S+) (.+) (-?\d+)$", printed, re.MULTILINE):
        module, file = tuple(path.split("::")[1:]), corpus / Path(file).resolve().relative_to(copy)
        crate.files.setdefault(module, file)
        item = ITEM.match(text_of(file), int(offset)) if offset != "-1" else None
        if item and item["word"]:
            crate.leaves.extend((module, leaf) for leaf in leaves(file, item))
    return crate


def leaves(file: Path, item: re.Match[str]) -> Iterator[Leaf]:
    groups, path, alias = [[]], [], None
    for token in re.compile(r"\bas\s+(\w+)|\w+|[{},;]").finditer(item.string, item.start("tree"), item.end()):
        if token[0] == "{":
            groups.append(groups[-1] + path)
            path = []
        elif token[0] in "},;":
            if path:
                names = tuple(name[0] for index, name in enumerate(groups[-1] + path) if name[0] != "self" or not index)
                yield Leaf(
                    item["word"], names, alias or names[-1], Written(file, "::".join(names), path[-1].start() + 1)
                )
            path, alias = [], None
            if token[0] == "}":
                groups.pop()
        elif token[1]:
            alias = token[1]
        else:
            path.append(token)


class Reached(NamedTuple):
    crate: Crate
    module: Names
    is_whole: bool


def follow(crate: Crate, module: Names, names: Names, through: tuple[Leaf, ...] = ()) -> Reached | None:
    """The last module of a path. It raises if that is one that this configuration leaves out."""
    for index, name in enumerate(names):
        if name in ("crate", "self", "super"):
            module = {"crate": (), "self": module, "super": module[:-1]}[name]
            continue
        bound = [leaf for home, leaf in crate.leaves if home == module and leaf.binding == name]
        aliases = (follow(crate, module, leaf.names, (*through, leaf)) for leaf in bound if leaf not in through)
        if (*module, name) in crate.files:
            module = (*module, name)
        elif any(leaf.word == "mod" for leaf in bound):
            raise LookupError(name)
        elif index == 0 and name in crate.libraries:
            crate, module = crate.libraries[name], ()
        elif alias := next((alias for alias in aliases if alias and alias.is_whole), None):
            crate, module = alias.crate, alias.module
        elif index == 0 and name[0].isupper():
            # It is a type of this module, and no import at all.
            raise LookupError(name)
        else:
            return Reached(crate, module, False) if index else None
    return Reached(crate, module, True)
