"""Starts the headless editor for the command line."""

from __future__ import annotations

import contextlib
import os
import shutil
import sys
import tempfile
from typing import Iterator, Mapping, TextIO

from ..editor import files, values
from ..editor.application import App
from . import assemble


class UsageError(Exception):
    """The command line or a script is wrong. The message says how."""


@contextlib.contextmanager
def editor(project: str | None, data_dir: str | None, packages: Mapping[str, str] | None = None) -> Iterator[App]:
    """With no `packages`, Ferrite is assembled afresh and loaded. With no `data_dir`, nothing is kept."""
    with contextlib.ExitStack() as cleanup:
        scratch = tempfile.mkdtemp(prefix="ferrite-")
        # Windows will not delete a binary that is loaded.
        cleanup.callback(shutil.rmtree, scratch, ignore_errors=True)
        data_dir = os.path.abspath(data_dir or os.path.join(scratch, "data"))
        if packages is None:
            packages = {assemble.NAME: os.path.join(scratch, assemble.NAME)}
            assemble.assemble(packages[assemble.NAME], with_bytecode=True, is_temporary=True)
        mounted = {name: os.path.abspath(folder) for name, folder in packages.items()}
        yield cleanup.enter_context(App(data_dir, project and os.path.abspath(project), mounted))


@contextlib.contextmanager
def own_stdout() -> Iterator[TextIO]:
    """Standard output for the caller alone. What plugins and their programs print goes to standard error."""
    sys.stdout.flush()
    with open(os.dup(1), "w", encoding="utf-8", errors="backslashreplace", newline="\n") as out:
        os.dup2(2, 1)
        try:
            with contextlib.redirect_stdout(sys.stderr):
                yield out
        finally:
            os.dup2(out.fileno(), 1)


def check_project(path: str) -> None:
    with open(path, "rb") as file:
        try:
            values.decode(files.decode(file.read()).text)
        except ValueError as error:
            raise UsageError(f"the project {path} is not JSON: {error}") from None
