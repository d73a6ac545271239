"""Runs in the user's Python: runs Robot, and says where each failure is.

run_test.py FILE RESULTS_FOLDER [TEST_PATTERN]
"""

from __future__ import annotations

import sys
from typing import Any

from robot import run


class Failures:
    ROBOT_LISTENER_API_VERSION = 2

    def __init__(self) -> None:
        self.steps: list[str] = []
        self.lines: list[str] = []

    def end_keyword(self, name: str, it: Any) -> None:
        if it["status"] == "FAIL" and it.get("source") and it.get("lineno"):
            self.steps.append(f"{it['source']}:{it['lineno']}: {name or it['type']}")

    def end_test(self, name: str, it: Any) -> None:
        if it["status"] == "FAIL":
            self.lines += [*self.steps, f"{it.get('source')}:{it.get('lineno', 1)}: {name}"]
        self.steps = []


failures = Failures()
status = run(sys.argv[1], test=sys.argv[3:] or None, outputdir=sys.argv[2], listener=failures, consolecolors="off")
print("\n".join(failures.lines))
sys.exit(status)
