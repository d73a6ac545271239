"""Install the package into Sublime Text; with no editor present, write it to dist/ and try it headless."""

from __future__ import annotations

import argparse
import os
import shutil
import tempfile
from pathlib import Path
from typing import Mapping

from ferrite import _core, package

from ..editor.application import PLATFORM
from . import assemble, tour
from .session import UsageError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--data-dir", metavar="DIR", help="the editor's data folder: the one that holds Packages")
    parser.add_argument("--cfdocs", metavar="DIR", help="a copy of the cfdocs repository, to bundle CFML's built-ins")


def main(options: argparse.Namespace) -> int:
    return install(options, assemble.own_binaries())


def install(options: argparse.Namespace, binaries: assemble.Binaries) -> int:
    if binaries.platform.startswith("windows") and package.OLDEST_BUILD not in binaries.files:
        print(
            f"This copy needs Sublime Text build {package.FIRST_WINDOWS_ABI3_BUILD} or later. "
            "For an earlier one, use a release, or run `python x.py install` in Ferrite's source folder."
        )
    found = (folder for folder in data_folders(PLATFORM, os.environ, Path.home()) if (folder / "Packages").is_dir())
    data_dir = Path(options.data_dir).absolute() if options.data_dir else next(found, None)
    if data_dir:
        target = data_dir / "Packages" / assemble.NAME
        _replace(target, data_dir, options.cfdocs, binaries)
        print(f"Installed Ferrite in {target}.")
        return 0
    target = Path("dist", assemble.NAME).absolute()
    _replace(target, target.parent, options.cfdocs, binaries)
    print("Sublime Text was not found. If it is installed, start it once, or name its folder with --data-dir.")
    print(f"The package is in {target}; copy that into the editor's Packages folder.\n")
    return tour.run(target)


def data_folders(platform: str, environment: Mapping[str, str], home: Path) -> list[Path]:
    """Where the editor keeps its data. After an upgrade from version 3 it stays in the old folder."""
    if platform == "linux":
        roots = [Path(environment.get("XDG_CONFIG_HOME") or home / ".config")]
        roots += [
            home / ".var/app" / flatpak / "config" for flatpak in ("com.sublimehq.SublimeText", "com.sublimetext.three")
        ]
        return [root / name for root in roots for name in ("sublime-text", "sublime-text-3")]
    root = (
        home / "Library/Application Support"
        if platform == "osx"
        else Path(environment.get("APPDATA") or home / "AppData/Roaming")
    )
    return [root / "Sublime Text", root / "Sublime Text 3"]


def _replace(target: Path, staging_parent: Path, cfdocs: str | None, binaries: assemble.Binaries) -> None:
    """Swaps whole folders, so that a running editor never sees half a package and no loaded binary is overwritten."""
    if os.path.lexists(target) and not (target / package.RELEASE_FILE).is_file() and any(target.iterdir()):
        raise UsageError(f"{target} exists and is not an installed Ferrite; move it away first")
    target.parent.mkdir(parents=True, exist_ok=True)
    staging = Path(tempfile.mkdtemp(prefix=".ferrite-install-", dir=staging_parent))
    new, old = staging / "new", staging / "old"
    try:
        assemble.assemble(str(new), cfdocs=cfdocs, binaries=binaries)
        if os.path.lexists(target):
            target.rename(old)
        try:
            new.rename(target)
        except OSError:
            if os.path.lexists(old):
                old.rename(target)
            raise
    except PermissionError as error:
        raise UsageError(f"could not replace {target} ({error}); if Sublime Text is running, close it first") from None
    except _core.CoreError as error:
        raise UsageError(f"could not bundle {cfdocs}: {error}") from None
    finally:
        shutil.rmtree(staging, ignore_errors=True)
