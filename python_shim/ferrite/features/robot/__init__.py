"""Robot Framework Assistant: completion, navigation and diagnostics in Robot data."""

from __future__ import annotations

from . import commands, database, diagnostics, request

PLUGINS = [*commands.PLUGINS, *database.PLUGINS, *diagnostics.PLUGINS]

claims = request.is_robot
start = diagnostics.check_visible
stop = diagnostics.erase_all


def programs() -> list[str]:
    return [request.users_python()]
