"""OverrideAudit: reports on the files that override packages, and keeps them in step with upgrades."""

from __future__ import annotations

from ...editor import deferred
from . import automatic, tracking

PLUGINS = [
    *tracking.PLUGINS,
    *deferred.commands(
        f"{__name__}.changes",
        text="ferrite_overrides_freshen override_audit_delete_override override_audit_freshen_override "
        "override_audit_freshen_package override_audit_revert_override",
        window="ferrite_overrides_restore ferrite_overrides_restore_base ferrite_overrides_tidy",
    ),
    *deferred.commands(f"{__name__}.conflicts", text="ferrite_overrides_next_conflict ferrite_overrides_take"),
    *deferred.commands(
        f"{__name__}.creating", text="override_audit_context_create_override", window="override_audit_create_override"
    ),
    *deferred.commands(
        f"{__name__}.diffs",
        text="ferrite_overrides_diff ferrite_overrides_upstream "
        "override_audit_diff_override override_audit_edit_override override_audit_toggle_override",
        window="override_audit_diff_single",
    ),
    *deferred.commands(f"{__name__}.external", text="override_audit_diff_externally"),
    *deferred.commands(
        f"{__name__}.extracting", text="ferrite_overrides_context_extract", window="ferrite_overrides_extract"
    ),
    *deferred.commands(f"{__name__}.merging", text="ferrite_overrides_merge"),
    *deferred.commands(
        f"{__name__}.reports",
        text="override_audit_diff_package override_audit_refresh_report",
        window="override_audit_diff_report override_audit_override_report override_audit_package_report",
    ),
]


def start() -> None:
    automatic.start()
    tracking.start()


def stop() -> None:
    automatic.stop()
