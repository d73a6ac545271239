"""The commands. What loads the core is imported late, since the jobs that stage and publish build none."""

from __future__ import annotations

import argparse
import os
import shutil
import sys

from . import ARCHIVE, DIST, Failed, binaries, fuzz, imports, notices, publishing, repository, staging, wine

_CROSS_BUILT = ["linux-x64", "linux-arm64", "windows-x64"]


def this_platform() -> str:
    from ferrite_headless.editor.application import ARCH, PLATFORM

    return f"{PLATFORM}-{ARCH}"


def package(platforms: list[str], cfdocs: str | None, address: str | None = None, with_wheel: bool = False) -> None:
    from . import archives, wheels

    if cfdocs and not os.path.isdir(os.path.join(cfdocs, "data", "en")):
        raise Failed(f"{cfdocs} is no copy of the cfdocs repository: it has no data/en")
    if with_wheel and platforms != [this_platform()]:
        raise Failed(f"a wheel is built only for this machine's platform, {this_platform()}")
    for platform in platforms:
        built, licences = binaries.build(platform, address), notices.text(binaries.target_of(platform))
        path = archives.write(DIST, platform, built, licences, imports.check, cfdocs)
        print(f"Wrote {path}, {path.stat().st_size / 1e6:.2f} MB")
        print(f"Wrote {repository.write(DIST)}")
        if with_wheel:
            print(f"Wrote {wheels.write(DIST, platform, built, imports.check, address)}")


def check_archive() -> None:
    from . import self_check

    archive = DIST / this_platform() / ARCHIVE
    if not archive.is_file():
        raise Failed(f"{archive} is missing; `x.py package` writes it")
    self_check.check(archive)


def install(arguments: list[str]) -> int:
    from . import installing

    return installing.main(arguments, this_platform().partition("-")[0])


def cross(cfdocs: str | None, windows_pythons: list[str]) -> None:
    for python in windows_pythons:
        if not os.path.isfile(python):
            raise Failed(f"{python} is no file; name the python.exe of an embeddable Python")
    package(_CROSS_BUILT, cfdocs)
    check_archive()
    for platform in (platform for platform in binaries.TARGETS if platform not in _CROSS_BUILT):
        binaries.cargo(platform, "check", "--package", "ferrite-bridge")
    if not shutil.which("wine"):
        print("Wine was not found, so nothing ran for Windows.")
        return
    wine.prepare()
    wine.test_crates()
    if windows_pythons:
        wine.self_check(DIST / "windows-x64" / ARCHIVE, windows_pythons)


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="x.py")
    commands = parser.add_subparsers(dest="command", required=True)
    packing = commands.add_parser("package", description="Writes archives and repository.json to dist/.")
    packing.add_argument("--platforms", nargs="+", choices=binaries.TARGETS, help="default: this machine's")
    packing.add_argument("--wheel", action="store_true", help="builds this machine's wheel too")
    crossing = commands.add_parser("cross", description="On Linux, builds and checks all that can be of each platform.")
    crossing.add_argument(
        "--windows-python", metavar="EXE", nargs="+", default=[], type=os.path.abspath, help="runs Self Check on each"
    )
    for command in (packing, crossing):
        command.add_argument("--cfdocs", metavar="DIR", type=os.path.abspath, help="bundles CFML's built-ins")
    commands.add_parser("repository", description="Lists the archives in dist/ in its repository.json.")
    commands.add_parser("self-check", description="Runs Self Check from this machine's archive, headless.")
    staged = commands.add_parser("stage", description="Unpacks an archive with its tests, for the real editor.")
    staged.add_argument("platform", choices=binaries.TARGETS)
    checking = commands.add_parser("check-tag", description="Refuses a tag that is not the version.")
    gathering = commands.add_parser("gather", description="Puts the files of a release into dist/release.")
    published = commands.add_parser("publish", description="Gathers the files, and makes the tag's release with gh.")
    for command in (checking, published):
        command.add_argument("tag")
    for command in (packing, gathering, published):
        command.add_argument(
            "--address",
            metavar="URL",
            type=publishing.checked_address,
            required=command is not packing,
            help="the repository that publishes the release: https://HOST/OWNER/NAME",
        )
    fuzzing = commands.add_parser("fuzz", description="Fuzzes the parsers.")
    fuzzing.add_argument("name", nargs="?", choices=fuzz.TARGETS, help="one target (default: all)")
    fuzzing.add_argument("--seconds", type=int, default=180, help="for each target (default: 180)")
    return parser.parse_args(arguments)


def main(arguments: list[str]) -> int:
    # Its options are those of `ferrite install`, which cannot be imported without the core.
    if arguments[:1] == ["install"]:
        return install(arguments[1:])
    options = parse(arguments)
    if options.command == "package":
        package(options.platforms or [this_platform()], options.cfdocs, options.address, options.wheel)
    elif options.command == "repository":
        print(f"Wrote {repository.write(DIST)}")
    elif options.command == "self-check":
        check_archive()
    elif options.command == "stage":
        print(f"Wrote {staging.stage(DIST, options.platform)}")
    elif options.command == "check-tag":
        publishing.check_tag(options.tag)
    elif options.command == "gather":
        print(*(f"Wrote {path}" for path in publishing.gather(DIST, options.address)), sep="\n")
    elif options.command == "publish":
        publishing.publish(DIST, options.tag, options.address)
    elif options.command == "cross":
        cross(options.cfdocs, options.windows_python)
    else:
        fuzz.fuzz([options.name] if options.name else list(fuzz.TARGETS), options.seconds)
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except Failed as error:
        sys.exit(f"x.py: {error}")
