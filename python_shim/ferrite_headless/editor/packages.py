"""Finds packages, and the resources in them."""

from __future__ import annotations

import fnmatch
import functools
import os
from typing import Any, Collection, Mapping, NamedTuple

from . import values

_OWN_DEFAULT = os.path.join(os.path.dirname(__file__), "Default")
_ARCHIVE = ".sublime-package"


class Resource(NamedTuple):
    location: str
    """A file, or the archive that holds it."""
    entry: str | None
    version: tuple[int, int, int]

    def read(self) -> bytes:
        if self.entry is None:
            with open(self.location, "rb") as file:
                return file.read()
        import zipfile

        with zipfile.ZipFile(self.location) as archive:
            return archive.read(self.entry)


class Packages:
    def __init__(self, data_dir: str, mounted: Mapping[str, str]) -> None:
        """`mounted` names folders elsewhere that count as unpacked packages."""
        self.unpacked = os.path.join(data_dir, "Packages")
        self.installed = os.path.join(data_dir, "Installed Packages")
        self.shipped = os.path.join(data_dir, "Shipped Packages")
        self.locations: dict[str, list[str]] = {}
        """For each package in load order: its archive and folders, the weakest first."""
        self.resources: dict[str, Resource] = {}
        self._mounted = mounted
        self._found: dict[object, list[str]] = {}
        """The answers of `find` and `named`, which every key press asks for."""
        self._archives: dict[str, tuple[tuple[int, int, int], list[str]]] = {}

    def scan(self, ignored: Collection[str]) -> None:
        found: dict[str, list[str]] = {"Default": []}
        for folder in (self.shipped, *(folder for folder, _, _ in os.walk(self.installed))):
            for name in _listing(folder):
                if name.endswith(_ARCHIVE):
                    found[name[: -len(_ARCHIVE)]] = [os.path.join(folder, name)]
        found["Default"].insert(0, _OWN_DEFAULT)
        for name in sorted({*_listing(self.unpacked), *self._mounted}, key=str.lower):
            folders = [self._mounted.get(name, ""), os.path.join(self.unpacked, name)]
            if any(map(os.path.isdir, folders)):
                found.setdefault(name, []).extend(filter(os.path.isdir, folders))
        found["User"] = found.pop("User", [])
        self.locations = {name: places for name, places in found.items() if name not in ignored}
        resources = {}
        for name, places in self.locations.items():
            files = {inner: resource for place in places for inner, resource in self._contents(place).items()}
            resources.update({f"Packages/{name}/{inner}": files[inner] for inner in sorted(files, key=str.lower)})
        if list(resources) != list(self.resources):
            self._found.clear()
        self.resources = resources

    def find(self, pattern: str) -> list[str]:
        if pattern not in self._found:
            fits = functools.partial(fnmatch.fnmatchcase, pat=pattern or "*")
            self._found[pattern] = [path for path in self.resources if fits(path.rpartition("/")[2])]
        return list(self._found[pattern])

    def named(self, *names: str) -> list[str]:
        """The resources with these file names: by package, and within one, in the order of `names`."""
        if names not in self._found:
            order = list(self.locations)
            paths = [path for path in self.resources if path.rpartition("/")[2] in names]
            paths.sort(key=lambda path: (order.index(path.split("/")[1]), names.index(path.rpartition("/")[2])))
            self._found[names] = paths
        return list(self._found[names])

    def read(self, path: str) -> bytes:
        if path not in self.resources:
            raise FileNotFoundError(f'resource "{path}" not found')
        return self.resources[path].read()

    def text(self, path: str) -> str:
        return self.read(path).decode("utf-8-sig").replace("\r\n", "\n")

    def value(self, path: str) -> Any:
        try:
            text = self.text(path)
            return values.decode(text) if text.strip() else None
        except ValueError as error:
            raise ValueError(f"Error trying to parse {path}: {error}") from None

    def _contents(self, place: str) -> dict[str, Resource]:
        if not os.path.isdir(place):
            version = _version(place)
            if self._archives.get(place, (None,))[0] != version:
                self._archives[place] = version, _entries(place)
            return {entry: Resource(place, entry, version) for entry in self._archives[place][1]}
        contents = {}
        for folder, folders, files in os.walk(place):
            folders[:] = [name for name in folders if name not in (".git", "__pycache__")]
            for path in (os.path.join(folder, name) for name in files):
                contents[path[len(os.path.join(place, "")) :].replace(os.sep, "/")] = Resource(
                    path, None, _version(path)
                )
        return contents


def _listing(folder: str) -> list[str]:
    return sorted(os.listdir(folder), key=str.lower) if os.path.isdir(folder) else []


def _entries(archive: str) -> list[str]:
    import zipfile

    try:
        with zipfile.ZipFile(archive) as opened:
            return [name for name in opened.namelist() if not name.endswith("/")]
    except (OSError, zipfile.BadZipFile):
        return []


def _version(path: str) -> tuple[int, int, int]:
    try:
        status = os.stat(path)
    except OSError:
        return (0, 0, 0)
    return status.st_mtime_ns, status.st_size, status.st_ino
