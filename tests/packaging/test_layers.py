"""A crate's modules import each other one way only.

Siblings are compared, each with all that is under it. What a parent defines itself is for all of its children to use.
"""

import re
from pathlib import Path

import pytest

from support.desk import lay_out

RUST = Path(__file__).parents[2] / "rust"
# These still have circles. Take a crate off the list once it has none.
TANGLED = {"dates", "files", "indent", "lexer", "overrides", "tasks"}

NOT_CODE = re.compile(r"""//[^\n]*|\br(#*)".*?"\1|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)'""", re.S)
UNIT_TESTS = re.compile(r"^#\[cfg\(test\)\]\nmod \w+ \{.*?^\}", re.S | re.M)
USE = re.compile(r"\buse\s+([^;]+);")
INLINE_PATH = re.compile(r"\b(?:crate|super)(?:::\w+)+")


def unfolded(tree):
    """`a::{b, c::d}` as `a::b` and `a::c::d`."""
    innermost = re.compile(r"([\w:]*)\{([^{}]*)\}")
    while "{" in tree:
        tree = innermost.sub(lambda group: ",".join(group[1] + leaf.strip() for leaf in group[2].split(",")), tree)
    return [path.strip() for path in tree.split(",") if not path.strip().endswith("::")]


class Crate:
    def __init__(self, source):
        self.paths = {}
        for file in source.rglob("*.rs"):
            parts = file.relative_to(source).with_suffix("").parts
            module = parts[:-1] if parts[-1] in ("lib", "mod") else parts
            code = UNIT_TESTS.sub("", NOT_CODE.sub("", file.read_text("utf-8")))
            used = [path for tree in USE.findall(code) for path in unfolded(tree)]
            self.paths[module] = used + INLINE_PATH.findall(USE.sub("", code))

    def home(self, module, path):
        """The module that defines what a path names, through re-exports. For another crate's item, where it is used."""
        for name in path.split(" as ")[0].split("::"):
            if name == "crate":
                module = ()
            elif name == "super":
                module = module[:-1]
            elif (*module, name) in self.paths:
                module = (*module, name)
            elif name != "self":
                brought = [it for it in self.paths[module] if re.split("::| as ", it)[-1] == name and it != path]
                return self.home(module, brought[0]) if brought else module
        return module

    def imports(self):
        """Pairs of siblings, of which the first uses the second."""
        pairs = set()
        for user, paths in self.paths.items():
            for used in (self.home(user, path) for path in paths):
                fork = next((depth for depth, (a, b) in enumerate(zip(user, used), 1) if a != b), None)
                if fork:
                    pairs.add(("::".join(user[:fork]), "::".join(used[:fork])))
        return pairs


def circles(source):
    """The imports that are left after dropping, again and again, those that nothing leads into or out of."""
    pairs = Crate(source).imports()
    while True:
        users, used = {pair[0] for pair in pairs}, {pair[1] for pair in pairs}
        kept = {(a, b) for a, b in pairs if a in used and b in users}
        if kept == pairs:
            return sorted(f"{a} -> {b}" for a, b in pairs)
        pairs = kept


@pytest.mark.parametrize("crate", sorted({it.parent.name for it in RUST.glob("*/src")} - TANGLED))
def test_no_modules_import_each_other(crate):
    assert circles(RUST / crate / "src") == []


@pytest.mark.parametrize(
    "back, expected",
    [
        ("use crate::{Error, a::{self, A}};", ["a -> b", "b -> a"]),
        ("use crate::A;", ["a -> b", "b -> a"]),
        ("fn f() { super::super::a::g() }", ["a -> b", "b -> a"]),
        ("use super::other::O;", ["b::inner -> b::other", "b::other -> b::inner"]),
        ('// use crate::A;\nuse crate::Error; const T: &str = "crate::a";', []),
    ],
)
def test_a_circle_is_found_however_it_is_written(tmp_path, back, expected):
    files = {"lib.rs": "pub use a::A; pub struct Error;", "a.rs": "use crate::b::B;", "b/mod.rs": "pub struct B;"}
    lay_out(tmp_path, {**files, "b/inner.rs": back, "b/other.rs": "use super::inner::I;"})
    assert circles(tmp_path) == expected
