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
_FREES_CHARACTER_KEYS = Setting[bool](_FILE, "free_character_keys", default=False)
_IGNORED_PACKAGES = Setting[List[str]](_PREFERENCES, "ignored_packages", default=[])
_IN_PROCESS = Setting[List[str]](SettingsFile("Package Control.sublime-settings"), "in_process_packages", default=[])


def features_on(originals: list[Feature]) -> list[Feature]:
    disabled = _DISABLED_FEATURES.get()
    return [feature for feature in FEATURES if feature.name not in disabled and feature not in originals]


def reasons_off() -> dict[Feature, str]:
    disabled, originals = _DISABLED_FEATURES.get(), enabled_originals()
    reasons = {}
    for feature in FEATURES:
        if feature.name in disabled:
            reasons[feature] = f'"disabled_features" in {_FILE.name} lists it'
        elif feature in originals:
            advice = "remove or disable that to use Ferrite's version"
            reasons[feature] = f"the {feature.original} package is installed; {advice}"
    return reasons


def enabled_originals() -> list[Feature]:
    """It runs whenever a view gets the focus, so it reads each setting and folder once."""
    # Package Control ignores a package for the moment of its upgrade.
    ignored = set(_IGNORED_PACKAGES.get()) - set(_IN_PROCESS.get())
    archives, folders = _names_in(sublime.installed_packages_path()), _names_in(sublime.packages_path())

    def is_installed(name: str) -> bool:
        # A folder with no plugin is only what a removed package left: the user's overrides.
        inside = _names_in(os.path.join(sublime.packages_path(), name)) if name in folders else []
        return f"{name}.sublime-package" in archives or any(entry.endswith(".py") for entry in inside)

    return [feature for feature in FEATURES if feature.original not in ignored and is_installed(feature.original)]


def keys_are_on(name: str) -> bool:
    return name not in _DISABLED_KEYS.get()


def is_switched_off(name: str) -> bool:
    return name in _DISABLED_FEATURES.get()


def frees_character_keys() -> bool:
    return _FREES_CHARACTER_KEYS.get()


def switch(name: str, *, on: bool, keys: bool) -> None:
    """A feature, or only its keys."""
    setting = _DISABLED_KEYS if keys else _DISABLED_FEATURES
    others = {*setting.get()} - {name}
    _FILE.save(setting.key, [*sorted(others if on else {*others, name})])


def free_character_keys(*, free: bool) -> None:
    _FILE.save(_FREES_CHARACTER_KEYS.key, free)


def disable_original(feature: Feature) -> None:
    _PREFERENCES.save(_IGNORED_PACKAGES.key, [*_IGNORED_PACKAGES.get(), feature.original])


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
