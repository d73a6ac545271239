"""Checks that a binary asks for nothing that the editor's host may lack."""

from __future__ import annotations

import re
import sys
from pathlib import Path

from . import Failed, output_of, run
from .binaries import OLDEST_GLIBC

_GLIBC = {"libc", "libdl", "libm", "libpthread", "librt", "libutil", "ld-linux-x86-64", "ld-linux-aarch64"}
# Windows itself has none of these.
_RUNTIMES = ("libgcc", "libstdc++", "libwinpthread", "vcruntime", "msvcp")


def check(binary: Path, platform: str) -> None:
    is_abi3 = "cp38" not in binary.name
    if is_abi3:
        run([sys.executable, "-m", "abi3audit", "--strict", "--assume-minimum-abi3", "3.8", binary])
    faults: list[str] = []
    if platform.startswith("linux"):
        faults = glibc_faults(output_of("readelf", "--wide", "--dynamic", "--version-info", binary))
    elif platform.startswith("windows"):
        faults = windows_faults(_imported_libraries(binary), "python3.dll" if is_abi3 else "python38.dll")
    if faults:
        raise Failed(f"{binary.name} for {platform} {' and '.join(faults)}")


def glibc_faults(printed: str) -> list[str]:
    def number(version: str) -> list[int]:
        return [int(part) for part in version.split(".")]

    newest = max(re.findall(r"GLIBC_([\d.]+)", printed), key=number)
    faults = [f"needs {name}" for name in re.findall(r"NEEDED.*\[(.+?)\.so", printed) if name not in _GLIBC]
    return faults + [f"needs glibc {newest}"] * (number(newest) > number(OLDEST_GLIBC))


def windows_faults(libraries: list[str], python: str) -> list[str]:
    faults = [f"needs {name}" for name in libraries if name.startswith(("python", *_RUNTIMES)) and name != python]
    return faults + [f"does not import {python}"] * (python not in libraries)


def _imported_libraries(binary: Path) -> list[str]:
    # It comes with abi3audit, which only a release needs.
    import pefile  # type: ignore[import-not-found]

    with pefile.PE(binary) as image:
        return sorted({entry.dll.decode().lower() for entry in image.DIRECTORY_ENTRY_IMPORT})
