"""CFML's parser beside tree-sitter-cfml (from PyPI, with tree-sitter), and its formatter, on a real tree."""

from __future__ import annotations

import importlib.util
import random
import re
from pathlib import Path
from typing import Any, Iterator

from ferrite import _core

from .cfml import FORMAT, query
from .index_agreement import compare
from .measure import Options
from .trees import sources

HALF_TYPED = [
    'x = "abc',
    "x = 'it",
    "foo(a, ",
    "if (a) {",
    "x = {a: [1, ",
    "service.",
    'y = "#a',
    "function ",
    "}",
    ")",
]
HALF_TYPED_TAGS = ['<cfset x = "abc', "<cfset foo(a", "<cfif a", "it's", '<cfargument name="', "<cf"]


def run(options: Options) -> None:
    paths = sources(options.corpus, (".cfc", ".cfm")) if options.corpus else []
    if not paths or not importlib.util.find_spec("tree_sitter_cfml"):
        print("skipped: it needs tree-sitter and tree-sitter-cfml, and a --corpus with CFML files")
        return
    texts = {path: path.read_text("utf-8-sig", "replace") for path in paths}
    trees = {path: trees_of(path, text) for path, text in texts.items()}
    sound = [path for path in paths if not any(tree.has_error for tree in trees[path])]
    print(f"tree-sitter read {len(sound):,} of {len(paths):,} files")
    ours = {(str(path), *item) for path in sound for item in outline(path, texts[path])}
    theirs = {(str(path), *item) for path in sound for tree in trees[path] for item in declarations(tree)}
    compare("functions with their arguments, and properties", ours, theirs)
    half_typed(texts)
    formatting(texts, set(sound))


def outline(path: Path, text: str) -> list[tuple[str, ...]]:
    return [
        ("property", it.name) if it.parameters is None else ("function", it.name, *it.parameters)
        for it in _core.cfml_outline(path.name, text)
    ]


def half_typed(texts: dict[Path, str]) -> None:
    chance, trials, losses = random.Random(1), 0, []
    for path, text in texts.items():
        is_tags, before = text.lstrip().startswith("<"), {it for it in outline(path, text) if it[0] == "function"}
        starts = r"(?im)^\s*<cffunction\b[^>]*>" if is_tags else r"(?m)^\s*(?:\w+ )*function \w+\(.*\)\s*\{$"
        ends = [found.end() for found in re.finditer(starts, text)]
        for line in (HALF_TYPED_TAGS if is_tags else HALF_TYPED) if len(ends) > 1 else []:
            at, trials = chance.choice(ends), trials + 1
            after = {it[1] for it in outline(path, f"{text[:at]}\n\t\t{line}{text[at:]}")}
            losses += [(path, line)] if any(it[1] not in after for it in before) else []
    print(f"a half-typed line lost a function in {len(losses)} of {trials:,} trials", *losses[:20], sep="\n  ")


def formatting(texts: dict[Path, str], sound: set[Path]) -> None:
    def formatted(path: Path, text: str) -> tuple[str, str]:
        change = query(path, text).format(FORMAT)
        return next((text[:begin] + new + text[end:] for begin, end, new in change.edits), text), change.note

    # Without its folder, a file has no .cfformat.json.
    for label, place in [("the defaults", lambda path: Path(path.name)), ("its own settings", lambda path: path)]:
        faults, changed = [], 0
        for path, text in texts.items():
            try:
                once, note = formatted(place(path), text)
                changed += once != text
                faults += [(path, note)] if note else []
                faults += [(path, "a second run changed it")] if formatted(place(path), once)[0] != once else []
                if path in sound and leaves(path, once) != leaves(path, text):
                    faults.append((path, "tree-sitter reads other tokens"))
            except _core.CoreError as error:
                faults.append((path, error))
        print(f"with {label}, {changed:,} files changed, and {len(faults)} had a fault", *faults[:20], sep="\n  ")


def trees_of(path: Path, text: str) -> list[Any]:
    import tree_sitter
    import tree_sitter_cfml as grammars

    def parse(grammar: Any, source: bytes) -> Any:
        return tree_sitter.Parser(tree_sitter.Language(grammar())).parse(source).root_node

    if path.suffix == ".cfc" and not re.search(r"(?im)^\s*<cf(component|interface)", text):
        return [parse(grammars.language_cfscript, text.encode())]
    tags = parse(grammars.language_cfml, text.encode())
    return [tags, *(parse(grammars.language_cfscript, it.text) for it in nodes(tags) if it.type == "cf_script_content")]


def nodes(root: Any) -> Iterator[Any]:
    stack = [root]
    while stack:
        node = stack.pop()
        yield node
        stack += reversed(node.children)


def leaves(path: Path, text: str) -> list[str]:
    """Without comments, quotes, blanks and commas, and with one sign after keys. A string is one leaf."""
    found, stack = [], trees_of(path, text)
    while stack:
        node = stack.pop()
        if node.children and node.type != "string":
            stack += node.children
        elif node.type != "cf_script_content" and "comment" not in node.type:
            found.append(re.sub(r"[\s'\",]", "", node.text.decode()).lower().replace(":", "="))
    return list(filter(None, found))


def declarations(tree: Any) -> Iterator[tuple[str, ...]]:
    def name_of(node: Any) -> str:
        pairs = (re.fullmatch(r"(?is)name\s*=\s*[\"']?(.*?)[\"']?", it.text.decode()) for it in node.named_children)
        words = [it.text.decode() for it in node.named_children if it.type == "identifier"]
        return next((it[1] for it in pairs if it), words[-1] if words else "")

    def is_tag(node: Any, name: bytes) -> bool:
        return node.type == "cf_selfclose_tag" and node.text.lower().startswith(name)

    for node in nodes(tree):
        if node.type == "function_declaration":
            parts = node.child_by_field_name("parameters").children[1:-1]
            items = b" ".join(
                it.children[0].text + b"," if it.type == "assignment_pattern" else it.text
                for it in parts
                if it.type not in ("parameter_attribute", "comment")
            )
            names = [item.split()[-1] for item in items.decode().split(",") if item.strip()]
            yield ("function", node.child_by_field_name("name").text.decode(), *names)
        elif node.type == "cf_function_tag":
            yield ("function", name_of(node), *(name_of(it) for it in nodes(node) if is_tag(it, b"<cfargument")))
        elif node.type == "property_declaration" or is_tag(node, b"<cfproperty"):
            yield ("property", name_of(node))
