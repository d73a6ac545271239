"""Robot Framework Assistant: completion, navigation and diagnostics in Robot data."""

from __future__ import annotations

import sublime
import sublime_plugin

from ...editor import deferred
from ...editor.languages import checks
from . import request

LANGUAGE = request.LANGUAGE


class FerriteRobotListener(sublime_plugin.EventListener):
    def on_post_save(self, view: sublime.View) -> None:
        if request.is_robot(view) and request.Config(view.window())[request.AUTOMATIC_UPDATE]:
            checks.check_visible(LANGUAGE)


PLUGINS = [
    FerriteRobotListener,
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


def programs() -> list[str]:
    return [request.users_python()]
