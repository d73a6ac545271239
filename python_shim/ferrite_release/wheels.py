"""Builds the wheel of this machine's platform."""

from __future__ import annotations

import base64
import hashlib
import shutil
import sys
import tempfile
import zipfile
from pathlib import Path
from typing import Callable, Mapping

from ferrite import package
from ferrite_headless.cli.assemble import OLDER_WINDOWS_BINARY

from . import binaries, run


def write(
    dist: Path, platform: str, built: Mapping[int, Path], check: Callable[[Path, str], None], address: str | None
) -> Path:
    """`built` has the archive's binaries. A wheel that fails a check replaces no earlier one."""
    with tempfile.TemporaryDirectory() as scratch:
        command = [sys.executable, "-m", "maturin", "build", "--release", "--locked", "--out", scratch]
        command += ["--target", binaries.target_of(platform)]
        if platform.startswith("linux"):
            command += ["--zig", "--compatibility", f"manylinux_{binaries.OLDEST_GLIBC.replace('.', '_')}"]
        run(command, binaries.variables_for(platform, address))
        (wheel,) = Path(scratch).glob("*.whl")
        # `ferrite install` puts this module into the editor, so it must pass what an archive's does.
        module = "ferrite/_core.pyd" if platform.startswith("windows") else "ferrite/_core.abi3.so"
        with zipfile.ZipFile(wheel) as packed:
            check(Path(packed.extract(module, scratch)), platform)
        if platform.startswith("windows"):
            add(wheel, OLDER_WINDOWS_BINARY, built[package.OLDEST_BUILD].read_bytes())
        (dist / platform).mkdir(parents=True, exist_ok=True)
        for earlier in (dist / platform).glob("*.whl"):
            earlier.unlink()
        return Path(shutil.move(str(wheel), dist / platform / wheel.name))


def add(wheel: Path, name: str, content: bytes) -> None:
    """Adds a file, and its row in the wheel's RECORD."""
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    with zipfile.ZipFile(wheel) as old:
        entries = [(entry, old.read(entry)) for entry in old.infolist()]
    added = zipfile.ZipInfo(name)
    added.external_attr = 0o100644 << 16
    with zipfile.ZipFile(wheel, "w") as new:
        new.writestr(added, content, zipfile.ZIP_DEFLATED)
        for entry, data in entries:
            if entry.filename.endswith(".dist-info/RECORD"):
                data = f"{name},sha256={digest},{len(content)}\n".encode() + data
            new.writestr(entry, data)
