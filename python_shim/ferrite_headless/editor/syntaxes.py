"""Syntaxes, and the scopes that they give text. syntect does the parsing."""

from __future__ import annotations

import bisect
import functools
import os
import re
from typing import NamedTuple

# The wheel has one extension module, so the scope engine lives in it.
from ferrite import _core as engine

from .packages import Packages

PLAIN_TEXT = "Packages/Text/Plain text.tmLanguage"
_STOCK_PATHS = {
    "Plain Text": PLAIN_TEXT,
    "C": "Packages/C++/C.sublime-syntax",
    "Bourne Again Shell (bash)": "Packages/ShellScript/Bash.sublime-syntax",
}
# What syntect 5.3 lacks. It would ignore these keys and give wrong scopes.
_UNSUPPORTED = re.compile(
    r"^extends:|^version: *2|^[ -]*(?:branch_point|meta_prepend|meta_append|apply_prototype):", re.M
)
_HEADER_END = re.compile(r"^(?:contexts|variables):", re.M)

score = functools.lru_cache(maxsize=4096)(engine.score_selector)


class Definition(NamedTuple):
    path: str
    name: str
    scope: str
    extensions: list[str]
    first_line: str | None
    hidden: bool

    @classmethod
    def of(cls, path: str, header: engine.SyntaxHeader) -> Definition:
        name = header.name or _stem(path)
        return cls(path, name, header.scope, header.extensions, header.first_line, header.is_hidden)

    @property
    def settings_name(self) -> str:
        return settings_name(self.path)


@functools.lru_cache(maxsize=None)
def settings_name(syntax_path: str) -> str:
    return f"{_stem(syntax_path)}.sublime-settings"


def _stem(path: str) -> str:
    return os.path.splitext(path.rpartition("/")[2])[0]


class Syntaxes:
    def __init__(self, packages: Packages) -> None:
        self._packages = packages
        self._sets: dict[str, engine.SyntaxSet] = {}
        self._foreign: dict[tuple[str, str], bool] = {}

    @functools.cached_property
    def all(self) -> list[Definition]:
        found = [
            Definition.of(_STOCK_PATHS.get(header.name, f"Packages/{header.name}/{header.name}.sublime-syntax"), header)
            for header in engine.stock_syntaxes()
        ]
        for path in self._packages.find("*.sublime-syntax"):
            try:
                header = engine.syntax_header(_HEADER_END.split(self._packages.text(path))[0])
            except ValueError as error:
                print(f"error parsing lexer: {path}: {error}")
            else:
                found.append(Definition.of(path, header))
        return found

    @functools.cached_property
    def _by_path(self) -> dict[str, Definition]:
        return {it.path: it for it in reversed(self.all)}

    @functools.cached_property
    def _by_extension(self) -> dict[str, int]:
        """The last syntax's place in `all`."""
        return {extension.lower(): order for order, it in enumerate(self.all) for extension in it.extensions}

    @functools.cached_property
    def by_settings_name(self) -> dict[str, int]:
        """The last syntax's place in `all`."""
        return {it.settings_name: order for order, it in enumerate(self.all)}

    def at(self, path: str) -> Definition | None:
        """The editor also takes a `scope:` name, and the name that a syntax had as a `.tmLanguage`."""
        if path.startswith("scope:"):
            return next((it for it in reversed(self.all) if it.scope == path[len("scope:") :]), None)
        return self._by_path.get(path.replace(".tmLanguage", ".sublime-syntax")) or self._by_path.get(path)

    def for_file(self, path: str, first_line: str, extra_extensions: dict[str, list[str]]) -> Definition | None:
        """The longest matching extension wins, then the last package. `extra_extensions` is by settings file."""
        name = os.path.basename(path).lower()
        endings = [name, *(name[at + 1 :] for at, letter in enumerate(name) if letter == ".")]
        matches = [(False, len(it), self._by_extension[it]) for it in endings if it in self._by_extension]
        for file, extensions in extra_extensions.items():
            matches += [(True, len(it), self.by_settings_name[file]) for it in extensions if it.lower() in endings]
        if matches:
            return self.all[max(matches)[2]]
        return next((it for it in reversed(self.all) if it.first_line and _search(it.first_line, first_line)), None)

    def tokens(self, syntax: Definition, text: str) -> engine.SyntaxTokens:
        key = syntax.path if syntax.path in self._packages.resources else ""
        if key not in self._sets:
            self._sets[key] = engine.SyntaxSet(self._sources(syntax) if key else [])
        return self._sets[key].tokens(syntax.scope, text)

    def is_foreign(self, syntax: Definition, scope: str) -> bool:
        """Whether a scope is that of a package's syntax alone, which this one does not mention."""
        key = (syntax.path, scope)
        if key not in self._foreign:
            owners = [it.path in self._packages.resources for it in self.all if f"{it.scope}.".startswith(f"{scope}.")]
            sources = self._sources(syntax) if owners and syntax.path in self._packages.resources else []
            self._foreign[key] = bool(owners) and all(owners) and not any(scope in it for it in sources)
        return self._foreign[key]

    def _sources(self, syntax: Definition) -> list[str]:
        """Its own text, and that of the other packages' syntaxes that it refers to."""
        needed, sources = [syntax], []
        for current in needed:
            source = self._packages.text(current.path)
            unsupported = _UNSUPPORTED.search(source)
            if unsupported:
                raise NotImplementedError(
                    f"the headless editor cannot run `{unsupported[0].strip()}` in {current.path}"
                )
            sources.append(source)
            needed += [
                other
                for other in self.all
                if other.path in self._packages.resources and other not in needed and f"scope:{other.scope}" in source
            ]
        return sources


class Scopes:
    """The tokens of one text, worked out only as far as they are asked for."""

    def __init__(self, syntaxes: Syntaxes, syntax: Definition, text: str) -> None:
        self.syntax, self.text = syntax, text
        self._syntaxes = syntaxes
        self._ends: list[int] = []
        self._names: list[str] = []

    def rules_out(self, selector: str) -> bool:
        """Without parsing, for a selector that is only the base scope of some other language."""
        return selector != self.syntax.scope and self._syntaxes.is_foreign(self.syntax, selector)

    def at(self, point: int) -> str:
        self._reach(point)
        if point >= len(self.text) and (not self.text or self.text.endswith("\n")):
            return f"{self.syntax.scope} "
        return self._names[min(bisect.bisect_right(self._ends, point), len(self._names) - 1)]

    def tokens(self) -> list[tuple[int, int, str]]:
        self._reach(len(self.text))
        return list(zip([0, *self._ends], self._ends, self._names))

    def _reach(self, point: int) -> None:
        parsed = self._ends[-1] if self._ends else 0
        if parsed <= point and parsed < len(self.text):
            # Doubling keeps a walk through the text linear.
            end = self.text.find("\n", max(point, 2 * parsed)) + 1 or len(self.text)
            tokens = self._syntaxes.tokens(self.syntax, self.text[:end])
            self._ends, self._names = tokens.ends, tokens.scopes


def _search(pattern: str, text: str) -> bool:
    try:
        return re.search(pattern, text) is not None
    except re.error:
        return False
