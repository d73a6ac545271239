"""Robot Framework Assistant: completion, navigation and diagnostics in Robot data."""

from __future__ import annotations

import sublime
import sublime_plugin

from ...editor import deferred, views
from ...editor.languages import checks
from . import request

LANGUAGE = request.LANGUAGE


class FerriteRobotListener(sublime_plugin.EventListener):
    def on_post_save(self, view: sublime.View) -> None:
        if not request.is_robot(view):
            return
        config = request.Config(view.window())
        if config[request.AUTOMATIC_UPDATE]:
            checks.check_visible(LANGUAGE)
        view.erase_regions(request.LINT_KEY)
        if config[request.LINT_ON_SAVE]:
            from . import robocop

            robocop.lint_if_allowed(view)


PLUGINS = [
    FerriteRobotListener,
    *deferred.commands(
        f"{__name__}.commands",
        text="ferrite_robot_quick_fix ferrite_robot_references ferrite_robot_rename ferrite_robot_select_profile "
        "ferrite_robot_symbols ferrite_robot_unused_keywords jump_to_keyword setting_importer "
        "show_keyword_documentation",
    ),
    *deferred.commands(f"{__name__}.running", text="ferrite_robot_open_run_log ferrite_robot_run_test"),
    *deferred.commands(f"{__name__}.robocop", text="ferrite_robot_format ferrite_robot_lint"),
    *deferred.commands(
        f"{__name__}.database",
        text="index_open_tab log_commands open_log_file scan_and_index_open_tab scan scan_index scan_open_tab",
    ),
]

claims = request.is_robot


def stop() -> None:
    for view in views.everywhere():
        view.erase_regions(request.LINT_KEY)


def programs() -> list[str]:
    return [request.users_python()]
