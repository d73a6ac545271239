"""Modules that are imported when they are first used. Importing is most of what loading costs."""

from __future__ import annotations

import importlib
import sys
from typing import Any, Callable

import sublime_plugin


class Module:
    """Stands for a module. Import the real one under `TYPE_CHECKING`."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, attribute: str) -> object:
        return getattr(importlib.import_module(self._name), attribute)


def modules(package: str, names: str) -> list[Module]:
    """The names are parted by spaces."""
    return [Module(f"{package}.{name}") for name in names.split()]


def is_imported(module: object) -> bool:
    """One that is not has nothing to forget or to stop."""
    return not isinstance(module, Module) or module._name in sys.modules


def commands(module: str, *, application: str = "", text: str = "", window: str = "") -> list[type]:
    """Each kind is a list of command names, parted by spaces. Their classes must not define `__init__`."""
    kinds = {
        sublime_plugin.ApplicationCommand: application,
        sublime_plugin.TextCommand: text,
        sublime_plugin.WindowCommand: window,
    }
    return [
        type(class_name(name), (kind,), {**_FORWARDS, "__module__": module})
        for kind, names in kinds.items()
        for name in names.split()
    ]


def class_name(command: str) -> str:
    return f"{command.title().replace('_', '')}Command"


def _forward(method: str) -> Callable[..., object]:
    def become_real_and_call(self: Any, /, *args: object, **named: object) -> object:
        # The editor keeps this object, so the object itself changes class.
        self.__class__ = getattr(importlib.import_module(type(self).__module__), type(self).__name__)
        return getattr(self, method)(*args, **named)

    return become_real_and_call


_METHODS = "description input input_description is_checked is_enabled is_visible run want_event"
_FORWARDS = {method: _forward(method) for method in _METHODS.split()}
