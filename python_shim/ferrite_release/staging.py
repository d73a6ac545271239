"""Lays out an archive with its tests, as UnitTesting's actions take it into the real editor."""

from __future__ import annotations

import json
import shutil
import zipfile
from pathlib import Path

from . import ARCHIVE, ROOT, repository


def stage(dist: Path, platform: str) -> Path:
    archive, folder = dist / platform / ARCHIVE, dist / "staged"
    print(f"Staging Ferrite {repository.version_of(archive)} for {platform}")
    shutil.rmtree(folder, ignore_errors=True)
    with zipfile.ZipFile(archive) as packed:
        packed.extractall(folder)
    # UnitTesting passes a package that has no folder of this name.
    shutil.copytree(ROOT / "tests/in_editor", folder / "tests", ignore=shutil.ignore_patterns("__pycache__"))
    # It runs each resource of the package that is named `syntax_test*`.
    shutil.copytree(ROOT / "tests/syntax", folder / "tests/syntax")
    # What is tested is the editor's own loading, not UnitTesting's reloader.
    (folder / "unittesting.json").write_text(json.dumps({"reload_package_on_testing": False}), "utf-8")
    # The setup action skips, without a word, a package that has no such folder.
    (folder / ".git").mkdir()
    return folder
