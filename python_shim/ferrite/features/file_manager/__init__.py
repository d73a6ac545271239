"""FileManager: creating, renaming, moving, duplicating and deleting, from the keyboard or the side bar."""

from __future__ import annotations

from . import built_ins, changing, creating, prompt, showing

PLUGINS = [*built_ins.PLUGINS, *changing.PLUGINS, *creating.PLUGINS, *prompt.PLUGINS, *showing.PLUGINS]


def claims(_: object) -> bool:
    return creating.KEY_IS_ON.get()
