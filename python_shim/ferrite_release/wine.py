"""Runs what was built for Windows under Wine."""

from __future__ import annotations

import os
import shutil
import subprocess
from pathlib import Path

from . import ROOT, Failed, binaries, run

_PREFIX = ROOT / "target" / "wine"
# Rust's standard library takes its random numbers from a library that Windows 10 has and Wine 8 lacks.
_RANDOM = """\
int SystemFunction036(void *, unsigned long);
__declspec(dllexport) int ProcessPrng(void *bytes, unsigned long long count) { return SystemFunction036(bytes, count); }
"""
_SKIPPED = [
    # These compare with `patch` and `git`.
    "patch_turns_the_base",
    "merges_are_clean_exactly",
    # Wine ignores a rename that changes only the case.
    "a_move_may_change_only_the_letter_case",
    # Wine reports a change in a renamed folder under the folder's old name.
    "after_any_changes_it_equals_a_new_index",
]
# An embeddable Python ignores PYTHONPATH. Newer ones ask for WMI and CopyFile2, which Wine 8 lacks.
_SELF_CHECK = """\
import sys, _winapi
sys.path.insert(0, sys.argv[1])
sys.modules["_wmi"] = None
vars(_winapi).pop("CopyFile2", None)
from ferrite_release import self_check
self_check.check(sys.argv[2])
"""


def prepare() -> None:
    os.environ.update(CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER="wine", WINEDEBUG="-all", WINEPREFIX=str(_PREFIX))
    run(["wine", "wineboot", "--init"])
    library, source = _PREFIX / "drive_c/windows/system32/bcryptprimitives.dll", _PREFIX / "random.c"
    if not library.exists():
        source.write_text(_RANDOM, "utf-8")
        run(["x86_64-w64-mingw32-gcc", "-shared", "-o", library, source, "-ladvapi32"])


def test_crates() -> None:
    left_out = ["--exclude=ferrite-bridge", "--exclude=ferrite-scopes"]
    left_out += ["--", *(f"--skip={name}" for name in _SKIPPED)]
    binaries.cargo("windows-x64", "test", "--quiet", "--no-fail-fast", "--tests", "--workspace", *left_out)


def self_check(archive: Path, pythons: list[str]) -> None:
    """The headless editor needs a core of its own for its syntaxes, which an archive's lacks."""
    binaries.cargo("windows-x64", "build", "--package", "ferrite-bridge", "--features", "headless")
    tools = _PREFIX / "drive_c/ferrite"
    shutil.rmtree(tools, ignore_errors=True)
    shutil.copytree(ROOT / "python_shim", tools, ignore=shutil.ignore_patterns("*.so", "__pycache__"))
    shutil.copyfile(binaries.made("windows-x64", "debug"), tools / "ferrite/_core.pyd")
    for python in pythons:
        command = ["wine", python, "-X", "utf8", "-c", _SELF_CHECK, "C:/ferrite", str(archive)]
        # Python does not start under Wine if a standard stream is a file.
        done = subprocess.run(command, input="", capture_output=True, encoding="utf-8", errors="replace")
        print(done.stdout, done.stderr, sep="", flush=True)
        if done.returncode:
            raise Failed(f"Self Check failed under Wine, on {python}")
