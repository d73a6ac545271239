"""Marks for tests that need what some systems lack."""

import os
import sys

import pytest

BINARY = "_core.pyd" if os.name == "nt" else "_core.abi3.so"

with_sh = pytest.mark.skipif(os.name == "nt", reason="it needs a POSIX shell and its programs")
on_linux = pytest.mark.skipif(
    sys.platform != "linux", reason="it needs Linux's /proc, its trash, or names that differ by case"
)


def native(*paths):
    return [path.replace("/", os.sep) for path in paths]
