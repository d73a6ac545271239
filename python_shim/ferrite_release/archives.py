"""Writes one platform's archive."""

from __future__ import annotations

import shutil
import tempfile
import zipfile
from pathlib import Path
from typing import Callable, Mapping

from ferrite_headless.cli.assemble import Binaries, assemble

from . import ARCHIVE, ROOT, Failed

MOST_BYTES = 30_000_000


def write(
    dist: Path,
    platform: str,
    binaries: Mapping[int, Path],
    notices: str,
    check: Callable[[Path, str], None],
    cfdocs: str | None = None,
) -> Path:
    """The same inputs give the same bytes. An archive that fails a check replaces no earlier one."""
    with tempfile.TemporaryDirectory() as scratch:
        folder, made = Path(scratch, "Ferrite"), Path(scratch, ARCHIVE)
        assemble(str(folder), cfdocs=cfdocs, binaries=Binaries(platform, binaries))
        for binary in sorted(folder.glob("native/*/*/*")):
            check(binary, platform)
        _use_listed_key_names(folder)
        shutil.copyfile(ROOT / "LICENSE", folder / "LICENSE")
        shutil.copyfile(ROOT / "README.md", folder / "README.md")
        shutil.copytree(ROOT / "docs", folder / "docs")
        (folder / "LICENSE-THIRD-PARTY").write_bytes(notices.encode())
        with zipfile.ZipFile(made, "w") as archive:
            for name in sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()):
                entry = zipfile.ZipInfo(name)
                entry.external_attr = 0o100644 << 16
                archive.writestr(entry, (folder / name).read_bytes(), zipfile.ZIP_DEFLATED, 9)
        size = made.stat().st_size
        if size >= MOST_BYTES:
            raise Failed(f"the archive for {platform} has {size:,} bytes, and the limit is {MOST_BYTES:,}")
        (dist / platform).mkdir(parents=True, exist_ok=True)
        return Path(shutil.move(str(made), dist / platform / ARCHIVE))


def _use_listed_key_names(folder: Path) -> None:
    """The sources spell keys as the originals do. The channel's review takes only the documented names."""
    for keymap in folder.rglob("*.sublime-keymap"):
        keymap.write_bytes(keymap.read_bytes().replace(b'+comma"', b'+,"').replace(b'+period"', b'+."'))
