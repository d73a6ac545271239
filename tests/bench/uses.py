"""The uses of names in a real tree, each with its definition by the language's own tool or rule."""

from __future__ import annotations

import os
import random
import re
import subprocess
from collections import defaultdict
from pathlib import Path
from typing import Any, Callable, Iterator, NamedTuple

ORACLES = Path(__file__).with_name("oracles")
JEDI_SAMPLE = 8000


class Definition(NamedTuple):
    name: str
    file: Path
    line: int


class Use(NamedTuple):
    file: Path
    line: int
    column: int
    """From 1, like the line."""
    definition: Definition


class Tree(NamedTuple):
    root: Path
    kinds: dict[Definition, str]
    """Of all that have a tag."""

    def files(self, *extensions: str) -> list[Path]:
        return sorted(path for extension in extensions for path in self.root.rglob(f"*.{extension}"))


def go(tree: Tree) -> Iterator[Use]:
    if tree.files("go"):
        yield from printed_by(tree, "go", "run", ORACLES / "uses.go", tree.root)


def java(tree: Tree) -> Iterator[Use]:
    if tree.files("java"):
        yield from printed_by(tree, "java", ORACLES / "Uses.java", tree.root)


def printed_by(tree: Tree, *command: str | Path) -> Iterator[Use]:
    offline = {**os.environ, "GOPROXY": "off", "GOTOOLCHAIN": "local", "GO111MODULE": "off"}
    printed = subprocess.run(command, cwd=tree.root, env=offline, check=True, stdout=subprocess.PIPE, text=True).stdout
    for file, line, column, name, home, home_line in (row.split("\t") for row in printed.splitlines()):
        yield Use(Path(file), int(line), int(column), Definition(name, Path(home), int(home_line)))


def cpp(tree: Tree) -> Iterator[Use]:
    sources = tree.files("c", "cc", "cpp")
    if not sources:
        return
    from clang import cindex

    built_in = subprocess.run(["gcc", "-print-file-name=include"], stdout=subprocess.PIPE, text=True).stdout.strip()
    options = [f"-I{tree.root / folder}" for folder in ("", "include", "src")] + ["-isystem", built_in]
    options += os.environ.get("CPPFLAGS", "").split()
    definitions, uses = {}, {}
    for source in sources:
        top = cindex.Index.create().parse(str(source), options).cursor.get_children()
        own = (it for it in top if it.location.file and tree.root in Path(it.location.file.name).parents)
        for cursor in (cursor for each in own for cursor in each.walk_preorder()):
            try:
                is_use = cursor.kind.is_reference() or cursor.kind.name in ("DECL_REF_EXPR", "MEMBER_REF_EXPR")
            except ValueError:
                continue  # A kind that the bindings do not know.
            place = cursor.location
            if place.file and cursor.is_definition():
                definitions[cursor.get_usr()] = definition_at(cursor)
            # A namespace has no one definition.
            elif place.file and is_use and cursor.referenced and cursor.kind.name != "NAMESPACE_REF":
                # Several programs may each define a symbol, so the use's own comes first.
                near = cursor.referenced.get_definition()
                meant = definition_at(near) if near and near.location.file else cursor.referenced.get_usr()
                uses[Path(place.file.name), place.line, place.column] = meant
    for place, meant in uses.items():
        definition = meant if isinstance(meant, Definition) else meant and definitions.get(meant)
        if definition:
            yield Use(*place, definition)


def definition_at(cursor: Any) -> Definition:
    return Definition(cursor.spelling, Path(cursor.location.file.name), cursor.location.line)


def python(tree: Tree) -> Iterator[Use]:
    if not tree.files("py"):
        return
    import jedi

    project, tagged = jedi.Project(tree.root, added_sys_path=[str(tree.root / "src")]), {it.name for it in tree.kinds}
    scripts = [jedi.Script(path=path, project=project) for path in tree.files("py")]
    names = [
        name
        for it in scripts
        for name in it.get_names(all_scopes=True, definitions=False, references=True)
        if name.name in tagged
    ]
    for name in random.Random(1).sample(names, min(len(names), JEDI_SAMPLE)):
        found = name.goto(follow_imports=True)
        if len(found) == 1 and found[0].module_path and found[0].line:
            # Jedi leads from each use of a property to its setter, those that read it too.
            if found[0].get_line_code(before=1).split("\n")[0].endswith(".setter"):
                continue
            definition = Definition(found[0].name, found[0].module_path, found[0].line)
            yield Use(name.module_path, name.line, name.column + 1, definition)


def matching(tree: Tree, files: list[Path], pattern: str, kinds: str = "") -> Iterator[Use]:
    """The matches that are the name of just one tag in those files."""
    by_name, among = defaultdict(list), set(files)
    for definition, kind in tree.kinds.items():
        if definition.file in among and (not kinds or kind in kinds):
            by_name[definition.name].append(definition)
    for file in files:
        for number, line in enumerate(file.read_text(errors="replace").split("\n"), 1):
            for found in () if line.lstrip().startswith(("#", ";")) else re.finditer(pattern, line):
                if len(by_name[found[0]]) == 1:
                    yield Use(file, number, found.start() + 1, by_name[found[0]][0])


def php(tree: Tree) -> Iterator[Use]:
    """The uses of imported classes, which are where their namespaces say."""
    classes = {}
    for definition in (it for it, kind in tree.kinds.items() if it.file.suffix == ".php" and kind in "cit"):
        namespace = re.search(r"^namespace ([\w\\]+)", definition.file.read_text(errors="replace"), re.M)
        classes[f"{namespace[1] if namespace else ''}\\{definition.name}"] = definition
    for file in tree.files("php"):
        text = file.read_text(errors="replace")
        imported = {classes[it].name: classes[it] for it in re.findall(r"^use ([\w\\]+);", text, re.M) if it in classes}
        for number, line in enumerate(text.split("\n"), 1):
            for found in () if re.match(r"use |\s*(/?\*|//)", line) else re.finditer(r"(?<![\w\\$>'\"])\w+", line):
                if found[0] in imported:
                    yield Use(file, number, found.start() + 1, imported[found[0]])


LANGUAGES: dict[str, Callable[[Tree], Iterator[Use]]] = {
    "Go, by go/types": go,
    "C and C++, by libclang": cpp,
    "Python, by Jedi": python,
    "Java, by javac": java,
    "Lisp, names with one tag": lambda tree: matching(tree, tree.files("lisp"), r"[^\s()'\"`,#:;@]+"),
    "Ruby, names with one tag": lambda tree: matching(tree, tree.files("rb"), r"(?<![@$\w])\w+(?!\w|\s*=[^=~>])[?!]?"),
    "Elixir, names with one tag": lambda tree: matching(tree, tree.files("ex", "exs"), r"\w+[?!]?"),
    "Perl's packages": lambda tree: matching(tree, tree.files("pm", "pl", "t"), r"\w+(::\w+)+", "p"),
    "PHP's imported classes": php,
}
