#!/usr/bin/env python3
"""Builds, installs, tests and measures Ferrite. It needs Rust and Python, and keeps all else under target/.

python3 x.py install [--data-dir DIR] [--cfdocs DIR]
python3 x.py test
python3 x.py bench [NAME] [--originals DIR] [--corpus DIR]
python3 x.py package [--platforms NAME ...] [--cfdocs DIR] [--wheel] [--address URL]
python3 x.py repository
python3 x.py self-check
python3 x.py stage PLATFORM
python3 x.py check-tag TAG
python3 x.py gather --address URL
python3 x.py publish TAG --address URL
python3 x.py cross [--cfdocs DIR] [--windows-python EXE ...]
python3 x.py fuzz [NAME] [--seconds N]
"""

from __future__ import annotations

import functools
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Callable, Iterator, Mapping, Tuple

ROOT = Path(__file__).resolve().parent
TARGET = ROOT / "target"
BIN = "Scripts" if os.name == "nt" else "bin"

BUILD_TOOLS = ["maturin==1.16.0"]
CHECK_TOOLS = ["ruff==0.17.8", "mypy==2.5.0"]
# Python 3.8 gets the last releases that run on it.
TEST_TOOLS = ["pytest>=8.3,<10", "pytest-xdist>=3.6,<4", "sublime-text-stubs==4200.1", "PyYAML>=6,<7"]
TEST_TOOLS += ["robotframework>=7.3,<8"]
RELEASE_TOOLS = ["abi3audit==0.0.26"]
RELEASE_TOOLS += ["cargo-zigbuild==0.24.1", "ziglang==0.17.1"] if sys.platform == "linux" else []
# The editor's plugin hosts: up to build 4200, and from 4205.
OLD_HOST, NEW_HOST = (3, 8), (3, 14)
CTAGS_PACKAGES = ["universal-ctags", "libjansson4", "libseccomp2", "libxml2", "libyaml-0-2"]
# It prints the minor version of a Python that can load the core: a 64-bit CPython 3 with the GIL.
PROBE = """\
import sys, sysconfig
if sys.implementation.name == "cpython" and sys.maxsize > 2**32 and not sysconfig.get_config_var("Py_GIL_DISABLED"):
    print(sys.version_info[1])
"""
PYTEST_FOUND_NO_TESTS = 5

Version = Tuple[int, int]


class Failed(Exception):
    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


def run(*command: str | Path, cwd: Path = ROOT, **variables: str) -> None:
    words = [str(word) for word in command]
    print(f"$ {shlex.join([Path(words[0]).name, *words[1:]])}", flush=True)
    try:
        code = subprocess.run(words, cwd=cwd, env={**os.environ, **variables}).returncode
    except OSError as error:
        raise Failed(f"could not run {words[0]}: {error}") from None
    if code:
        raise Failed(f"{Path(words[0]).name} failed with status {code}", code)


def printed_by(*command: str | Path) -> str:
    """Empty if it does not run."""
    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace")
    except OSError:
        return ""
    return done.stdout.strip()


def python_candidates(platform: str, variables: Mapping[str, str]) -> Iterator[Path]:
    """Every folder of the PATH is searched, since on Windows all versions have one name."""
    folders = [Path(folder) for folder in variables.get("PATH", "").split(os.pathsep) if folder]
    pyenv = Path(variables.get("PYENV_ROOT") or Path.home() / ".pyenv")
    if platform == "win32":
        yield from (folder / "python.exe" for folder in folders)
        # The launcher's rows are ` -V:3.14 *  PATH`, or ` -3.8-64  PATH *` before 3.11.
        listed = "\n".join(printed_by(folder / "py.exe", "--list-paths") for folder in folders)
        yield from map(Path, re.findall(r"(?mi)^ *-\S+[ \t*]+(.+\.exe)", listed))
        yield from sorted([*pyenv.glob("versions/3.*/python.exe"), *pyenv.glob("pyenv-win/versions/3.*/python.exe")])
    else:
        yield from sorted(pyenv.glob("versions/3.*/bin/python3"))
        yield from (folder / f"python3.{minor}" for folder in folders for minor in range(OLD_HOST[1], 20))


def pythons(platform: str = sys.platform, variables: Mapping[str, str] = os.environ) -> dict[Version, str]:
    """One interpreter for each version from 3.8 on, from the PATH, pyenv and Windows' launcher."""
    found: dict[Version, str] = {}
    for python in dict.fromkeys([Path(sys.executable), *python_candidates(platform, variables)]):
        minor = printed_by(python, "-c", PROBE) if os.path.lexists(python) else ""
        if minor.isdecimal() and (3, int(minor)) >= OLD_HOST:
            found.setdefault((3, int(minor)), str(python))
    return found


def hosts(found: Mapping[Version, str]) -> list[Version]:
    """The versions to test on, newest first. Where 3.14 is missing, the newest one stands in."""
    if not found:
        raise Failed("no 64-bit CPython of 3.8 or later was found")
    if OLD_HOST not in found and os.environ.get("CI"):
        raise Failed("Python 3.8 was not found")
    chosen = {NEW_HOST if NEW_HOST in found else max(found), OLD_HOST}
    return sorted(chosen.intersection(found), reverse=True)


def name_of(version: Version) -> str:
    return "{}.{}".format(*version)


def environment(name: str, python: str, requirements: list[str]) -> Path:
    """A virtual environment that has the requirements; returns its folder of programs."""
    folder = TARGET / name
    record, programs = folder / "installed.txt", folder / BIN
    installed = record.read_text("utf-8").splitlines() if record.exists() else []
    # Its scripts name its own path, so one that was moved with the checkout is of no use.
    if str(folder) not in installed or not shutil.which("python", path=programs):
        run(python, "-m", "venv", "--clear", folder)
        installed = [str(folder)]
    missing = [requirement for requirement in requirements if requirement not in installed]
    if missing:
        run(programs / "python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *missing)
    record.write_text("\n".join(installed + missing), "utf-8")
    return programs


def build(tools: list[str]) -> Path:
    """Builds the core into python_shim/, and returns the folder that has the `ferrite` command."""
    if not shutil.which("cargo"):
        raise Failed("cargo was not found; install Rust 1.95 or later, for example with rustup")
    programs = environment("venv", sys.executable, BUILD_TOOLS + tools)
    os.environ.pop("CONDA_PREFIX", None)
    run(programs / "maturin", "develop", "--release", "--locked", VIRTUAL_ENV=str(programs.parent))
    # The headless editor writes no bytecode, but starts sooner if there is some.
    run(programs / "python", "-m", "compileall", "-q", "python_shim")
    provide_ctags()
    return programs


def provide_ctags() -> None:
    """Where ctags is missing and apt exists, unpacks a private copy for the tour and the tests. No root is needed."""
    folder = TARGET / "ctags"
    if shutil.which("ctags") or not shutil.which("apt-get"):
        return
    if not (folder / "ctags").exists():
        try:
            unpack_ctags(folder)
        except Failed as error:
            print(f"ctags could not be fetched: {error}")
            return
    print(f"ctags is not installed, so {folder} stands in. For the editor, install universal-ctags.")
    os.environ["PATH"] = f"{folder}{os.pathsep}{os.environ['PATH']}"


def unpack_ctags(folder: Path) -> None:
    (folder / "lists/partial").mkdir(parents=True, exist_ok=True)
    apt = ["apt-get", "-qq", "-o", f"Dir::State::Lists={folder / 'lists'}", "-o", f"Dir::Cache={folder}"]
    apt += ["-o", "APT::Sandbox::User=root"] if sys.platform == "linux" and os.geteuid() == 0 else []
    run(*apt, "update")
    run(*apt, "download", *CTAGS_PACKAGES, cwd=folder)
    for archive in folder.glob("*.deb"):
        run("dpkg", "--extract", archive, folder / "root")
    libraries = shlex.quote(os.pathsep.join(map(str, folder.glob("root/**/lib/*-linux-*"))))
    for name, program in (("readtags", "readtags"), ("ctags", "ctags-universal")):
        path = shlex.quote(str(folder / "root/usr/bin" / program))
        (folder / name).write_text(f'#!/bin/sh\nLD_LIBRARY_PATH={libraries} exec {path} "$@"\n', "utf-8")
        (folder / name).chmod(0o755)


def install(arguments: list[str]) -> None:
    # The command runs in the checkout, so a folder that the user named from elsewhere must be made absolute.
    arguments = [part for word in arguments for part in (word.split("=", 1) if word.startswith("--") else [word])]
    arguments = [word if word.startswith("-") else os.path.abspath(word) for word in arguments]
    run(build([]) / "python", "-m", "ferrite_release", "install", *arguments, PYTHONPATH=str(ROOT / "python_shim"))


def test(arguments: list[str]) -> None:
    found = pythons()
    versions = hosts(found)
    programs = build(TEST_TOOLS)
    environments = {}
    for version in versions:
        tools = TEST_TOOLS + CHECK_TOOLS if version == versions[0] else TEST_TOOLS
        environments[version] = environment(f"venv-{name_of(version)}", found[version], tools)
    lint(environments[versions[0]])
    run("cargo", "test", "--locked", "--quiet", "--workspace", "--exclude", "ferrite-bridge")
    # These call maturin, which would build again for another Python.
    ran = [pytest(programs / "python", [*arguments, "-m", "packaging"])]
    for version, folder in environments.items():
        # The old host runs optimised, where `assert` does nothing.
        variables = {"PYTHONOPTIMIZE": "1"} if version == OLD_HOST else {}
        # Each test loads the package afresh, and would compile it too.
        run(folder / "python", "-m", "compileall", "-q", "python_shim", cwd=ROOT, **variables)
        ran.append(pytest(folder / "python", [*arguments, "-m", "not packaging"], **variables))
    if not (any(ran) if arguments else all(ran)):
        raise Failed("pytest found no tests")
    for version in (OLD_HOST, NEW_HOST):
        if version not in found:
            print(f"Python {name_of(version)}, which the editor runs, was not found, so no test ran on it.")


def lint(programs: Path) -> None:
    run("cargo", "fmt", "--check")
    run(programs / "ruff", "format", "--check", "--quiet")
    run(programs / "ruff", "check", "--quiet")
    run(programs / "mypy")
    # The second run is for the bridge as it is released. All else is as in the first, so nothing else is checked again.
    for features in (["--all-features"], ["--features", "ferrite-fuzz/libfuzzer-sys"]):
        clippy = ["cargo", "clippy", "--locked", "--quiet", "--workspace", "--all-targets", *features]
        # Nothing is linked, so any file will do for libFuzzer, which saves compiling it.
        run(*clippy, "--", "-D", "warnings", CUSTOM_LIBFUZZER_PATH=str(ROOT / "Cargo.toml"))


def pytest(python: Path, arguments: list[str], **variables: str) -> bool:
    """False if the arguments leave no test to run."""
    try:
        run(python, "-m", "pytest", "--numprocesses", "auto", "--dist", "worksteal", *arguments, cwd=ROOT, **variables)
    except Failed as error:
        if error.status != PYTEST_FOUND_NO_TESTS:
            raise
        return False
    return True


def bench(arguments: list[str]) -> None:
    run(build(TEST_TOOLS) / "python", "-m", "bench", *arguments, cwd=Path.cwd(), PYTHONPATH=str(ROOT / "tests"))


def release(command: str, arguments: list[str]) -> None:
    python, variables = Path(sys.executable), {"PYTHONPATH": str(ROOT / "python_shim")}
    if command in ("package", "cross"):
        python = build(RELEASE_TOOLS) / "python"
        variables["PATH"] = f"{python.parent}{os.pathsep}{os.environ['PATH']}"
    run(python, "-m", "ferrite_release", command, *arguments, cwd=Path.cwd(), **variables)


def self_check(arguments: list[str]) -> None:
    """On each host's Python, since on Windows each loads a binary of its own."""
    found = pythons()
    versions = hosts(found)
    build([])
    variables = {"PYTHONPATH": str(ROOT / "python_shim"), "PYTHONIOENCODING": "utf-8"}
    for version in versions:
        run(found[version], "-m", "ferrite_release", "self-check", *arguments, cwd=ROOT, **variables)


def main() -> int:
    commands: dict[str, Callable[[list[str]], None]] = {"install": install, "test": test, "bench": bench}
    commands["self-check"] = self_check
    for name in ("package", "repository", "stage", "check-tag", "gather", "publish", "cross", "fuzz"):
        commands[name] = functools.partial(release, name)
    if len(sys.argv) < 2 or sys.argv[1] not in commands:
        print(__doc__)
        return 0 if sys.argv[1:] in (["-h"], ["--help"]) else 2
    try:
        commands[sys.argv[1]](sys.argv[2:])
    except Failed as error:
        print(f"x.py: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
