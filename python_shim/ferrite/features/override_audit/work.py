"""Runs the core's calls as jobs."""

from __future__ import annotations

from typing import Callable, TypeVar

import sublime

from ... import _core
from ...editor import jobs, messages
from . import config

T = TypeVar("T")

MAX_NAMED = 15
"""How many files a dialog lists."""


def run(
    label: str,
    work: Callable[[_core.Auditor, _core.Task], T],
    done: Callable[[T], object] | None = None,
    *,
    key: object = None,
    failed: Callable[[str], object] | None = None,
) -> None:
    auditor = config.auditor()
    jobs.start(label, lambda task: work(auditor, task), done, key=key, failed=failed or complain)


def complain(reason: str) -> None:
    sublime.error_message(f"OverrideAudit: {reason}")


def complain_of_failures(outcome: _core.Outcome) -> None:
    if outcome["failures"]:
        complain("\n".join(["some files were left as they are.\n", *outcome["failures"][:MAX_NAMED]]))


def say(text: str) -> None:
    sublime.status_message(f"OverrideAudit: {text}")


def keep_missing_bases(packages: list[str] | None) -> None:
    """In all packages, if none are named."""

    def log_failures(outcome: _core.Outcome) -> None:
        for failure in outcome["failures"]:
            log_unkept(failure)

    run("Keeping packed files", lambda it, task: it.keep_missing_bases(packages, task), log_failures, failed=log_unkept)


def log_unkept(reason: str) -> None:
    """Nobody asked for the copy, so a failure goes to the console."""
    messages.log(f"no copy was kept for a later merge: {reason}")
