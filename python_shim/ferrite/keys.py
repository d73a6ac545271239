"""Whose key is it: Ferrite's bindings beside the editor's, the originals' and the keyboard's own characters."""

from __future__ import annotations

import functools
import os
from typing import Any, Collection, Iterator, NamedTuple

import sublime

from . import switches
from .features import Feature

_PLATFORM_TITLES = {"linux": "Linux", "osx": "OSX", "windows": "Windows"}
_SWITCHES = ("ferrite_keys", "ferrite_key", "setting.open_url.disable_default_key_bindings")
_CLICKS = {"button1": "click", "button2": "right click", "button3": "middle click"}


class Press(NamedTuple):
    modifiers: frozenset[str]
    key: str
    """A click is a key too: `button1`, or `button1*2` for a double one."""

    @classmethod
    def spelled(cls, text: str, platform: str) -> Press:
        aliases = {"control": "ctrl", "option": "alt", "command": "super"}
        aliases["primary"] = "super" if platform == "osx" else "ctrl"
        # The last character may itself be a plus.
        *modifiers, start = text[:-1].split("+")
        return cls(frozenset(aliases.get(it, it) for it in modifiers), start + text[-1:])

    def __str__(self) -> str:
        button, _, count = self.key.partition("*")
        name = ("double " if count == "2" else "") + _CLICKS[button] if button in _CLICKS else self.key
        return "+".join([*(it for it in ("ctrl", "super", "alt", "shift") if it in self.modifiers), name])

    def types_a_character(self, platform: str) -> bool:
        """On some layout. Windows reports AltGr as ctrl+alt, and so do remote desktops and virtual machines."""
        held = {"alt"} if platform == "osx" else {"ctrl", "alt"}
        return len(self.key) == 1 and self.modifiers - {"shift"} == held


class Binding(NamedTuple):
    presses: tuple[Press, ...]
    command: str
    args: dict[str, Any]
    context_keys: list[str]

    @property
    def is_everywhere(self) -> bool:
        return all(key in _SWITCHES for key in self.context_keys)


class Hidden(NamedTuple):
    ours: Binding
    editors: Binding


def is_ours(spelling: str, originals: Collection[Feature]) -> bool:
    """Answers the `ferrite_key` context."""
    return _is_ours(Press.spelled(spelling, sublime.platform()), originals)


def hidden_by(feature: Feature, originals: Collection[Feature]) -> list[Hidden]:
    """From the running build's own keymap. Keys that type, such as Tab, are left out: Ferrite only helps those."""
    found: dict[tuple[Press, ...], Hidden] = {}
    for ours in bindings_in(feature.resources):
        first = ours.presses[0]
        is_typing = first.modifiers <= {"shift"} and not first.key.lstrip("f").isdecimal()
        if is_typing or not _is_ours(first, originals):
            continue
        for editors in _unconditional("Packages/Default/"):
            # A chord's first key hides a plain binding of that key, and the other way round.
            if all(a == b for a, b in zip(ours.presses, editors.presses)) and ours.command != editors.command:
                found.setdefault(editors.presses, Hidden(ours, editors))
    return list(found.values())


def character_keys(features: Collection[Feature]) -> list[Press]:
    presses = {binding.presses[0] for feature in features for binding in bindings_in(feature.resources)}
    return sorted((it for it in presses if it.types_a_character(sublime.platform())), key=str)


def bindings_in(folder: str) -> Iterator[Binding]:
    """For this platform. A file that cannot be read has none, as for the editor."""
    platform = sublime.platform()
    stems = ("Default", f"Default ({_PLATFORM_TITLES[platform]})")
    for path in sublime.find_resources("Default*.sublime-*map"):
        if path.startswith(folder) and os.path.splitext(path.rpartition("/")[2])[0] in stems:
            try:
                entries: Any = sublime.decode_value(sublime.load_resource(path))
                yield from [_binding(entry, platform) for entry in entries]
            except (OSError, ValueError, KeyError, TypeError):
                continue


def _is_ours(press: Press, originals: Collection[Feature]) -> bool:
    if press.types_a_character(sublime.platform()) and switches.frees_character_keys():
        return False
    return not any(
        it.presses[0] == press for feature in originals for it in _unconditional(feature.originals_resources)
    )


@functools.lru_cache(maxsize=None)
def _unconditional(folder: str) -> list[Binding]:
    return [binding for binding in bindings_in(folder) if binding.presses and not binding.context_keys]


def _binding(entry: dict[str, Any], platform: str) -> Binding:
    if "keys" in entry:
        spellings = entry["keys"]
    else:
        count = f"*{entry['count']}" if entry.get("count", 1) > 1 else ""
        spellings = ["+".join([*entry.get("modifiers", []), entry["button"] + count])]
    return Binding(
        tuple(Press.spelled(it, platform) for it in spellings),
        entry.get("command") or entry["press_command"],
        entry.get("args") or entry.get("press_args") or {},
        [context["key"] for context in entry.get("context", [])],
    )
