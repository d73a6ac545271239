"""OverrideAudit: reports on the files that override packages, and keeps them in step with upgrades."""

from __future__ import annotations

from . import automatic, changes, creating, diffs, external, hover, reports, tracking

PLUGINS = [
    *changes.PLUGINS,
    *creating.PLUGINS,
    *diffs.PLUGINS,
    *external.PLUGINS,
    *hover.PLUGINS,
    *reports.PLUGINS,
    *tracking.PLUGINS,
]


def start() -> None:
    automatic.start()
    tracking.start()


def stop() -> None:
    automatic.stop()
