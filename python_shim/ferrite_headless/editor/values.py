"""The editor's JSON, and its `$variable` syntax."""

from __future__ import annotations

import json
import re
from typing import Any, Callable, Mapping

_STRING = r'"(?:\\.|[^"\\])*"'
_COMMENT = re.compile(rf"({_STRING})|//[^\n]*|/\*.*?\*/", re.S)
_TRAILING_COMMA = re.compile(rf"({_STRING})|,(?=\s*[\]}}])")
_PLACEHOLDER = re.compile(r"\$(?:(\d+|\w+)|\{(\w+)(?:(\})|(:)|/((?:\\.|[^/\\])*)/((?:\\.|[^/\\])*)/(\w*)\}))", re.A)


def decode(text: str) -> Any:
    """JSON with comments and trailing commas."""
    text = _COMMENT.sub(lambda match: match[1] or "\n" * match[0].count("\n"), text.lstrip("\ufeff"))
    return json.loads(_TRAILING_COMMA.sub(lambda match: match[1] or "", text), strict=False)


def copy(value: object) -> Any:
    """What arrives on the other side of the API: a copy, and only of what JSON can hold."""
    if value is None or isinstance(value, (str, bool, float)):
        return value
    if isinstance(value, int):
        return int(value)
    if isinstance(value, (list, tuple)):
        return [copy(item) for item in value]
    if isinstance(value, dict) and all(isinstance(key, str) for key in value):
        return {key: copy(item) for key, item in value.items()}
    raise TypeError(f"Value required, not {type(value).__name__}")


def expand_variables(value: Any, variables: Mapping[str, str]) -> Any:
    if isinstance(value, str):
        return expand(value, variables)
    if isinstance(value, list):
        return [expand_variables(item, variables) for item in value]
    if isinstance(value, dict):
        return {key: expand_variables(item, variables) for key, item in value.items()}
    return value


def expand(source: str, variables: Mapping[str, str], on_field: Callable[[int, int, int], None] | None = None) -> str:
    """Fills in `$name`, `${name:default}` and `${name/pattern/format/flags}`.

    Numbered names are a snippet's fields: `on_field` gets each one's number, begin and end in the result.
    """
    known, out, at = dict(variables), "", 0
    unclosed: list[tuple[str, int]] = []

    def close(name: str, begin: int) -> None:
        if name.isdigit() and on_field:
            known.setdefault(name, out[begin:])
            on_field(int(name), begin, len(out))

    while at < len(source):
        match = _PLACEHOLDER.match(source, at)
        if match:
            name, at, begin = match[1] or match[2], match.end(), len(out)
            if match[4]:
                unclosed.append((name, begin))
            elif match[5] is not None:
                out += _substitute(known.get(name, ""), match[5], match[6], match[7])
            else:
                out += known.get(name, "")
                close(name, begin)
        elif source[at] == "}" and unclosed:
            (name, begin), at = unclosed.pop(), at + 1
            out = out[:begin] + known[name] if known.get(name) else out
            close(name, begin)
        else:
            is_escape = source[at] == "\\" and source[at + 1 : at + 2] in ("$", "\\", "}")
            out += source[at + is_escape]
            at += 1 + is_escape
    return out


def _substitute(text: str, pattern: str, template: str, flags: str) -> str:
    def replace(match: re.Match[str]) -> str:
        return re.sub(r"[$\\](\d)|\\(.)", lambda part: part[2] or match[int(part[1])] or "", template)

    return re.sub(pattern, replace, text, count=0 if "g" in flags else 1, flags=re.I if "i" in flags else 0)
