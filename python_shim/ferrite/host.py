"""Keeps the loaded features in step with the switches, and passes the editor's events to the shared parts."""

from __future__ import annotations

import importlib
import os
import traceback
from types import ModuleType
from typing import Any

import sublime
import sublime_plugin

from . import _core, package, switches
from .editor import deferred, edits, index, jobs, messages, navigation, places
from .features import Feature


class Host:
    def __init__(self) -> None:
        self.loaded: dict[str, ModuleType] = {}
        self._wanted: list[Feature] = []
        self.failures: dict[str, str] = {}
        self._is_running = False

    def load_features(self) -> list[type]:
        """The editor finds commands as it imports plugin.py, so this cannot wait for `plugin_loaded`."""
        plugins: list[type] = [FerriteListener, FerriteMenuItemCommand, *edits.PLUGINS, *jobs.PLUGINS]
        about = "ferrite_choose_features ferrite_self_check ferrite_status"
        plugins += deferred.commands(f"{__package__}.about.commands", window=about)
        self._wanted = switches.features_on()
        for feature in self._wanted:
            try:
                module = importlib.import_module(f".features.{feature.name.replace('-', '_')}", __package__)
                plugins += module.PLUGINS
            except Exception as error:
                self.failures[feature.name] = repr(error)
                messages.log(f"{feature.name} failed to load:\n{traceback.format_exc()}")
            else:
                self.loaded[feature.name] = module
        return plugins

    def start(self) -> None:
        self._is_running = True
        for feature, reason in switches.reasons_off().items():
            messages.log(f"{feature.name} is off: {reason}")
        if self.failures:
            sublime.status_message(f"Ferrite: {', '.join(self.failures)} failed to load; the console says why")
        self._call_each("start")
        switches.watch(self.reload_if_switched)
        # In case the settings were not ready at import.
        self.reload_if_switched()

    def stop(self) -> None:
        self._is_running = False
        switches.unwatch()
        jobs.stop_all()
        self._call_each("stop")
        index.stop()

    def _call_each(self, hook: str) -> None:
        for name, module in self.loaded.items():
            try:
                if hasattr(module, hook):
                    getattr(module, hook)()
            except Exception:
                messages.log(f"{name} failed to {hook}:\n{traceback.format_exc()}")
                sublime.status_message(f"Ferrite: {name} failed to {hook}; the console says why")

    def reload_if_switched(self) -> None:
        wanted = switches.features_on()
        if not self._is_running or wanted == self._wanted:
            return
        self._wanted = wanted
        # The editor renews its commands only when it reloads a plugin itself, which it does when the file is written.
        path = os.path.join(package.FOLDER, "plugin.py")
        try:
            with open(path, "rb") as file:
                source = file.read()
            _core.write_atomically(path, source)
        except OSError as error:
            messages.warn_once(f"Restart Sublime Text to switch features: the package cannot reload itself ({error}).")


HOST = Host()


class FerriteMenuItemCommand(sublime_plugin.WindowCommand):
    """Stands for a feature's command in a shared context menu, and hides while the feature is off.

    An entry for the command itself would stay: dead, or beside the same entry of the original package.
    """

    def run(self, feature: str, command: str, **args: Any) -> None:
        found = self._find(feature, command)
        if found is not None:
            owner = found.view if isinstance(found, sublime_plugin.TextCommand) else self.window
            owner.run_command(command, {key: it for key, it in args.items() if key != "event" or found.want_event()})

    def is_visible(self, **args: Any) -> bool:
        return bool(self._ask("is_visible", **args))

    def is_enabled(self, **args: Any) -> bool:
        return bool(self._ask("is_enabled", **args))

    def description(self, **args: Any) -> str:
        return str(self._ask("description", **args) or "")

    def want_event(self) -> bool:
        return True

    def _ask(self, question: str, feature: str = "", command: str = "", **args: Any) -> object:
        """As the editor asks."""
        found = self._find(feature, command)
        if found is None:
            return None
        if not found.want_event():
            args.pop("event", None)
        try:
            return getattr(found, question)(**args)
        except TypeError:
            return getattr(found, question)()

    def _find(self, feature: str, command: str) -> sublime_plugin.Command | None:
        view, name = self.window.active_view(), deferred.class_name(command)
        plugin = next((it for it in getattr(HOST.loaded.get(feature), "PLUGINS", []) if it.__name__ == name), None)
        owner = view if plugin and issubclass(plugin, sublime_plugin.TextCommand) else self.window
        return plugin(owner) if plugin and owner is not None else None


class FerriteListener(sublime_plugin.EventListener):
    def on_query_context(
        self, view: sublime.View, key: str, operator: sublime.QueryOperator, operand: object, match_all: bool
    ) -> bool | None:
        if key not in ("ferrite_keys", "ferrite_claim"):
            return None
        holds = isinstance(operand, str) and operand in HOST.loaded and switches.keys_are_on(operand)
        if holds and key == "ferrite_claim":
            holds = HOST.loaded[str(operand)].claims(view)
        return holds == (operator == sublime.QueryOperator.EQUAL)

    def on_activated(self, view: sublime.View) -> None:
        # An original that is copied in or deleted by hand changes no setting.
        HOST.reload_if_switched()
        index.drop_closed_folders()

    def on_load(self, view: sublime.View) -> None:
        navigation.on_load(view)

    def on_pre_close(self, view: sublime.View) -> None:
        navigation.on_pre_close(view)
        places.on_pre_close(view)

    def on_exit(self) -> None:
        # The API is gone by now, but programs that were started must not outlive the editor.
        jobs.cancel_and_wait()
