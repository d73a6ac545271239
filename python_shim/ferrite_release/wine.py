"""Runs the crates' tests, built for Windows, under Wine."""

from __future__ import annotations

import os

from . import ROOT, binaries, run

_PREFIX = ROOT / "target" / "wine"
# Rust's standard library takes its random numbers from a library that Windows 10 has and Wine 8 lacks.
_RANDOM = """\
int SystemFunction036(void *, unsigned long);
__declspec(dllexport) int ProcessPrng(void *bytes, unsigned long long count) { return SystemFunction036(bytes, count); }
"""


def test() -> None:
    os.environ.update(CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER="wine", WINEDEBUG="-all", WINEPREFIX=str(_PREFIX))
    run(["wine", "wineboot", "--init"])
    library, source = _PREFIX / "drive_c/windows/system32/bcryptprimitives.dll", _PREFIX / "random.c"
    if not library.exists():
        source.write_text(_RANDOM, "utf-8")
        run(["x86_64-w64-mingw32-gcc", "-shared", "-o", library, source, "-ladvapi32"])
    left_out = ["--exclude=ferrite-bridge", "--exclude=ferrite-scopes"]
    binaries.cargo("windows-x64", "test", "--quiet", "--no-fail-fast", "--tests", "--workspace", *left_out)
