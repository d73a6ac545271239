"""Decides which features are on, and whose keys."""

from __future__ import annotations

import os
from typing import Callable, List

import sublime

from .editor.settings import Setting, SettingsFile
from .features import FEATURES, Feature

_FILE = SettingsFile("Ferrite.sublime-settings", is_merged=True)
_PREFERENCES = SettingsFile("Preferences.sublime-settings")
_DISABLED_FEATURES = Setting[List[str]](_FILE, "disabled_features", default=[])
_DISABLED_KEYS = Setting[List[str]](_FILE, "disabled_keys", default=[])
_IGNORED_PACKAGES = Setting[List[str]](_PREFERENCES, "ignored_packages", default=[])


def features_on() -> list[Feature]:
    off = reasons_off()
    return [feature for feature in FEATURES if feature not in off]


def reasons_off() -> dict[Feature, str]:
    """It runs whenever a view gets the focus, so it reads each setting and folder once."""
    disabled, ignored = _DISABLED_FEATURES.get(), _IGNORED_PACKAGES.get()
    archives, folders = _names_in(sublime.installed_packages_path()), _names_in(sublime.packages_path())

    def is_installed(name: str) -> bool:
        # A folder with no plugin is only what a removed package left: the user's overrides.
        inside = _names_in(os.path.join(sublime.packages_path(), name)) if name in folders else []
        return f"{name}.sublime-package" in archives or any(entry.endswith(".py") for entry in inside)

    reasons = {}
    for feature in FEATURES:
        if feature.name in disabled:
            reasons[feature] = f'"disabled_features" in {_FILE.name} lists it'
        elif feature.original not in ignored and is_installed(feature.original):
            advice = "remove or disable that to use Ferrite's version"
            reasons[feature] = f"the {feature.original} package is installed; {advice}"
    return reasons


def keys_are_on(name: str) -> bool:
    return name not in _DISABLED_KEYS.get()


def is_switched_off(name: str) -> bool:
    return name in _DISABLED_FEATURES.get()


def toggle(name: str, *, keys: bool) -> None:
    """A feature, or only its keys."""
    setting = _DISABLED_KEYS if keys else _DISABLED_FEATURES
    _FILE.load().set(setting.key, [*sorted({*setting.get()} ^ {name})])
    sublime.save_settings(_FILE.name)


def watch(callback: Callable[[], None]) -> None:
    """Package Control passes each package through `ignored_packages`, so this sees installs and removals too."""
    for file in (_FILE, _PREFERENCES):
        file.load().add_on_change(__name__, callback)


def unwatch() -> None:
    for file in (_FILE, _PREFERENCES):
        file.load().clear_on_change(__name__)


def _names_in(folder: str) -> list[str]:
    try:
        return os.listdir(folder)
    except OSError:
        return []
