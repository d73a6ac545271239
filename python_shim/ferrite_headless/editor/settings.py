"""Layers of settings."""

from __future__ import annotations

import json
import os
from typing import Any, Callable, Iterable

from . import app

PREFERENCES = "Preferences.sublime-settings"


class Layers:
    """Its own values, over those of other layers. A key overrides whole; nothing is merged below it."""

    def __init__(self, below: Callable[[], Iterable[Layers]] = tuple, own: dict[str, Any] | None = None) -> None:
        self.own: dict[str, Any] = own or {}
        self.below = below
        """The weakest first."""
        self.watchers: list[tuple[str, Callable[[], object]]] = []

    def lookup(self, key: str) -> tuple[bool, Any]:
        if key in self.own:
            return True, self.own[key]
        for layer in reversed(list(self.below())):
            found = layer.lookup(key)
            if found[0]:
                return found
        return False, None

    def get(self, key: str, default: Any = None) -> Any:
        is_found, value = self.lookup(key)
        return value if is_found else default

    def merged(self) -> dict[str, Any]:
        return {**{key: value for layer in self.below() for key, value in layer.merged().items()}, **self.own}

    def set(self, key: str, value: Any) -> None:
        self.own[key] = value
        self.changed()

    def changed(self) -> None:
        for _, callback in list(self.watchers):
            app().guard(callback)
        for tab in list(app().tabs.values()):
            if self in tab.settings.below():
                tab.settings.changed()


class SettingsFile(Layers):
    """All the files of one name. Its own values are those of the user's."""

    def __init__(self, name: str) -> None:
        self._name, self._defaults = name, Layers()
        super().__init__(lambda: [self._defaults])
        self._user_values: dict[str, Any] = {}
        self.reread()

    def reread(self) -> bool:
        """Whether anything changed."""
        stem, extension = os.path.splitext(self._name)
        defaults: dict[str, Any] = {}
        user: dict[str, Any] = {}
        for path in app().packages.named(self._name, f"{stem} ({app().platform_title}){extension}"):
            is_users = path.startswith("Packages/User/")
            if not is_users or path.endswith(f"/{self._name}"):
                (user if is_users else defaults).update(app().read_value(path, dict))
        if (defaults, user) == (self._defaults.own, self._user_values):
            return False
        if user != self._user_values:
            self._user_values, self.own = user, dict(user)
        self._defaults.own = defaults
        return True

    def save(self) -> None:
        self._user_values = dict(self.own)
        with open(os.path.join(app().packages.unpacked, "User", self._name), "w", encoding="utf-8") as file:
            file.write(json.dumps(self.own, indent="\t", ensure_ascii=False) + "\n")
