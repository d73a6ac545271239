"""`ast` and `importlib`'s path finder, as if each project of the tree were installed and each file run by pytest."""

from __future__ import annotations

import ast
import json
import subprocess
import sys
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Iterator

from ..trees import sources
from .model import Import, Written, text_of


def imports(corpus: Path, scratch: Path) -> Iterator[Import]:
    program = next(corpus.glob(".venv/bin/python"), "python3")
    asked = subprocess.check_output([program, "-I", "-c", "import json, sys; print(json.dumps(sys.path))"], cwd=corpus)
    for file in sources(corpus, (".py",)):
        text = text_of(file)
        try:
            tree = ast.parse(text)
        except SyntaxError:
            continue
        lines = text.split("\n")
        path = [*own_folders(file, corpus), *json.loads(asked)]
        for node in ast.walk(tree):
            for alias in node.names if isinstance(node, (ast.Import, ast.ImportFrom)) else []:
                before = lines[alias.lineno - 1].encode()[: alias.col_offset].decode()
                point = sum(len(line) + 1 for line in lines[: alias.lineno - 1]) + len(before) + len(alias.name) // 2
                if isinstance(node, ast.ImportFrom):
                    module = node.module.split(".") if node.module else []
                    start = file.parents[node.level - 1] if node.level else None
                    truth = find([*module, alias.name], path, start) or find(module, path, start)
                else:
                    truth = find(alias.name.split("."), path, None)
                yield Import(Written(file, lines[node.lineno - 1].strip(), point), truth)


def own_folders(file: Path, corpus: Path) -> list[str]:
    inside = [folder for folder in file.parents if folder.is_relative_to(corpus)]
    projects = [it for it in inside if it == corpus or (it / "pyproject.toml").exists() or (it / "setup.py").exists()]
    installed = [project / "src" if (project / "src").is_dir() else project for project in projects]
    is_installed = any(file.is_relative_to(project / "src") for project in projects)
    base = next(folder for folder in file.parents if not (folder / "__init__.py").exists())
    return [str(folder) for folder in ([] if is_installed else [base]) + installed]


def find(names: list[str], path: list[str], package: Path | None) -> Path | None:
    if package is None and names[0] in sys.builtin_module_names:
        return None
    folders = [str(package)] if package else path
    origin = str(package / "__init__.py") if package else None
    for name in names:
        spec = PathFinder.find_spec(name, folders) if folders else None
        if spec is None:
            return None
        folders = list(
            spec.submodule_search_locations._path if spec.origin is None else spec.submodule_search_locations or []
        )
        origin = spec.origin
    return Path(origin) if origin and origin.endswith(".py") and Path(origin).is_file() else None
