"""The commands."""

from __future__ import annotations

import sublime
import sublime_plugin

from .. import switches
from ..editor import consent, panels
from ..features import FEATURES
from . import self_check, status, welcome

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

        def toggle(index: int) -> None:
            name, keys = FEATURES[index // 2].name, index % 2 == 1
            switches.switch(
                name, on=not switches.keys_are_on(name) if keys else switches.is_switched_off(name), keys=keys
            )

        panels.choose(self.window, items, toggle)


class FerriteSwitchCommand(sublime_plugin.ApplicationCommand):
    def run(self, feature: str, on: bool, keys: bool = False) -> None:
        found = next((it for it in FEATURES if it.name == feature), None)
        if found is None:
            sublime.status_message(f'Ferrite: there is no feature "{feature}"')
            return
        if on and not keys and found in switches.enabled_originals():
            question = f'Disable the {found.original} package? It stays installed, and is listed in "ignored_packages".'
            if not sublime.ok_cancel_dialog(question, "Disable"):
                return
            switches.disable_original(found)
        switches.switch(feature, on=on, keys=keys)


class FerriteFreeCharacterKeysCommand(sublime_plugin.ApplicationCommand):
    def run(self, free: bool = True) -> None:
        switches.free_character_keys(free=free)


class FerriteWelcomeCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        welcome.show(self.window, is_asked_for=True)


class FerriteWithdrawConsentCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        given = consent.all_given()
        if not given:
            self.window.status_message("Ferrite: no project has your consent")
            return
        items = [panels.plain_item(it.project_label, it.summary) for it in given]
        choices = [[it] for it in given]
        if len(given) > 1:
            items.append(panels.plain_item("All of these", f"{len(given)} answers"))
            choices.append(given)
        panels.choose(self.window, items, lambda index: consent.withdraw(choices[index]), placeholder="Withdraw")


class FerriteStatusCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        status.show(self.window, "Ferrite Status")


class FerriteSelfCheckCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        self_check.start(self.window)
