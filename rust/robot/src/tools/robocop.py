"""Runs in the user's Python: has Robocop format a file in place, or check it. What it prints goes to FILE.printed.

robocop.py format|check FILE [SETTINGS]
"""

from __future__ import annotations

import contextlib
import importlib.util
import os
import runpy
import sys

NOT_INSTALLED = 3
ISSUE = "@{line}:{col}:{end_line}:{end_col}:{desc} ({rule_id})"


def command_line(action: str, file: str, settings: list[str]) -> list[str]:
    """The module, then its arguments."""
    spec = importlib.util.find_spec("robocop")
    folders = (spec and spec.submodule_search_locations) or []
    parts = {part for folder in folders for part in os.listdir(folder)}
    if "formatter" in parts:
        shared = ["robocop", action, *(["--config", *settings] if settings else [])]
        shared += ["--no-cache"] if "cache.py" in parts else []
        if action == "format":
            return [*shared, "--overwrite", "--no-check", "--no-diff", file]
        simple = ["--configure", "print_issues.output_format=simple"]
        return [*shared, "--exit-zero", *simple, "--issue-format", ISSUE, file]
    # Before version 6, Robocop only checked, and Robotidy formatted.
    if action == "format":
        return ["robotidy", "--overwrite", *tidy_settings(), file]
    return ["robocop", "--configure", "return_status:quality_gate:E=-1:W=-1:I=-1", "--format", ISSUE, file]


def tidy_settings() -> list[str]:
    found = [name for name in ("robotidy.toml", ".robotidy", "pyproject.toml") if os.path.isfile(name)]
    return ["--config", found[0]] if found else []


def main() -> None:
    module, *sys.argv[1:] = command_line(sys.argv[1], sys.argv[2], sys.argv[3:])
    if importlib.util.find_spec(module) is None:
        print(f"Robocop is not installed in {sys.executable}", file=sys.stderr)
        sys.exit(NOT_INSTALLED)
    # Or it would wrap its lines.
    os.environ.update(COLUMNS="100000", NO_COLOR="1")
    with open(sys.argv[-1] + ".printed", "w", encoding="utf-8") as printed, contextlib.redirect_stdout(printed):
        runpy.run_module(module, run_name="__main__")


main()
