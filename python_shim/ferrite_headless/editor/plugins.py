"""Loads plugins as the editor does, and calls their listeners."""

from __future__ import annotations

import functools
import importlib
import importlib.machinery
import importlib.util
import sys
from types import ModuleType
from typing import TYPE_CHECKING, Any, Iterator

from ..api import sublime_plugin as api
from . import app
from .packages import Resource

if TYPE_CHECKING:
    from .tab import Tab

_COMMAND_KINDS = (api.TextCommand, api.WindowCommand, api.ApplicationCommand)


class Plugins:
    def __init__(self) -> None:
        self._files: dict[str, Resource] = {}
        """The root plugin files, by module name."""
        self._found: dict[str, list[Any]] = {}
        """Each module's command classes, view listener classes and listener objects."""
        self._by_kind: dict[type, list[Any]] = {}
        self._packages: set[str] = set()
        self._instances: dict[tuple[type, int], dict[str, Any]] = {}
        self._view_listeners: dict[int, dict[type, Any]] = {}

    def synchronize(self) -> bool:
        """Loads, reloads and unloads to match the packages on disk. Says whether there was anything to do."""
        files = {
            path[len("Packages/") : -len(".py")].replace("/", "."): resource
            for path, resource in app().packages.resources.items()
            if path.endswith(".py") and path.count("/") == 2
        }
        old, self._files = self._files, files
        if files == old:
            return False
        self._by_kind.clear()
        importlib.invalidate_caches()
        for name in old.keys() - files.keys():
            self._unload(name)
            sys.modules.pop(name, None)
        # A plugin may import from a package that loads after it.
        for package in {name.rpartition(".")[0] for name in files} - sys.modules.keys():
            self._mount(package)
        loaded = [
            name for name in files if files[name] != old.get(name) and app().guard(functools.partial(self._load, name))
        ]
        self._instances.clear()
        for name in loaded:
            app().guard(getattr(sys.modules[name], "plugin_loaded", tuple))
        self._introduce_open_views(loaded)
        return True

    def close(self) -> None:
        """At exit the editor does not unload plugins."""
        self.fire_global("on_exit")
        for name in [name for name in sys.modules if name.partition(".")[0] in self._packages]:
            del sys.modules[name]
        for listeners in api.all_callbacks.values():
            listeners.clear()

    def commands(self, kind: type, owner: Any = None) -> dict[str, Any]:
        """The command objects of one view or window, or of the application. The last class of a name wins."""
        key = (kind, owner.id() if owner is not None else 0)
        if key not in self._instances:
            arguments = () if owner is None else (owner,)
            made = [app().guard(functools.partial(cls, *arguments)) for cls in self._classes(kind)]
            self._instances[key] = {command.name(): command for command in made if command is not None}
        return self._instances[key]

    def command_names(self) -> list[str]:
        return sorted({cls.name(cls.__new__(cls)) for kind in _COMMAND_KINDS for cls in self._classes(kind)})

    def fire(self, event: str, tab: Tab, *arguments: object) -> None:
        list(self.ask(event, tab, *arguments))
        later = f"{event}_async"
        if api.all_callbacks.get(later) or any(
            hasattr(it, later) for it in self._view_listeners.get(tab.id, {}).values()
        ):
            app().loop.post(lambda: list(self.ask(later, tab, *arguments)), is_async=True)

    def ask(self, event: str, tab: Tab, *arguments: object) -> Iterator[Any]:
        """Each listener's answer about a view."""
        yield from self.ask_global(event, tab.view, *arguments)
        for listener in list(self._view_listeners.get(tab.id, {}).values()):
            if hasattr(listener, event):
                yield app().guard(functools.partial(getattr(listener, event), *arguments))

    def fire_global(self, event: str, *arguments: object) -> None:
        list(self.ask_global(event, *arguments))

    def ask_global(self, event: str, *arguments: object) -> Iterator[Any]:
        for listener in list(api.all_callbacks.get(event, [])):
            yield app().guard(functools.partial(getattr(listener, event), *arguments))

    def refresh_view_listeners(self, tab: Tab) -> None:
        current = self._view_listeners.setdefault(tab.id, {})
        wanted = [
            cls
            for cls in self._classes(api.ViewEventListener)
            if cls.is_applicable(tab.view.settings()) and (tab.is_primary or not cls.applies_to_primary_view_only())
        ]
        for cls in current.keys() - set(wanted):
            del current[cls]
        for cls in wanted:
            if cls not in current:
                # Claimed first, since a constructor that changes a setting comes back here.
                current[cls] = None
                current[cls] = app().guard(functools.partial(cls, tab.view))

    def forget(self, owner_id: int) -> None:
        self._view_listeners.pop(owner_id, None)
        for kind in _COMMAND_KINDS:
            self._instances.pop((kind, owner_id), None)

    def _classes(self, kind: type) -> list[Any]:
        if kind not in self._by_kind:
            found = (plugin for name in self._files for plugin in self._found.get(name, []))
            self._by_kind[kind] = [plugin for plugin in found if isinstance(plugin, type) and issubclass(plugin, kind)]
        return self._by_kind[kind]

    def _load(self, name: str) -> bool:
        self._mount(name.rpartition(".")[0])
        if name in self._found:
            self._unload(name)
        module = importlib.reload(sys.modules[name]) if name in sys.modules else importlib.import_module(name)
        found = self._found[name] = []
        exported = getattr(module, "__all__", None)
        for key, value in sorted(vars(module).items()):
            is_exported = not key.startswith("_") if exported is None else key in exported
            if is_exported and isinstance(value, type) and value.__module__ != api.__name__:
                found.extend(_plugins_of(value))
                self._by_kind.clear()
        return True

    def _unload(self, name: str) -> None:
        app().guard(getattr(sys.modules.get(name), "plugin_unloaded", tuple))
        gone = self._found.pop(name, [])
        self._by_kind.clear()
        for listeners in api.all_callbacks.values():
            listeners[:] = [listener for listener in listeners if listener not in gone]

    def _mount(self, package: str) -> None:
        """Makes a package importable from its folder and its archive, wherever they are."""
        if package not in self._packages:
            if package in sys.modules:
                raise ImportError(f"the package {package} has the name of a Python module")
            self._packages.add(package)
            spec = importlib.machinery.ModuleSpec(package, None, is_package=True)
            sys.modules[package] = importlib.util.module_from_spec(spec)
        module: ModuleType = sys.modules[package]
        module.__path__ = list(reversed(app().packages.locations[package]))

    def _introduce_open_views(self, loaded: list[str]) -> None:
        tabs = [tab for tab in app().tabs.values() if not tab.element]
        for tab in tabs:
            self.refresh_view_listeners(tab)
        tabs = [tab for tab in tabs if tab.frame and tab in (*tab.frame.sheets, tab.frame.transient)]
        active = app().frame.active
        for listener in (plugin for name in loaded for plugin in self._found[name]):
            if isinstance(listener, api.EventListener):
                if tabs and hasattr(listener, "on_init"):
                    app().guard(functools.partial(listener.on_init, [tab.view for tab in tabs]))
                if active and hasattr(listener, "on_activated"):
                    app().guard(functools.partial(listener.on_activated, active.view))


def _plugins_of(cls: type) -> list[Any]:
    if issubclass(cls, (api.EventListener, api.ViewEventListener)):
        events = [event for event in api.all_callbacks if hasattr(cls, event)]
        for event in events:
            if event not in vars(cls):
                # The editor looks each handler up in the class's own dictionary.
                raise KeyError(event)
        if issubclass(cls, api.EventListener):
            listener = cls()
            for event in events:
                api.all_callbacks[event].append(listener)
            return [listener]
        return [cls]
    return [cls] if issubclass(cls, _COMMAND_KINDS) else []
