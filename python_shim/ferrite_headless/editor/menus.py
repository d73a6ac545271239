"""Menus: merged from all packages, with the arguments that the editor fills in for what was clicked."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, Callable, Dict, Iterator, NamedTuple

from . import ScriptError, app, commands
from .document import Call

if TYPE_CHECKING:
    from .frame import Frame, Sheet
    from .tab import Tab

_Fill = Callable[[Dict[str, Any]], Dict[str, Any]]
_SEPARATOR = " > "


class Entry(NamedTuple):
    caption: str
    """After those of the menus that hold it."""
    call: Call
    is_enabled: bool


def main(frame: Frame) -> list[Entry]:
    return _visible(frame, ["Main.sublime-menu"], dict)


def of_text(frame: Frame, tab: Tab, point: int) -> list[Entry]:
    """The caret stays where it is, so only a command that wants the event learns of the point."""
    name = tab.settings.get("context_menu") or "Context.sublime-menu"
    return _visible(frame, [name], lambda args: {**args, "event": tab.event_at(point)})


def of_tab(frame: Frame, sheet: Sheet) -> list[Entry]:
    """The tab does not become active, and only an entry that has `group` and `index` is told which it is."""
    place = {"group": sheet.group, "index": frame.sheets_in(sheet.group).index(sheet)}
    return _visible(frame, ["Tab Context.sublime-menu"], _filling(place))


def of_side_bar(frame: Frame, paths: list[str]) -> list[Entry]:
    missing = [path for path in paths if not os.path.lexists(path)]
    if missing:
        raise ScriptError(f"the side bar has no {missing[0]}")
    folders = list(filter(os.path.isdir, paths))
    chosen = {"paths": paths, "dirs": folders, "files": [path for path in paths if path not in folders]}
    names = ["Side Bar.sublime-menu"]
    if all(path in frame.folders() for path in paths):
        names.append("Side Bar Mount Point.sublime-menu")
    return _visible(frame, names, _filling(chosen))


def choose(frame: Frame, entries: list[Entry], caption: str) -> None:
    """The menus above the entry may be left out of `caption`."""
    named = [it for it in entries if it.caption == caption or it.caption.endswith(_SEPARATOR + caption)]
    if not named:
        raise ScriptError(f"the menu does not offer {caption!r} here")
    if not named[0].is_enabled:
        raise ScriptError(f"the menu entry {caption!r} is disabled here")
    commands.run_anywhere(frame, *named[0].call)


def _filling(values: dict[str, Any]) -> _Fill:
    return lambda args: {key: values.get(key, value) for key, value in args.items()}


def _visible(frame: Frame, names: list[str], fill: _Fill) -> list[Entry]:
    merged: list[dict[str, Any]] = []
    for path in app().packages.named(*names):
        _merge(merged, app().read_value(path, list))
    return list(_entries(frame, merged, fill, ""))


def _merge(into: list[dict[str, Any]], items: list[dict[str, Any]]) -> None:
    """A submenu joins an earlier one of its id."""
    for item in items:
        if "children" not in item:
            into.append(item)
            continue
        submenu = next((it for it in into if "children" in it and "id" in it and it["id"] == item.get("id")), None)
        if submenu is None:
            submenu = {**item, "children": []}
            into.append(submenu)
        if "caption" in item:
            submenu.setdefault("caption", item["caption"])
        _merge(submenu["children"], item["children"])


def _entries(frame: Frame, items: list[dict[str, Any]], fill: _Fill, above: str) -> Iterator[Entry]:
    for item in filter(_is_for_this_platform, items):
        if "children" in item:
            yield from _entries(frame, item["children"], fill, above + item.get("caption", "") + _SEPARATOR)
        elif "command" in item:
            call = Call(item["command"], fill(item.get("args", {})) or None)
            offer = commands.offer(frame, *call)
            if offer.is_visible:
                yield Entry(above + (item.get("caption") or commands.describe(frame, *call)), call, offer.is_enabled)


def _is_for_this_platform(item: dict[str, Any]) -> bool:
    wanted = str(item.get("platform", app().platform_title))
    return (wanted.lstrip("!") == app().platform_title) != wanted.startswith("!")
