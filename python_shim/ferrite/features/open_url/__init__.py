"""Open URL: opens the file, folder or address at the caret, and writes links to places."""

from __future__ import annotations

from ...editor import deferred
from . import watching

PLUGINS = [
    watching.FerriteLinkListener,
    *deferred.commands(
        f"{__name__}.clipboard", text="copy_deep_link copy_transformed_path paste_relative_path select_url"
    ),
    *deferred.commands(f"{__name__}.opening", text="open_url"),
]

start = watching.start
stop = watching.stop
