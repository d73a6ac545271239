"""InsertDate: inserts the date and time, in any format, zone and language."""

from __future__ import annotations

from .commands import (
    FerriteInsertAnyDateCommand,
    InsertDateCommand,
    InsertDatePanelCommand,
    InsertDatePromptCommand,
    InsertDateSelectTimezoneCommand,
)

PLUGINS = [
    FerriteInsertAnyDateCommand,
    InsertDateCommand,
    InsertDatePanelCommand,
    InsertDatePromptCommand,
    InsertDateSelectTimezoneCommand,
]
