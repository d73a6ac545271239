"""IndentX: lays out JSON and XML."""

from __future__ import annotations

from ...editor import deferred

PLUGINS = [
    *deferred.commands(
        f"{__name__}.commands", text="basic_indent basic_unindent json_indent_format json_to_yaml report_issue"
    ),
    *deferred.commands(
        f"{__name__}.paths",
        text="ferrite_indentx_path ferrite_indentx_go_to_path ferrite_indentx_list_paths ferrite_indentx_query",
    ),
]
