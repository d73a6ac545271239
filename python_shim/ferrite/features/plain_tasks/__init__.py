"""PlainTasks: to-do lists in plain text."""

from __future__ import annotations

import sublime

from ...editor import deferred
from . import lists, marks, popups, schemes, typing_aids

PLUGINS = [
    *marks.PLUGINS,
    *popups.PLUGINS,
    *schemes.PLUGINS,
    *typing_aids.PLUGINS,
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

stop = marks.stop


def claims(view: sublime.View) -> bool:
    """The key for the list of tags is RESTer's elsewhere."""
    return lists.is_list(view.settings())
