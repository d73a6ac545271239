"""gcc's preprocessor, with the options of the project's CMake build, which is configured in a scratch folder."""

from __future__ import annotations

import functools
import json
import os
import shlex
import subprocess
from pathlib import Path
from typing import Iterator

from .model import Import, written

ENDINGS = (".c", ".h", ".cc", ".cpp", ".hpp")


def imports(corpus: Path, scratch: Path) -> Iterator[Import]:
    if not (corpus / "CMakeLists.txt").is_file():
        return
    build = scratch / "build"
    configure = ["cmake", "-S", corpus, "-B", build, "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON"]
    subprocess.run(configure, check=True, capture_output=True)
    entries = json.loads((build / "compile_commands.json").read_text())
    for include in written(corpus, ENDINGS, r'^[ \t]*#[ \t]*include[ \t]*("[^"\n]+"|<[^>\n]+>)'):
        # A header, or another system's source, is given the options of the nearest file that is built.
        entry = max(entries, key=lambda entry: len(os.path.commonpath([entry["file"], include.file])))
        yield Import(include, header(include.text, include.file.parent, entry["command"], entry["file"].endswith(".c")))


def header(name: str, folder: Path, command: str, is_c: bool) -> Path | None:
    words = shlex.split(command)
    options = [
        word for before, word in zip(["", *words], words) if word.startswith(("-I", "-isystem")) or before == "-isystem"
    ]
    return preprocess(name, folder, ("-x", "c" if is_c else "c++", *options))


@functools.lru_cache(maxsize=None)
def preprocess(name: str, folder: Path, options: tuple[str, ...]) -> Path | None:
    command = ["gcc", "-H", "-M", *options, "-"]
    done = subprocess.run(command, input=f"#include {name}\n", cwd=folder, capture_output=True, text=True)
    opened = [line[2:] for line in done.stderr.splitlines() if line.startswith(". ")]
    return folder / opened[0] if opened else None
