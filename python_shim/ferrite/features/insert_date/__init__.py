"""InsertDate: inserts the date and time, in any format, zone and language."""

from __future__ import annotations

from ...editor import deferred

PLUGINS = deferred.commands(
    f"{__name__}.commands",
    application="insert_date_select_timezone",
    text="ferrite_insert_any_date ferrite_rewrite_date ferrite_step_date insert_date insert_date_panel "
    "insert_date_prompt",
)


def status_lines() -> list[str]:
    # Imported late, like the commands, so that loading costs nothing.
    from . import dates

    return dates.status_lines()
