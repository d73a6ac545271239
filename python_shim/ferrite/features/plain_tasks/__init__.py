"""PlainTasks: to-do lists in plain text."""

from __future__ import annotations

import sublime

from ...editor import deferred
from . import listener

PLUGINS = [
    listener.FerriteTaskListener,
    *deferred.commands(f"{__name__}.popups", text="plain_tasks_calendar"),
    *deferred.commands(f"{__name__}.schemes", window="ferrite_tasks_select_color_scheme"),
    *deferred.commands(f"{__name__}.typing_aids", text="ferrite_tasks_expand_word"),
    *deferred.commands(
        f"{__name__}.editing",
        text="plain_task_insert_date plain_tasks_archive plain_tasks_archive_org plain_tasks_cancel "
        "plain_tasks_complete plain_tasks_inject_due_date plain_tasks_new plain_tasks_new_with_date "
        "plain_tasks_org_archive plain_tasks_re_calculate_time_for_tasks plain_tasks_remove_bold "
        "plain_tasks_replace_short_date plain_tasks_sort_by_date plain_tasks_sort_by_due_date_and_priority "
        "ferrite_tasks_toggle_timer",
        window="ferrite_tasks_tutorial plain_tasks_new_task_doc",
    ),
    *deferred.commands(f"{__name__}.export", text="plain_tasks_convert_to_html plain_tasks_copy_stats"),
    *deferred.commands(
        f"{__name__}.filtering", text="ferrite_tasks_search plain_tasks_fold_to_due_tags plain_tasks_fold_to_tags"
    ),
    *deferred.commands(
        f"{__name__}.finding",
        text="plain_tasks_goto_tag plain_tasks_open_link plain_tasks_open_url",
        window="ferrite_tasks_agenda",
    ),
]

stop = listener.stop


def claims(view: sublime.View) -> bool:
    """The key for the list of tags is RESTer's elsewhere."""
    return listener.is_list(view.settings())
