"""Decides which features are on, and whose keys."""

from __future__ import annotations

import os
from typing import Callable, List

import sublime

from .editor.settings import Setting, SettingsFile
from .features import FEATURES, Feature

_FILE = SettingsFile("Ferrite.sublime-settings")
_PREFERENCES = SettingsFile("Preferences.sublime-settings")
_DISABLED_FEATURES = Setting[List[str]](_FILE, "disabled_features", default=[])
_DISABLED_KEYS = Setting[List[str]](_FILE, "disabled_keys", default=[])
_IGNORED_PACKAGES = Setting[List[str]](_PREFERENCES, "ignored_packages", default=[])


def features_on() -> list[Feature]:
    return [feature for feature in FEATURES if why_off(feature) is None]


def why_off(feature: Feature) -> str | None:
    if feature.name in _DISABLED_FEATURES.get():
        return f'"disabled_features" in {_FILE.name} lists it'
    if feature.original not in _IGNORED_PACKAGES.get() and _is_installed(feature.original):
        return f"the {feature.original} package is installed; remove or disable that to use Ferrite's version"
    return None


def keys_are_on(name: str) -> bool:
    return name not in _DISABLED_KEYS.get()


def watch(callback: Callable[[], None]) -> None:
    """Package Control passes each package through `ignored_packages`, so this sees installs and removals too."""
    for file in (_FILE, _PREFERENCES):
        file.load().add_on_change(__name__, callback)


def unwatch() -> None:
    for file in (_FILE, _PREFERENCES):
        file.load().clear_on_change(__name__)


def _is_installed(name: str) -> bool:
    if os.path.isfile(os.path.join(sublime.installed_packages_path(), f"{name}.sublime-package")):
        return True
    # A folder with no plugin is only what a removed package left: the user's overrides.
    try:
        return any(entry.endswith(".py") for entry in os.listdir(os.path.join(sublime.packages_path(), name)))
    except OSError:
        return False
