"""Which features were on at the last start, so that the first start and a feature's first can be told."""

from __future__ import annotations

from typing import NamedTuple

from .editor import messages, stored
from .features import Feature

WELCOME_SHEET = "ferrite_welcome_sheet"
"""A setting of the window that shows it, since each switch reloads the modules."""
_RECORD = stored.Record("last-start.json", format=1)


class Start(NamedTuple):
    is_first: bool
    new_features: list[Feature]


def note(features: list[Feature]) -> Start:
    names = [feature.name for feature in features]
    try:
        last = _RECORD.read()
    except stored.Unreadable:
        # It holds nothing that is the user's.
        last = {}
    earlier = (last or {}).get("features")
    try:
        if earlier != names:
            _RECORD.write({"features": names})
    except OSError as error:
        # Or every start would be the first.
        messages.log(f"the start could not be recorded: {error}")
        return Start(is_first=False, new_features=[])
    known = earlier if isinstance(earlier, list) else []
    return Start(is_first=last is None, new_features=[it for it in features if it.name not in known])
