#!/usr/bin/env python3
"""Builds, installs, tests and measures Ferrite. It needs Rust and Python, and keeps all else under target/.

python3 x.py install [--data-dir DIR] [--cfdocs DIR]
python3 x.py test
python3 x.py bench [NAME] [--originals DIR] [--corpus DIR]
python3 x.py package [--platforms NAME ...] [--cfdocs DIR]
python3 x.py repository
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
from typing import Callable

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
EDITORS_PYTHON = (3, 8)
CTAGS_PACKAGES = ["universal-ctags", "libjansson4", "libseccomp2", "libxml2", "libyaml-0-2"]


class Failed(Exception):
    pass


def run(*command: str | Path, cwd: Path = ROOT, **variables: str) -> None:
    words = [str(word) for word in command]
    print(f"$ {shlex.join([Path(words[0]).name, *words[1:]])}", flush=True)
    try:
        code = subprocess.run(words, cwd=cwd, env={**os.environ, **variables}).returncode
    except OSError as error:
        raise Failed(f"could not run {words[0]}: {error}") from None
    if code:
        raise Failed(f"{Path(words[0]).name} failed with status {code}")


def pythons() -> dict[tuple[int, int], str]:
    """The interpreters of 3.8 and later that work, from the PATH and from pyenv."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    candidates = [shutil.which(f"python3.{minor}") for minor in range(8, 20)]
    found: dict[tuple[int, int], str] = {}
    for python in [
        sys.executable,
        *map(str, sorted(pyenv.glob("versions/3.*/bin/python3"))),
        *filter(None, candidates),
    ]:
        printed = subprocess.run([python, "-V"], capture_output=True, text=True).stdout
        match = re.match(r"Python 3\.(\d+)", printed)
        if match and (3, int(match[1])) >= EDITORS_PYTHON:
            found.setdefault((3, int(match[1])), python)
    return found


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
    run(
        build([]) / "ferrite",
        "install",
        *(word if word.startswith("-") else os.path.abspath(word) for word in arguments),
    )


def test(arguments: list[str]) -> None:
    programs, found = build(TEST_TOOLS), pythons()
    newest = environment("venv-newest", found[max(found)], CHECK_TOOLS + TEST_TOOLS)
    run("cargo", "fmt", "--check")
    run(newest / "ruff", "format", "--check", "--quiet")
    run(newest / "ruff", "check", "--quiet")
    run(newest / "mypy")
    clippy = ["cargo", "clippy", "--locked", "--quiet"]
    run(*clippy, "--workspace", "--all-targets", "--all-features", "--", "-D", "warnings")
    run(*clippy, "--package", "ferrite-bridge", "--", "-D", "warnings")
    run("cargo", "test", "--locked", "--quiet", "--workspace", "--exclude", "ferrite-bridge")
    pytest = ["-m", "pytest", "--numprocesses", "auto", *arguments]
    run(programs / "python", *pytest)
    run(newest / "python", *pytest, "-m", "not packaging")
    if EDITORS_PYTHON in found:
        # As the editor's own host runs it.
        oldest = environment("venv-3.8", found[EDITORS_PYTHON], TEST_TOOLS)
        run(oldest / "python", "-O", *pytest, "-m", "not packaging", PYTHONOPTIMIZE="1")
    elif os.environ.get("CI"):
        raise Failed("Python 3.8 was not found")
    else:
        print("Python 3.8 was not found, so the tests did not run on the editor's own version.")


def bench(arguments: list[str]) -> None:
    run(build(TEST_TOOLS) / "python", "-m", "bench", *arguments, cwd=Path.cwd(), PYTHONPATH=str(ROOT / "tests"))


def release(command: str, arguments: list[str]) -> None:
    python, variables = Path(sys.executable), {"PYTHONPATH": str(ROOT / "python_shim")}
    if command in ("package", "cross"):
        python = build(RELEASE_TOOLS) / "python"
        variables["PATH"] = f"{python.parent}{os.pathsep}{os.environ['PATH']}"
    run(python, "-m", "ferrite_release", command, *arguments, cwd=Path.cwd(), **variables)


def main() -> int:
    commands: dict[str, Callable[[list[str]], None]] = {"install": install, "test": test, "bench": bench}
    commands.update((name, functools.partial(release, name)) for name in ("package", "repository", "cross", "fuzz"))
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
