"""Puts the package together from its three parts: resources, the Python layer and the core."""

from __future__ import annotations

import functools
import importlib.util
import json
import os
import shutil
import zlib
from pathlib import Path
from typing import Iterable, Mapping, NamedTuple

import ferrite
from ferrite import _core, package

from ..editor.application import ARCH, PLATFORM

NAME = "Ferrite"
# Where a published wheel for Windows has the binary for builds up to 4200. Beside the module, 3.8 would import it.
OLDER_WINDOWS_BINARY = "ferrite_headless/_core.cp38-win_amd64.pyd"
_BYTECODE_ENDING = os.path.basename(importlib.util.cache_from_source("any.py"))[len("any") :]
_SHIM = os.path.dirname(os.path.abspath(ferrite.__file__))


class Binaries(NamedTuple):
    platform: str
    """As Package Control names it: `linux-x64`."""
    files: Mapping[int, Path]
    """Each by a build of the editor that loads it."""


def own_binaries(platform: str = f"{PLATFORM}-{ARCH}", module: Path = Path(_core.__file__)) -> Binaries:
    """The module that this program runs on, and what its wheel brought besides."""
    files = {package.FIRST_WINDOWS_ABI3_BUILD: module}
    older = module.parent.parent / OLDER_WINDOWS_BINARY
    if platform.startswith("windows") and older.is_file():
        files[package.OLDEST_BUILD] = older
    return Binaries(platform, files)


def assemble(
    target: str,
    *,
    with_bytecode: bool = False,
    is_temporary: bool = False,
    cfdocs: str | None = None,
    binaries: Binaries | None = None,
) -> None:
    """Writes the package to a folder that does not exist yet. Bytecode only makes a headless start quicker.

    A temporary package links to the binary: a copy that has been loaded takes its room until the process ends.
    """
    binaries = binaries or own_binaries()
    skipped = functools.partial(_skipped, with_bytecode)
    shutil.copytree(_resources(), target, ignore=skipped)
    shutil.copytree(_SHIM, os.path.join(target, "ferrite"), ignore=skipped)
    if cfdocs:
        _bundle_cfdocs(cfdocs, os.path.join(target, "cfml"))
    # The checksum keeps two builds of one version from sharing a path.
    checksum = 0 if is_temporary else _checksum(path for _, path in sorted(binaries.files.items()))
    release = {"version": _core.__version__, "folder": f"{_core.__version__}-{checksum:08x}"}
    system, _, arch = binaries.platform.partition("-")
    for build, binary in binaries.files.items():
        path = Path(target, package.binary_path(release["folder"], system, arch, build))
        path.parent.mkdir(parents=True, exist_ok=True)
        # Windows lets few users make links.
        if is_temporary and os.name != "nt":
            path.symlink_to(binary.resolve())
        else:
            shutil.copyfile(binary, path)
    with open(os.path.join(target, package.RELEASE_FILE), "w", encoding="utf-8") as stamp:
        json.dump(release, stamp)


def _skipped(with_bytecode: bool, folder: str, names: list[str]) -> list[str]:
    if os.path.basename(folder) == "__pycache__":
        # Other Pythons' bytecode is of no use to this one, and copying it takes longer than compiling.
        return [name for name in names if not name.endswith(_BYTECODE_ENDING)]
    endings = (".so", ".pyd", ".pdb", ".pyi")
    return [name for name in names if name.endswith(endings) or (name == "__pycache__" and not with_bytecode)]


def _checksum(paths: Iterable[Path]) -> int:
    checksum = 0
    for path in paths:
        with open(path, "rb") as file:
            while chunk := file.read(1 << 18):
                checksum = zlib.crc32(chunk, checksum)
    return checksum


def _bundle_cfdocs(repository: str, target: str) -> None:
    """Its licence must go with it."""
    shutil.copyfile(os.path.join(repository, "LICENSE"), os.path.join(target, "cfdocs-LICENSE"))
    _core.compact_cfdocs(os.path.join(repository, "data", "en"), target)


def _resources() -> str:
    """Beside the Python layer in a wheel, and one folder further up in a checkout."""
    for folder in (os.path.dirname(_SHIM), os.path.dirname(os.path.dirname(_SHIM))):
        if os.path.isfile(os.path.join(folder, "sublime_package", "plugin.py")):
            return os.path.join(folder, "sublime_package")
    raise FileNotFoundError(f"sublime_package is missing beside {_SHIM}; reinstall ferrite-sublime")
