"""Keeps the loaded features in step with the switches, and passes the editor's events to the shared parts."""

from __future__ import annotations

import importlib
import os
import traceback
from types import ModuleType
from typing import TYPE_CHECKING, Any

import sublime
import sublime_plugin

from . import _core, package, resources, starts, switches, tabs
from .editor import deferred, edits, index, jobs, messages
from .editor.languages import checks, language, listener
from .features import Feature

if TYPE_CHECKING:
    from . import keys
    from .about import welcome
    from .editor import navigation, places
else:
    keys, welcome, navigation, places = deferred.modules(
        __package__, "keys about.welcome editor.navigation editor.places"
    )


class Host:
    def __init__(self) -> None:
        self.loaded: dict[str, ModuleType] = {}
        self.plugins: list[type] = []
        self.features: list[Feature] = []
        """Those that are switched on, whether or not they could be loaded."""
        self.originals: list[Feature] = []
        """Those whose original is enabled."""
        self.failures: dict[str, str] = {}
        self._is_running = False
        self._last_wanted = (self.features, self.originals)

    def load_features(self) -> list[type]:
        """The editor finds commands as it imports plugin.py, so this cannot wait for `plugin_loaded`."""
        plugins: list[type] = [FerriteListener, FerriteMenuItemCommand, *edits.PLUGINS, *jobs.PLUGINS]
        plugins += deferred.commands(
            f"{__package__}.about.commands",
            application="ferrite_free_character_keys ferrite_switch",
            window="ferrite_choose_features ferrite_self_check ferrite_status ferrite_welcome ferrite_withdraw_consent",
        )
        self.originals = switches.enabled_originals()
        self.features = switches.features_on(self.originals)
        self._last_wanted = (self.features, self.originals)
        for feature in self.features:
            try:
                module = importlib.import_module(f".features.{feature.name.replace('-', '_')}", __package__)
                plugins += module.PLUGINS
            except Exception as error:
                self.failures[feature.name] = repr(error)
                messages.log(f"{feature.name} failed to load:\n{traceback.format_exc()}")
            else:
                self.loaded[feature.name] = module
        language.use([module.LANGUAGE for module in self.loaded.values() if hasattr(module, "LANGUAGE")])
        if language.in_use():
            plugins += listener.PLUGINS
        self.plugins = plugins
        return plugins

    def start(self) -> None:
        self._is_running = True
        for feature, reason in switches.reasons_off().items():
            messages.log(f"{feature.name} is off: {reason}")
        if self.failures:
            sublime.status_message(f"Ferrite: {', '.join(self.failures)} failed to load; the console says why")
        switches.watch(self._on_settings_changed)
        # The settings may not have been ready at import.
        if self.reload_if_switched():
            return
        tabs.hand_over(self.originals)
        resources.withdraw(self.originals)
        resources.restore_all_but(self.originals)
        self._call_each("start")
        checks.start()
        start = starts.note(self.features)
        tabs.take_over(self.features, start.new_features)
        _redraw_welcome()
        if start.is_first:
            # After other packages have started, some of which count on the active tab having a view.
            sublime.set_timeout(lambda: welcome.show(sublime.active_window(), is_asked_for=False))

    def stop(self) -> None:
        self._is_running = False
        switches.unwatch()
        jobs.stop_all()
        self._call_each("stop")
        checks.stop()
        index.stop()

    def _call_each(self, hook: str) -> None:
        for name, module in self.loaded.items():
            try:
                if hasattr(module, hook):
                    getattr(module, hook)()
            except Exception:
                messages.log(f"{name} failed to {hook}:\n{traceback.format_exc()}")
                sublime.status_message(f"Ferrite: {name} failed to {hook}; the console says why")

    def _on_settings_changed(self) -> None:
        if not self.reload_if_switched():
            _redraw_welcome()

    def reload_if_switched(self) -> bool:
        """Whether a reload is on its way."""
        originals = switches.enabled_originals()
        wanted = (switches.features_on(originals), originals)
        if not self._is_running or wanted == self._last_wanted:
            return False
        self._last_wanted = wanted
        # Now, so that the editor knows a returning feature's syntaxes when that starts.
        resources.restore_all_but(originals)
        # The editor renews its commands only when it reloads a plugin itself, which it does when the file is written.
        path = os.path.join(package.FOLDER, "plugin.py")
        try:
            with open(path, "rb") as file:
                source = file.read()
            _core.write_atomically(path, source)
        except OSError as error:
            messages.warn_once(f"Restart Sublime Text to switch features: the package cannot reload itself ({error}).")
            return False
        return True


HOST = Host()


def _redraw_welcome() -> None:
    if any(window.settings().has(starts.WELCOME_SHEET) for window in sublime.windows()):
        welcome.redraw()


class FerriteMenuItemCommand(sublime_plugin.WindowCommand):
    """Stands for a feature's command in a shared context menu, and hides while the feature is off.

    An entry for the command itself would stay: dead, or beside the same entry of the original package.
    """

    def run(self, feature: str, command: str, **args: Any) -> None:
        found = self._find(feature, command)
        if found is not None:
            if isinstance(found, sublime_plugin.TextCommand) and not found.want_event():
                _put_caret_at_click(found.view, args.get("event"))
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


def _put_caret_at_click(view: sublime.View, event: object) -> None:
    """The menu is about what was clicked. A click inside a selection is about that selection."""
    if isinstance(event, dict) and "x" in event and "y" in event:
        point = view.window_to_text((event["x"], event["y"]))
        if not any(point in region for region in view.sel()):
            edits.select(view, [(point, point)])


class FerriteListener(sublime_plugin.EventListener):
    def on_query_context(
        self, view: sublime.View, key: str, operator: sublime.QueryOperator, operand: object, match_all: bool
    ) -> bool | None:
        if key == "ferrite_key":
            holds = keys.is_ours(str(operand), HOST.originals)
        elif key in ("ferrite_keys", "ferrite_claim"):
            holds = isinstance(operand, str) and operand in HOST.loaded and switches.keys_are_on(operand)
            if holds and key == "ferrite_claim":
                holds = HOST.loaded[str(operand)].claims(view)
        else:
            return None
        return holds == (operator == sublime.QueryOperator.EQUAL)

    def on_activated(self, view: sublime.View) -> None:
        # An original that is copied in or deleted by hand changes no setting.
        HOST.reload_if_switched()
        tabs.take_if_orphaned(view, HOST.features)
        index.drop_closed_folders()

    def on_load(self, view: sublime.View) -> None:
        if deferred.is_imported(navigation):
            navigation.on_load(view)

    def on_pre_close(self, view: sublime.View) -> None:
        for module in filter(deferred.is_imported, (navigation, places)):
            module.on_pre_close(view)

    def on_exit(self) -> None:
        # The API is gone by now, but programs that were started must not outlive the editor.
        jobs.cancel_and_wait()
