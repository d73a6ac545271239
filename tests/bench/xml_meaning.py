"""What an XML text means, by expat: all of it but comments and layout.

Blanks are layout only in an element that has child elements, if neither it nor an ancestor has text of its own or
`xml:space="preserve"`; and, as for `xmllint --noblanks`, around comments that are all an element holds. For XHTML and
SVG, the words that a browser shows count as well.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple
from xml.parsers import expat

BLANKS = " \t\r\n"
XHTML = "http://www.w3.org/1999/xhtml"
SVG = "http://www.w3.org/2000/svg"
XSLT = "http://www.w3.org/1999/XSL/Transform"
# What HTML's default style sheet puts on lines of their own, or hides. All else is part of a line.
BLOCKS = {
    "address",
    "article",
    "aside",
    "blockquote",
    "body",
    "br",
    "caption",
    "center",
    "col",
    "colgroup",
    "dd",
    "details",
    "dialog",
    "div",
    "dl",
    "dt",
    "fieldset",
    "figcaption",
    "figure",
    "footer",
    "form",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "head",
    "header",
    "hgroup",
    "hr",
    "html",
    "legend",
    "li",
    "link",
    "main",
    "menu",
    "meta",
    "nav",
    "ol",
    "optgroup",
    "option",
    "p",
    "pre",
    "script",
    "section",
    "style",
    "summary",
    "table",
    "tbody",
    "td",
    "tfoot",
    "th",
    "thead",
    "title",
    "tr",
    "ul",
}
# These are boxes, which part words whatever blanks are around them.
BOXES = {
    "audio",
    "button",
    "canvas",
    "embed",
    "iframe",
    "input",
    "meter",
    "object",
    "progress",
    "select",
    "textarea",
    "video",
}


@dataclass
class Element:
    namespace: str
    name: str
    attributes: dict[str, str]
    content: list[Element | str] = field(default_factory=list)
    has_comment: bool = False


class Meaning(NamedTuple):
    tree: object
    words: list[str]


def of(text: str) -> Meaning:
    """Raises `expat.ExpatError` if the text is not well-formed."""
    top = parse(text)
    is_stylesheet = any(isinstance(root, Element) and root.namespace == XSLT for root in top.content)
    return Meaning(without_layout(top, False), [] if is_stylesheet else shown(top).split())


def parse(text: str) -> Element:
    stack = [Element("", "", {})]
    scopes: list[dict[str, str]] = [{}]

    def start(tag: str, attributes: dict[str, str]) -> None:
        declared = {name[6:]: value for name, value in attributes.items() if name.partition(":")[0] == "xmlns"}
        scopes.append({**scopes[-1], **declared})
        prefix, _, name = tag.rpartition(":")
        element = Element(scopes[-1].get(prefix, prefix), name, attributes)
        stack[-1].content.append(element)
        stack.append(element)

    def end(_: str) -> None:
        stack.pop()
        scopes.pop()

    def add(data: str) -> None:
        content = stack[-1].content
        if content and isinstance(content[-1], str):
            content[-1] += data
        else:
            content.append(data)

    def comment(_: str) -> None:
        stack[-1].has_comment = True

    parser = expat.ParserCreate("utf-8")
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = add
    parser.CommentHandler = comment
    parser.StartCdataSectionHandler = lambda: add("\0")
    parser.SkippedEntityHandler = lambda name, _: add(f"&{name};")
    parser.ProcessingInstructionHandler = lambda name, data: stack[-1].content.append(Element("?", name, {"": data}))
    parser.Parse(text.encode(), True)
    return stack[0]


def without_layout(element: Element, is_exact: bool) -> object:
    is_exact = (
        is_exact
        or element.attributes.get("xml:space") == "preserve"
        or (element.namespace, element.name) in ((XSLT, "text"), (XHTML, "pre"))
        or any(isinstance(part, str) and part.strip(BLANKS) for part in element.content)
    )
    has_layout = not is_exact and (element.has_comment or any(isinstance(part, Element) for part in element.content))
    content = [
        part if isinstance(part, str) else without_layout(part, is_exact)
        for part in element.content
        if not (has_layout and isinstance(part, str))
    ]
    return element.namespace, element.name, list(element.attributes.items()), content


def shown(element: Element) -> str:
    inside = "".join(part if isinstance(part, str) else shown(part) for part in element.content)
    is_inline = (
        element.namespace == "?"
        or (element.namespace == XHTML and element.name not in BLOCKS | BOXES)
        or (element.namespace == SVG and element.name in ("tspan", "textPath"))
    )
    return inside if is_inline else f" {inside} "
