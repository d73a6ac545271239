"""Typed settings. Every read asks the editor, so changes apply at once."""

from __future__ import annotations

import copy
import functools
import json
import os
from typing import Any, Generic, Literal, TypeVar, Union, cast, get_args, get_origin

import sublime

from .. import package
from . import messages

T = TypeVar("T")
ViewOrWindow = Union[sublime.View, sublime.Window]

_WORDS = {bool: "true or false", int: "a whole number", float: "a number", str: "a string", type(None): "null"}


def defaults_name(name: str) -> str:
    """What a settings file's shipped defaults are called.

    The editor merges all files of one name, so under the file's own name they would reach an installed original.
    """
    stem, extension = os.path.splitext(name)
    return f"{stem} (Ferrite){extension}"


class SettingsFile:
    def __init__(self, resource: str, *, is_merged: bool = False) -> None:
        """`resource` is the folder of the shipped defaults inside the package, and the file's name.

        With `is_merged` the defaults have that very name, as those of a syntax must.
        """
        self.name = resource.rpartition("/")[2]
        self._path = os.path.join(package.FOLDER, resource if is_merged else defaults_name(resource))

    def load(self) -> sublime.Settings:
        """What the user has set. `Setting` and `with_defaults` add the defaults."""
        return sublime.load_settings(self.name)

    def save(self, key: str, value: Any) -> None:
        self.load().set(key, value)
        sublime.save_settings(self.name)

    def shipped(self, key: str) -> object:
        return copy.deepcopy(self._defaults.get(key))

    def with_defaults(self) -> dict[str, Any]:
        return {**copy.deepcopy(self._defaults), **self.load().to_dict()}

    def shipped_text(self) -> str:
        # From the disk: a package that is being disabled, as for an upgrade, may still run without its resources.
        with open(self._path, encoding="utf-8") as file:
            return file.read()

    @functools.cached_property
    def _defaults(self) -> dict[str, Any]:
        defaults = sublime.decode_value(self.shipped_text())
        return defaults if isinstance(defaults, dict) else {}


class Setting(Generic[T]):
    """One key of a file, declared with its type: `Setting[List[str]](file, "key")`.

    A value of another type gets one message, and counts as the default: `default` if given, else the shipped one.
    """

    def __init__(self, file: SettingsFile, key: str, *overrides: str, default: T | None = None) -> None:
        """`overrides` are the view or project settings that take its place, strongest first."""
        self._file, self.key, self._overrides, self._default = file, key, overrides, default

    def get(self, place: ViewOrWindow | None = None) -> T:
        """Without a place, only the user's own file counts, and nothing that a project says."""
        value = self.overridden(place) if place is not None else None
        if value is None:
            value = self._checked(self._file.load().get(self.key), self.key, self._file.name)
        if value is None:
            value = cast(T, self._file.shipped(self.key)) if self._default is None else self._default
        return value

    def get_within(self, overrides: dict[str, Any], where: str) -> T:
        """`overrides` is an object whose keys take the place of the file's, and `where` says where it stands."""
        value = self._checked(overrides.get(self.key), self.key, where)
        return self.get() if value is None else value

    def overridden(self, place: ViewOrWindow) -> T | None:
        for key in self._overrides:
            value = self._checked(view_setting(place, key), key, "the project's or the view's settings")
            if value is not None:
                return value
        return None

    def _checked(self, value: object, key: str, where: str) -> T | None:
        (shape,) = get_args(self.__dict__["__orig_class__"])
        return cast("T | None", checked(value, shape, key, where))


def checked(value: object, shape: object, key: str, where: str) -> object:
    """The value if it has the shape, a type such as `List[str]` or a range. Otherwise None, and one message."""
    if value is None or _fits(value, shape):
        return value
    found = json.dumps(value, ensure_ascii=False)[:200]
    messages.warn_once(f'"{key}" in {where} should be {_describe(shape)}, not {found}. The default is used.')
    return None


def view_setting(place: ViewOrWindow, key: str) -> object:
    """A view's setting. For a window it is the active view's, or with none open, the project's or the user's."""
    view = place if isinstance(place, sublime.View) else place.active_view()
    if view is not None:
        return view.settings().get(key)
    data = place.project_data() if isinstance(place, sublime.Window) else None
    project = data.get("settings") if isinstance(data, dict) else None
    if isinstance(project, dict) and key in project:
        return project[key]
    return sublime.load_settings("Preferences.sublime-settings").get(key)


def _fits(value: object, shape: Any) -> bool:
    origin, parts = get_origin(shape), get_args(shape)
    if origin is Union:
        return any(_fits(value, part) for part in parts)
    if origin is Literal:
        return value in parts
    if origin is list:
        return isinstance(value, list) and all(_fits(item, parts[0]) for item in value)
    if origin is tuple:
        return isinstance(value, list) and len(value) == len(parts) and all(map(_fits, value, parts))
    if origin is dict:
        return isinstance(value, dict) and all(_fits(item, parts[1]) for item in value.values())
    if isinstance(shape, range):
        return type(value) is int and value in shape
    return shape is Any or type(value) is shape or (shape is float and type(value) is int)


def _describe(shape: Any) -> str:
    if get_origin(shape) is Literal:
        return " or ".join(map(json.dumps, get_args(shape)))
    origin, parts = get_origin(shape), [_describe(part) for part in get_args(shape)]
    if origin is Union:
        return " or ".join(parts)
    if origin is list:
        return f"a list like [{parts[0]}, …]"
    if origin is tuple:
        return f"[{', '.join(parts)}]"
    if origin is dict:
        return f"an object like {{name: {parts[1]}, …}}"
    if isinstance(shape, range):
        return f"a whole number from {shape[0]} to {shape[-1]}"
    return _WORDS.get(shape, "anything")
