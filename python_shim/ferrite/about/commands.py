"""The commands."""

from __future__ import annotations

import sublime
import sublime_plugin

from .. import switches
from ..editor import panels
from ..features import FEATURES
from . import self_check, status


class FerriteChooseFeaturesCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        reasons, items = switches.reasons_off(), []
        for it in FEATURES:
            states = ["off" if it in reasons else "on", "on" if switches.keys_are_on(it.name) else "off"]
            verbs = ["on" if switches.is_switched_off(it.name) else "off", "off" if states[1] == "on" else "on"]
            why = f"Now {reasons[it]}. " if it in reasons and verbs[0] == "off" else ""
            items.append(sublime.QuickPanelItem(it.original, f"{why}Switch {it.name} {verbs[0]}", states[0]))
            items.append(sublime.QuickPanelItem(f"{it.original}: keys", f"Switch its bindings {verbs[1]}", states[1]))
        panels.choose(self.window, items, lambda index: switches.toggle(FEATURES[index // 2].name, keys=index % 2 == 1))


class FerriteStatusCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        status.show(self.window, "Ferrite Status")


class FerriteSelfCheckCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        self_check.start(self.window)
