from __future__ import annotations

import argparse
import os
import shutil
import sys

from . import ARCHIVE, DIST, Failed, binaries, fuzz, imports, notices, repository, wine

_CROSS_BUILT = ["linux-x64", "linux-arm64", "windows-x64"]


def package(platforms: list[str] | None, cfdocs: str | None) -> None:
    # These load the core, which `repository` does without.
    from ferrite_headless.editor.application import ARCH, PLATFORM

    from . import archives

    if cfdocs and not os.path.isdir(os.path.join(cfdocs, "data", "en")):
        raise Failed(f"{cfdocs} is no copy of the cfdocs repository: it has no data/en")
    for platform in platforms or [f"{PLATFORM}-{ARCH}"]:
        built, licences = binaries.build(platform), notices.text(binaries.TARGETS[platform])
        path = archives.write(DIST, platform, built, licences, imports.check, cfdocs)
        print(f"Wrote {path}, {path.stat().st_size / 1e6:.2f} MB")
        print(f"Wrote {repository.write(DIST)}")


def cross(cfdocs: str | None, windows_pythons: list[str]) -> None:
    from ferrite_headless.editor.application import ARCH

    from . import self_check

    for python in windows_pythons:
        if not os.path.isfile(python):
            raise Failed(f"{python} is no file; name the python.exe of an embeddable Python")
    package(_CROSS_BUILT, cfdocs)
    self_check.check(DIST / f"linux-{ARCH}" / ARCHIVE)
    for platform in (platform for platform in binaries.TARGETS if platform not in _CROSS_BUILT):
        binaries.cargo(platform, "check", "--package", "ferrite-bridge")
    if not shutil.which("wine"):
        print("Wine was not found, so nothing ran for Windows.")
        return
    wine.prepare()
    wine.test_crates()
    if windows_pythons:
        wine.self_check(DIST / "windows-x64" / ARCHIVE, windows_pythons)


def main() -> int:
    parser = argparse.ArgumentParser(prog="x.py")
    commands = parser.add_subparsers(dest="command", required=True)
    packing = commands.add_parser("package", description="Writes archives and repository.json to dist/.")
    packing.add_argument("--platforms", nargs="+", choices=binaries.TARGETS, help="default: this machine's")
    crossing = commands.add_parser("cross", description="On Linux, builds and checks all that can be of each platform.")
    crossing.add_argument(
        "--windows-python", metavar="EXE", nargs="+", default=[], type=os.path.abspath, help="runs Self Check on each"
    )
    for command in (packing, crossing):
        command.add_argument("--cfdocs", metavar="DIR", type=os.path.abspath, help="bundles CFML's built-ins")
    commands.add_parser("repository", description="Lists the archives in dist/ in its repository.json.")
    fuzzing = commands.add_parser("fuzz", description="Fuzzes the parsers.")
    fuzzing.add_argument("name", nargs="?", choices=fuzz.TARGETS, help="one target (default: all)")
    fuzzing.add_argument("--seconds", type=int, default=180, help="for each target (default: 180)")
    options = parser.parse_args()
    try:
        if options.command == "package":
            package(options.platforms, options.cfdocs)
        elif options.command == "cross":
            cross(options.cfdocs, options.windows_python)
        elif options.command == "fuzz":
            fuzz.fuzz([options.name] if options.name else list(fuzz.TARGETS), options.seconds)
        else:
            print(f"Wrote {repository.write(DIST)}")
    except Failed as error:
        print(f"x.py: {error}", file=sys.stderr)
        return 1
    return 0


sys.exit(main())
