"""The `repository.json` that Package Control reads. It needs no build, so archives from any machine can be gathered."""

from __future__ import annotations

import json
import time
import zipfile
from pathlib import Path
from typing import Mapping, NamedTuple

from ferrite import package

from . import ARCHIVE, Failed

NAME = "repository.json"


class Download(NamedTuple):
    archive: Path
    url: str


def write(dist: Path) -> Path:
    """It lists each archive in the folder by a relative address, so the folder works wherever it is served."""
    downloads = {
        path.parent.name: Download(path, f"./{path.relative_to(dist).as_posix()}")
        for path in sorted(dist.glob(f"*/{ARCHIVE}"))
    }
    if not downloads:
        raise Failed(f"{dist} holds no archive")
    return write_listing(dist, downloads, None)


def write_listing(folder: Path, downloads: Mapping[str, Download], address: str | None) -> Path:
    """`downloads` is by platform, and `address` is the project's home, if it has one."""
    entry = {
        "name": "Ferrite",
        "description": "Navigation, completion, task lists, an HTTP client and file tools, on one Rust core",
        "author": "The Ferrite contributors",
        **({"homepage": address, "issues": f"{address}/issues"} if address else {}),
        "releases": [
            {
                "version": version_of(download.archive),
                "url": download.url,
                "date": time.strftime("%Y-%m-%d %H:%M:%S", time.gmtime(download.archive.stat().st_mtime)),
                "sublime_text": f">={package.OLDEST_BUILD}",
                "platforms": [platform],
            }
            for platform, download in downloads.items()
        ],
    }
    path = folder / NAME
    path.write_text(json.dumps({"schema_version": "4.0.0", "packages": [entry]}, indent=2) + "\n", "utf-8")
    return path


def version_of(path: Path) -> str:
    try:
        with zipfile.ZipFile(path) as archive:
            return str(json.loads(archive.read(package.RELEASE_FILE))["version"])
    except (OSError, zipfile.BadZipFile, KeyError, ValueError) as error:
        raise Failed(f"{path} is no archive of Ferrite: {error}") from None
