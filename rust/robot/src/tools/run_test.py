"""Runs in the user's Python: runs Robot, and says where each failure is.

run_test.py ORDER.json
"""

from __future__ import annotations

import datetime
import json
import os
import platform
import re
import sys
from pathlib import Path
from typing import Any

try:
    from robot import run_cli, version
    from robot.api import SuiteVisitor
except ImportError:
    sys.exit(f"Robot Framework is not installed in {sys.executable}")

# The keys of robot.toml that say how a test runs. Those that choose tests do not count: the caret has chosen.
OPTIONS = {
    "variables": "--variable",
    "variable-files": "--variablefile",
    "python-path": "--pythonpath",
    "languages": "--language",
    "listeners": "--listener",
    "pre-run-modifiers": "--prerunmodifier",
    "metadata": "--metadata",
    "set-tag": "--settag",
    "skip-on-failure": "--skiponfailure",
    "log-level": "--loglevel",
    "debug-file": "--debugfile",
    "output": "--output",
    "log": "--log",
    "report": "--report",
    "xunit": "--xunit",
}
FLAGS = {"dry-run": "--dryrun", "exit-on-failure": "--exitonfailure", "rpa": "--rpa"}

with open(sys.argv[1], encoding="utf-8") as order_file:
    ORDER = json.load(order_file)
FILE = Path(ORDER["file"])
WANTED = FILE.parent if FILE.stem == "__init__" else FILE
FAILURES: list[str] = []
# Robot asks a listener for its file, and a script that is given with `-c` has none.
__file__ = sys.argv[1]


class Selection(SuiteVisitor):  # type: ignore[misc]
    """Leaves only the wanted file or test, within the folders that set it up."""

    def start_suite(self, suite: Any) -> None:
        def is_on_the_way(source: Path) -> bool:
            return source == WANTED or source in WANTED.parents or WANTED in source.parents

        suite.suites = [child for child in suite.suites if is_on_the_way(Path(child.source))]
        if ORDER["test"] is not None:
            suite.tests = [test for test in suite.tests if test.name == ORDER["test"]]

    def visit_test(self, test: Any) -> None:
        pass


class Failures:
    ROBOT_LISTENER_API_VERSION = 2

    def __init__(self) -> None:
        self.steps: list[str] = []

    def end_keyword(self, name: str, it: Any) -> None:
        if it["status"] == "FAIL" and it.get("source") and it.get("lineno"):
            self.steps.append(f"{it['source']}:{it['lineno']}: {name or it['type']}")

    def end_test(self, name: str, it: Any) -> None:
        if it["status"] == "FAIL":
            FAILURES.extend([*self.steps, f"{it.get('source')}:{it.get('lineno', 1)}: {name}"])
        self.steps = []

    def end_suite(self, name: str, it: Any) -> None:
        if it["status"] == "FAIL":
            FAILURES.extend(self.steps)
        self.steps = []


def text_of(value: Any) -> str:
    """A value of robot.toml, which may be `{ expr = "…" }`."""
    if isinstance(value, dict):
        names = {"environ": os.environ, "re": re, "platform": platform, "Path": Path, "datetime": datetime.datetime}
        value = eval(value["expr"], {**names, "date": datetime.date, "timedelta": datetime.timedelta})
    return str(value)


def values_of(setting: Any) -> list[str]:
    if isinstance(setting, dict) and "expr" not in setting:
        return [":".join([name, *values_of(value)]) for name, value in setting.items()]
    return [text_of(value) for value in (setting if isinstance(setting, list) else [setting])]


def arguments() -> list[str]:
    settings = ORDER["settings"]
    os.environ.update({name: text_of(value) for name, value in settings.get("env", {}).items()})
    words = [word for key, flag in OPTIONS.items() for it in values_of(settings.get(key, [])) for word in (flag, it)]
    words += [flag for key, flag in FLAGS.items() if settings.get(key) is True]
    words += [
        "--outputdir",
        text_of(settings.get("output-dir", ORDER["results"])),
        *values_of(settings.get("args", [])),
    ]
    words += ["--listener", "__main__.Failures", "--prerunmodifier", "__main__.Selection", "--consolecolors", "off"]
    if Path(ORDER["top"]).is_dir():
        words += ["--extension", ":".join({"robot", FILE.suffix[1:]})]
        if [int(part) for part in re.findall(r"\d+", version.VERSION)[:2]] >= [6, 1]:
            # So that a mistake in another file is not even read.
            words += ["--parseinclude", re.sub(r"[*?[]", r"[\g<0>]", str(WANTED))]
    return [*words, ORDER["top"]]


status = run_cli(arguments(), exit=False)
print("\n".join(FAILURES))
sys.exit(status)
