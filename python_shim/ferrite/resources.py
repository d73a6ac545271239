"""Takes a feature's resources out of the editor's sight while its original is enabled.

The editor loads every package's syntaxes, palette entries, menus and snippets, with no way to make them conditional,
and Ferrite's would win over the original's or stand beside them. So those files get an ending that it does not read.
"""

from __future__ import annotations

import os
from typing import Collection

from . import package
from .editor import messages
from .features import FEATURES, Feature

_OFF = ".off"
# Saves a look at every file at each start.
_MARK = "withdrawn"
# Colour schemes stay: they harm nobody, and the user's settings may name them.
_KINDS = "build commands completions keymap menu mousemap settings snippet syntax"
_ENDINGS = (".tmPreferences", *(f".sublime-{kind}" for kind in _KINDS.split()))


def withdraw(features: Collection[Feature]) -> None:
    for feature in features:
        folder = os.path.join(package.FOLDER, feature.name)
        try:
            # All of them each time, since an upgrade brings them back.
            for path in _files_in(folder, _ENDINGS):
                open(os.path.join(folder, _MARK), "ab").close()
                os.replace(path, path + _OFF)
        except OSError as error:
            messages.warn_once(
                f"Some of Ferrite's syntaxes and palette entries may hide those of {feature.original}, "
                f"because they could not be put aside ({error})."
            )


def restore_all_but(features: Collection[Feature]) -> None:
    for feature in FEATURES:
        folder = os.path.join(package.FOLDER, feature.name)
        if feature in features or not os.path.exists(os.path.join(folder, _MARK)):
            continue
        try:
            _restore(folder)
        except OSError as error:
            messages.warn_once(f"The syntaxes, keys and menus of {feature.name} could not be brought back ({error}).")


def _restore(folder: str) -> None:
    for path in _files_in(folder, (_OFF,)):
        live = path[: -len(_OFF)]
        if os.path.exists(live):
            # A later release has been unpacked over this one.
            os.remove(path)
        else:
            os.rename(path, live)
    os.remove(os.path.join(folder, _MARK))


def _files_in(folder: str, endings: tuple[str, ...]) -> list[str]:
    """Without `pathlib`, whose import would add a tenth to the time that loading takes."""
    return [os.path.join(at, name) for at, _, names in os.walk(folder) for name in names if name.endswith(endings)]
