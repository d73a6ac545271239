"""IndentX: lays out JSON and XML."""

from __future__ import annotations

from ...editor import deferred

PLUGINS = deferred.commands(
    f"{__name__}.commands", text="basic_indent basic_unindent json_indent_format json_to_yaml report_issue"
)
