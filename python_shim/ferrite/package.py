"""Where the installed package is, and what its parts are called."""

from __future__ import annotations

import os

NAME = __name__.partition(".")[0]
FOLDER = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
RELEASE_FILE = "release.json"
OLDEST_BUILD = 4171
# Earlier builds have no python3.dll, which an abi3 binary for Windows imports.
FIRST_WINDOWS_ABI3_BUILD = 4205


def binary_path(release: str, platform: str, arch: str, build: int) -> str:
    """The core's place in the package.

    Each release has a folder of its own: upgrades overwrite files in place, which crashes a process that has them
    loaded, or is refused on Windows.
    """
    name = "_core.abi3.so"
    if platform == "windows":
        name = "_core.pyd" if build >= FIRST_WINDOWS_ABI3_BUILD else "_core.cp38-win_amd64.pyd"
    return os.path.join("native", release, f"{platform}-{arch}", name)
