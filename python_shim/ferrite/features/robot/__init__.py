"""Robot Framework Assistant: completion, navigation and diagnostics in Robot data."""

from __future__ import annotations

from ...editor import deferred
from . import diagnostics, request

PLUGINS = [
    *diagnostics.PLUGINS,
    *deferred.commands(
        f"{__name__}.commands",
        text="ferrite_robot_references ferrite_robot_rename ferrite_robot_run_test ferrite_robot_symbols "
        "jump_to_keyword setting_importer show_keyword_documentation",
    ),
    *deferred.commands(
        f"{__name__}.database",
        text="index_open_tab log_commands open_log_file scan_and_index_open_tab scan scan_index scan_open_tab",
    ),
]

claims = request.is_robot
start = diagnostics.check_visible
stop = diagnostics.erase_all


def programs() -> list[str]:
    return [request.users_python()]
