"""Takes a feature's resources out of the editor's sight while its original is enabled.

The editor loads every package's syntaxes, palette entries, menus and snippets, with no way to make them conditional,
and Ferrite's would win over the original's or stand beside them. So those files get an ending that it does not read.
"""

from __future__ import annotations

import os
from pathlib import Path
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
        folder = Path(package.FOLDER, feature.name)
        try:
            # All of them each time, since an upgrade brings them back.
            for path in [path for path in folder.rglob("*") if path.name.endswith(_ENDINGS)]:
                (folder / _MARK).touch()
                path.replace(path.with_name(path.name + _OFF))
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
            _restore(Path(folder))
        except OSError as error:
            messages.warn_once(f"The syntaxes, keys and menus of {feature.name} could not be brought back ({error}).")


def _restore(folder: Path) -> None:
    for path in list(folder.rglob(f"*{_OFF}")):
        live = path.with_suffix("")
        if live.exists():
            # A later release has been unpacked over this one.
            path.unlink()
        else:
            path.rename(live)
    (folder / _MARK).unlink()
