"""Puts the package together from its three parts: resources, the Python layer and the core."""

from __future__ import annotations

import json
import os
import shutil
import zlib
from pathlib import Path
from typing import Mapping, NamedTuple

import ferrite
from ferrite import _core, package

from ..editor.application import ARCH, PLATFORM

NAME = "Ferrite"
_SHIM = os.path.dirname(os.path.abspath(ferrite.__file__))


class Binaries(NamedTuple):
    platform: str
    """As Package Control names it: `linux-x64`."""
    files: Mapping[int, Path]
    """Each by a build of the editor that loads it."""


_LOADED = Binaries(f"{PLATFORM}-{ARCH}", {package.FIRST_WINDOWS_ABI3_BUILD: Path(_core.__file__)})


def assemble(
    target: str, *, with_bytecode: bool = False, cfdocs: str | None = None, binaries: Binaries = _LOADED
) -> None:
    """Writes the package to a folder that does not exist yet. Bytecode only makes a headless start quicker."""
    skipped = shutil.ignore_patterns("*.so", "*.pyd", "*.pdb", "*.pyi", *([] if with_bytecode else ["__pycache__"]))
    shutil.copytree(_resources(), target, ignore=skipped)
    shutil.copytree(_SHIM, os.path.join(target, "ferrite"), ignore=skipped)
    if cfdocs:
        _bundle_cfdocs(cfdocs, os.path.join(target, "cfml"))
    contents = {build: path.read_bytes() for build, path in sorted(binaries.files.items())}
    # The checksum keeps two builds of one version from sharing a path.
    checksum = zlib.crc32(b"".join(contents.values()))
    release = {"version": _core.__version__, "folder": f"{_core.__version__}-{checksum:08x}"}
    system, _, arch = binaries.platform.partition("-")
    for build, binary in contents.items():
        path = Path(target, package.binary_path(release["folder"], system, arch, build))
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(binary)
    with open(os.path.join(target, package.RELEASE_FILE), "w", encoding="utf-8") as stamp:
        json.dump(release, stamp)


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
