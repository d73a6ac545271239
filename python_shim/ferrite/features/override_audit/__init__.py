"""OverrideAudit: reports on the files that override packages, and keeps them in step with upgrades."""

from __future__ import annotations

from ...editor import deferred
from . import automatic, creating, external, hover, reports, tracking

PLUGINS = [
    *creating.PLUGINS,
    *external.PLUGINS,
    *hover.PLUGINS,
    *reports.PLUGINS,
    *tracking.PLUGINS,
    *deferred.commands(
        f"{__name__}.changes",
        text="ferrite_overrides_freshen override_audit_delete_override override_audit_freshen_override "
        "override_audit_freshen_package override_audit_revert_override",
        window="ferrite_overrides_restore ferrite_overrides_tidy",
    ),
    *deferred.commands(
        f"{__name__}.diffs",
        text="ferrite_overrides_diff ferrite_overrides_merge ferrite_overrides_upstream "
        "override_audit_diff_override override_audit_edit_override override_audit_toggle_override",
        window="override_audit_diff_single",
    ),
]


def start() -> None:
    automatic.start()
    tracking.start()


def stop() -> None:
    automatic.stop()
