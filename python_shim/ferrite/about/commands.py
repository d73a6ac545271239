"""The commands."""

from __future__ import annotations

import sublime
import sublime_plugin

from .. import switches
from ..editor import panels
from ..features import FEATURES
from . import self_check, status

_WORDS = {True: "on", False: "off"}


class FerriteChooseFeaturesCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        reasons, items = switches.reasons_off(), []
        for it in FEATURES:
            is_on, has_keys = it not in reasons, switches.keys_are_on(it.name)
            is_switched_off = switches.is_switched_off(it.name)
            why = "" if is_on or is_switched_off else f"Now {reasons[it]}. "
            switch, switch_keys = (
                f"Switch {it.name} {_WORDS[is_switched_off]}",
                f"Switch its bindings {_WORDS[not has_keys]}",
            )
            items.append(sublime.QuickPanelItem(it.original, why + switch, _WORDS[is_on]))
            items.append(sublime.QuickPanelItem(f"{it.original}: keys", switch_keys, _WORDS[has_keys]))
        panels.choose(self.window, items, lambda index: switches.toggle(FEATURES[index // 2].name, keys=index % 2 == 1))


class FerriteStatusCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        status.show(self.window, "Ferrite Status")


class FerriteSelfCheckCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        self_check.start(self.window)
