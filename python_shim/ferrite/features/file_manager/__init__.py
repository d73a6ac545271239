"""FileManager: creating, renaming, moving, duplicating and deleting, from the keyboard or the side bar."""

from __future__ import annotations

from ...editor import deferred
from . import base, built_ins

PLUGINS = [
    *built_ins.PLUGINS,
    *built_ins.STAND_INS,
    *deferred.commands(
        f"{__name__}.changing", window="ferrite_move_to_folder fm_delete fm_duplicate fm_move fm_rename fm_rename_path"
    ),
    *deferred.commands(f"{__name__}.creating", window="ferrite_create_in_folder fm_create"),
    *deferred.commands(f"{__name__}.pasting", window="ferrite_copy_files ferrite_cut_files ferrite_paste_files"),
    *deferred.commands(f"{__name__}.references", text="fm_create_file_from_selection"),
    *deferred.commands(f"{__name__}.undoing", window="ferrite_undo_file_change"),
    *deferred.commands(f"{__name__}.prompt", text="ferrite_complete_path"),
    *deferred.commands(
        f"{__name__}.showing",
        window="fm_copy fm_edit_to_the_left fm_edit_to_the_right fm_find_in_files fm_open_all fm_open_in_browser"
        " fm_open_in_explorer fm_open_terminal",
    ),
]


def claims(_: object) -> bool:
    return base.KEY_IS_ON.get()
