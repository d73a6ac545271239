"""Makes a release on GitHub of what each platform's build left in dist/."""

from __future__ import annotations

import re
import shutil
from pathlib import Path

from . import ARCHIVE, ROOT, Failed, repository, run
from .binaries import TARGETS

_NOTES = """\
In Sublime Text, run `Package Control: Add Repository` with this address, then install `Ferrite`:

    {listing}

Without Package Control, unzip your platform's `.sublime-package` into `Packages/Ferrite`: it does not load zipped.
The wheels give the `ferrite` command.
"""


def version() -> str:
    """The workspace's. It is read without cargo, which the job that publishes does not have."""
    found = re.search(r'(?ms)^\[workspace\.package\]$.*?^version = "(.+?)"', (ROOT / "Cargo.toml").read_text("utf-8"))
    if not found:
        raise Failed("Cargo.toml names no version for the workspace")
    return found[1]


def check_tag(tag: str) -> None:
    if tag != f"v{version()}":
        raise Failed(f"the tag is {tag}, but Cargo.toml has version {version()}, so it must be v{version()}")


def checked_address(address: str) -> str:
    if not re.fullmatch(r"https://[\w.:-]+/[\w.-]+/[\w.-]+/?", address, re.ASCII) or address.endswith(".git"):
        raise Failed(f"{address!r} is no repository's address; write it as https://HOST/OWNER/NAME")
    return address.rstrip("/")


def gather(dist: Path, address: str) -> list[Path]:
    """Fills dist/release with the files of this version's release. One folder holds them, so each gets its own name."""
    current = version()
    archives = {platform: _archive(dist / platform, current) for platform in TARGETS}
    wheels = [_wheel(dist / platform, current) for platform in TARGETS]
    if len({wheel.name for wheel in wheels}) < len(wheels):
        raise Failed(f"two platforms have the same wheel: {', '.join(wheel.name for wheel in wheels)}")
    folder = dist / "release"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    downloads = {}
    for platform, archive in archives.items():
        name = f"Ferrite-{current}-{platform}.sublime-package"
        shutil.copyfile(archive, folder / name)
        # By the tag: a listing that Package Control has cached must not lead to a later release's files.
        downloads[platform] = repository.Download(archive, f"{address}/releases/download/v{current}/{name}")
    for wheel in wheels:
        shutil.copyfile(wheel, folder / wheel.name)
    repository.write_listing(folder, downloads, address)
    return sorted(folder.iterdir())


def publish(dist: Path, tag: str, address: str) -> None:
    """`gh` keeps the release a draft until every file is there, and refuses to replace one."""
    check_tag(tag)
    files = gather(dist, address)
    # GitHub's "latest" passes over a pre-release, so the stable address does too.
    is_prerelease = "-" in version().partition("+")[0]
    place = f"download/{tag}" if is_prerelease else "latest/download"
    notes = _NOTES.format(listing=f"{address}/releases/{place}/{repository.NAME}")
    options = ["--repo", address, "--verify-tag", "--title", f"Ferrite {version()}", "--notes", notes]
    run(["gh", "release", "create", tag, *options, *(["--prerelease"] if is_prerelease else []), *files])


def _archive(folder: Path, current: str) -> Path:
    path = folder / ARCHIVE
    if not path.is_file():
        raise Failed(f"{folder} holds no archive, and a release needs every platform's")
    found = repository.version_of(path)
    if found != current:
        raise Failed(f"{path} has version {found}, not {current}")
    return path


def _wheel(folder: Path, current: str) -> Path:
    # A wheel spells a pre-release in Python's way: 1.0.0-rc.1 is 1.0.0rc1.
    number = re.split(r"[-+]", current)[0]
    name = re.compile(rf"ferrite_sublime-{re.escape(number)}{'' if number == current else '[^0-9-][^-]*'}-")
    wheels = [path for path in folder.glob("*.whl") if name.match(path.name)]
    if len(wheels) != 1:
        raise Failed(f"{folder} holds {len(wheels)} wheels of version {current}, and a release needs one")
    return wheels[0]
