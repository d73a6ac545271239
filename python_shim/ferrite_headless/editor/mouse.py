"""Clicks: those that the mousemaps bind, and those on links."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any, Iterator

from . import ScriptError, app, commands, keymap, minihtml
from .page import Page
from .tab import Markup

if TYPE_CHECKING:
    from .frame import Frame
    from .tab import Tab


def press(frame: Frame, tab: Tab, chord: str, count: int, point: int) -> None:
    """`chord` is such as `ctrl+shift+button1`. A binding's contexts are judged where the pointer is."""
    selection = tab.buffer.selection
    tab.buffer.select([(point, point)])
    try:
        live = live_bindings(frame, chord, count)
    finally:
        tab.buffer.select(selection)
    if not live:
        raise ScriptError(f"no binding for {chord} applies here")
    for name, args in (("press_command", "press_args"), ("command", "args")):
        if name in live[-1]:
            commands.run_anywhere(frame, live[-1][name], {**live[-1].get(args, {}), "event": tab.event_at(point)})


def live_bindings(frame: Frame, chord: str, count: int) -> list[dict[str, Any]]:
    *modifiers, button = chord.split("+")
    paths = app().packages.named("Default.sublime-mousemap", "Default (Linux).sublime-mousemap")
    return [
        binding
        for path in paths
        for binding in app().read_value(path, list)
        if (binding["button"], binding.get("count", 1)) == (button, count)
        and set(binding.get("modifiers", [])) == set(modifiers)
        and keymap.is_live(frame, binding)
    ]


def markup_in_sight(frame: Frame) -> Iterator[Markup]:
    """The pop-up first, then the phantoms in the order of the text, then the annotations; or else the page."""
    sheet = frame.active_sheet
    if isinstance(sheet, Page):
        yield Markup(sheet.html, None)
    elif sheet:
        if sheet.popup:
            yield Markup(sheet.popup.content, sheet.popup.on_navigate)
        yield from sheet.phantoms_in_order()
        yield from (markup for markups in sheet.annotations.values() for markup in markups)


def click_link(frame: Frame, text: str, nth: int) -> None:
    """Of the links that read `text`, or else of those whose text or address contains it, counted from 0."""
    found = [(link, markup) for markup in markup_in_sight(frame) for link in minihtml.links(markup.html)]
    named = [it for it in found if it[0].text.strip() == text] or [it for it in found if any(text in s for s in it[0])]
    if nth >= len(named):
        raise ScriptError(f"there is no link {text!r} here")
    (_, href), (_, on_navigate) = named[nth]
    if href.startswith("subl:"):
        name, _, args = href[len("subl:") :].partition(" ")
        if not commands.run_anywhere(frame, name, json.loads(args) if args else None):
            raise ScriptError(f"the link {text!r} names {name}, which is not a command")
    elif on_navigate:
        on_navigate(href)
    elif href.startswith(("http:", "https:")):
        app().launcher.record(href)
    else:
        raise ScriptError(f"nothing answers the link {text!r}")
