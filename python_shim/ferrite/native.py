"""Loads the Rust core, after which `from . import _core` works."""

from __future__ import annotations

import importlib.util
import json
import os
import sys

import sublime

from . import package

_REINSTALL = (
    "Reinstall Ferrite (with Package Control, or by running `python3 x.py install` in its source folder), "
    "then restart Sublime Text."
)


class Unavailable(Exception):
    """The message says why, and what to do."""


def load() -> None:
    build = int(sublime.version())
    if build < package.OLDEST_BUILD:
        raise Unavailable(f"Ferrite needs Sublime Text build {package.OLDEST_BUILD} or later, and this is {build}.")
    try:
        with open(os.path.join(package.FOLDER, package.RELEASE_FILE), encoding="utf-8") as file:
            release = json.load(file)
        version, folder = release["version"], release["folder"]
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise Unavailable(f"Ferrite has not been built, or its files are damaged ({error}).\n\n{_REINSTALL}") from error

    path = os.path.join(package.FOLDER, package.binary_path(folder, sublime.platform(), sublime.arch(), build))
    spec = importlib.util.spec_from_file_location(f"{__package__}._core", path)
    if spec is None or spec.loader is None or not os.path.isfile(path):
        raise Unavailable(f"Ferrite's binary for this system and editor is missing: {path}\n\n{_REINSTALL}")
    try:
        core = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(core)
    except ImportError as error:
        raise Unavailable(f"Ferrite's binary could not be loaded: {error}\n\n{_REINSTALL}") from error
    found = getattr(core, "__version__", "unknown")
    if found != version:
        raise Unavailable(f"Ferrite is version {version}, but its binary is version {found}.\n\n{_REINSTALL}")
    sys.modules[spec.name] = core
