"""The `repository.json` that Package Control reads. It needs no build, so archives from any machine can be gathered."""

from __future__ import annotations

import json
import time
import zipfile
from pathlib import Path

from ferrite import package

from . import ARCHIVE, Failed, output_of


def write(dist: Path) -> Path:
    """It lists each archive in the folder by a relative address, so the folder works wherever it is served."""
    releases = []
    for path in sorted(dist.glob(f"*/{ARCHIVE}")):
        with zipfile.ZipFile(path) as archive:
            version = json.loads(archive.read(package.RELEASE_FILE))["version"]
        releases.append(
            {
                "version": version,
                "url": f"./{path.relative_to(dist).as_posix()}",
                "date": time.strftime("%Y-%m-%d %H:%M:%S", time.gmtime(path.stat().st_mtime)),
                "sublime_text": f">={package.OLDEST_BUILD}",
                "platforms": [path.parent.name],
            }
        )
    if not releases:
        raise Failed(f"{dist} holds no archive")
    crates = json.loads(output_of("cargo", "metadata", "--no-deps", "--format-version=1"))["packages"]
    entry = {
        "name": "Ferrite",
        "description": "Navigation, completion, task lists, an HTTP client and file tools, on one Rust core",
        "author": "The Ferrite contributors",
        "homepage": next(crate["repository"] for crate in crates if crate["name"] == "ferrite-bridge"),
        "releases": releases,
    }
    path = dist / "repository.json"
    path.write_text(json.dumps({"schema_version": "4.0.0", "packages": [entry]}, indent=2) + "\n", "utf-8")
    return path
