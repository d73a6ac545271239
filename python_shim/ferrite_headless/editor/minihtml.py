"""Reads markup as the editor's minihtml does: its links, and whatever in it the editor would not show as meant."""

from __future__ import annotations

import functools
import re
from html.parser import HTMLParser
from typing import Iterator, NamedTuple

_INLINE_TAGS = frozenset(["a", "b", "code", "em", "i", "strong", "tt", "u"])
_OTHER_TAGS = "big body br div h1 h2 h3 h4 h5 h6 head html img li ol p small span style ul var"
_TAGS = _INLINE_TAGS | frozenset(_OTHER_TAGS.split())
_UNCLOSED_TAGS = ("br", "img")
_ATTRIBUTES = ("class", "href", "id", "style", "title")
_IMAGE_ATTRIBUTES = ("height", "src", "width")

_SIDE = "(?:-top|-right|-bottom|-left)?"
_PROPERTY = re.compile(
    rf"--[\w-]+|(?:margin|padding){_SIDE}|border{_SIDE}(?:-style|-width|-color)?"
    r"|border(?:-(?:top|bottom)-(?:left|right))?-radius"
    r"|top|right|bottom|left|color|background-color|font-family|font-size|line-height"
)
_KEYWORDS = {
    "display": ("none", "inline", "block", "list-item", "inline-block"),
    "font-style": ("normal", "italic"),
    "font-weight": ("normal", "bold"),
    "list-style-type": ("circle", "square", "disc"),
    "position": ("static", "relative"),
    "text-align": ("left", "right", "center"),
    "text-decoration": ("none", "underline"),
    "white-space": ("normal", "nowrap", "pre", "pre-wrap"),
}
_UNITS = ("", "em", "pt", "px", "rem")
_BARE_AMPERSAND = re.compile(r"&(?!\w+;|#\d+;|#[xX][\da-fA-F]+;)")
_BARE_BRACKET = re.compile(r"<(?![a-zA-Z/!])")


class Link(NamedTuple):
    text: str
    href: str


def links(html: str) -> list[Link]:
    return _read(html, _TAGS).links


def problems(html: str, *, is_inline: bool = False) -> list[str]:
    """The details of a quick panel's row or of a completion are inline, and may have only a few tags."""
    if "<" not in html and "&" not in html:
        return []
    return _read(html, _INLINE_TAGS if is_inline else _TAGS).problems


@functools.lru_cache(maxsize=256)
def _read(html: str, tags: frozenset[str]) -> _Reader:
    reader = _Reader(tags)
    reader.feed(html)
    reader.close()
    reader.problems += [f"<{tag}> is never closed" for tag in reader.open_tags]
    for pattern in (_BARE_AMPERSAND, _BARE_BRACKET):
        reader.problems += [f"{mark} is not escaped" for mark in pattern.findall(html)[:1]]
    return reader


class _Reader(HTMLParser):
    def __init__(self, tags: frozenset[str]) -> None:
        super().__init__()
        self.links: list[Link] = []
        self.problems: list[str] = []
        self.open_tags: list[str] = []
        self._tags = tags

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = {name: value or "" for name, value in attrs}
        known = _ATTRIBUTES + (_IMAGE_ATTRIBUTES if tag == "img" else ())
        if tag not in self._tags:
            self.problems.append(f"<{tag}> is not supported here")
        self.problems += [f"<{tag}> has no attribute {name}" for name in values if name not in known]
        self.problems += _style_problems(values.get("style", ""))
        if tag == "img" and not values.get("src", "").startswith(("file:", "res:", "data:")):
            self.problems.append(f"an image cannot come from {values.get('src')}")
        if tag == "a":
            self.links.append(Link("", values.get("href", "")))
        if tag not in _UNCLOSED_TAGS:
            self.open_tags.append(tag)

    def handle_endtag(self, tag: str) -> None:
        if self.open_tags[-1:] == [tag]:
            self.open_tags.pop()
        elif tag not in _UNCLOSED_TAGS:
            self.problems.append(f"</{tag}> closes nothing")

    def handle_data(self, data: str) -> None:
        if "a" in self.open_tags:
            self.links[-1] = self.links[-1]._replace(text=self.links[-1].text + data)
        if self.open_tags[-1:] == ["style"]:
            sheet = re.sub(r"/\*.*?\*/", "", data, flags=re.S)
            for selector, declarations in re.findall(r"([^{}]*)\{([^{}]*)\}", sheet):
                if re.search(r"[^\w\s.#,-]", selector):
                    self.problems.append(f"the selector {selector.strip()} is not supported")
                self.problems += _style_problems(declarations)


def _style_problems(declarations: str) -> Iterator[str]:
    for declaration in filter(str.strip, declarations.split(";")):
        name, _, value = (part.strip() for part in declaration.partition(":"))
        # Percentages belong to colour functions, and a colour's digits are no length.
        lengths = re.sub(r"\(.*\)|#\w+", "", value)
        if name in _KEYWORDS:
            is_supported = value in _KEYWORDS[name]
        else:
            units = [] if name == "font-family" else re.findall(r"\d([a-z%]*)", lengths)
            is_supported = bool(_PROPERTY.fullmatch(name)) and all(unit in _UNITS for unit in units)
        if not is_supported:
            yield f"the style {name}: {value} is not supported"
