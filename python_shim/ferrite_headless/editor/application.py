"""The editor as a whole."""

from __future__ import annotations

import contextlib
import itertools
import os
import platform
import shutil
import sys
import tempfile
import threading
import traceback
from typing import Any, Callable, Mapping, TypeVar

from ..api import sublime, sublime_plugin
from . import ScriptError, running, values, workspace
from .document import Call
from .frame import Frame
from .launcher import Launcher
from .loop import Loop
from .packages import Packages, Resource
from .plugins import Plugins
from .settings import PREFERENCES, SettingsFile
from .syntaxes import Definition, Syntaxes
from .tab import Tab

T = TypeVar("T")

PLATFORM = {"darwin": "osx", "win32": "windows"}.get(sys.platform, "linux")
ARCH = "arm64" if platform.machine().lower() in ("arm64", "aarch64") else "x64"
# The last build with a Python 3.8 host, or the first with a later one.
BUILD = 4200 if sys.version_info < (3, 9) and PLATFORM != "windows" else 4205


class App:
    """Open it with `with`. Only one can be open at a time, since plugins reach it through module globals."""

    platform, arch, build = PLATFORM, ARCH, BUILD
    platform_title = {"osx": "OSX", "windows": "Windows", "linux": "Linux"}[PLATFORM]

    def __init__(self, data_dir: str, project_file: str | None, mounted: Mapping[str, str]) -> None:
        self.accepts_dialogs = True
        self.dialogs: list[str] = []
        self.errors: list[str] = []
        self.clipboard = ""
        self.new_id = itertools.count(1).__next__
        self._data_dir, self._project_file, self._mounted = data_dir, project_file, mounted
        self._kept_frames: list[workspace.KeptFrame] = []
        self._forget_the_run()

    def _forget_the_run(self) -> None:
        self.cache_path = os.path.join(self._data_dir, "Cache")
        self.packages = Packages(self._data_dir, self._mounted)
        self.syntaxes = Syntaxes(self.packages)
        self.plugins = Plugins()
        self.loop = Loop(self.guard, on_idle=self.notice_changes)
        self.frames: dict[int, Frame] = {}
        """The active one is the last."""
        self.tabs: dict[int, Tab] = {}
        self.logs_commands = False
        self.macro: list[Call] = []
        self.is_recording_macro = False
        self.settings_lock = threading.RLock()
        """Keeps a plugin's thread from saving settings between a look at the disk and their rereading."""
        self._settings: dict[str, SettingsFile] = {}
        self._values: dict[Resource, Any] = {}
        self._cleanup = contextlib.ExitStack()

    def __enter__(self) -> App:
        if running:
            raise RuntimeError("an editor is already open in this process")
        with contextlib.ExitStack() as cleanup:
            running.append(self)
            cleanup.callback(running.clear)
            for folder in (os.path.join(self.packages.unpacked, "User"), self.packages.installed, self.cache_path):
                os.makedirs(folder, exist_ok=True)
            scratch = cleanup.enter_context(tempfile.TemporaryDirectory(prefix="headless-"))
            self.executable = os.path.join(scratch, "sublime_text")
            beside = os.path.join(scratch, "Packages")
            with contextlib.suppress(OSError):
                os.symlink(self.packages.shipped, beside, target_is_directory=True)
            if os.path.isdir(self.packages.shipped) and not os.path.isdir(beside):
                # Windows lets few users make links.
                shutil.copytree(self.packages.shipped, beside)
            self.launcher: Launcher = Launcher(scratch, cleanup)
            self._become_plugin_host(cleanup)
            cleanup.callback(self.loop.close)
            cleanup.callback(self.plugins.close)
            for kept in self._kept_frames:
                workspace.restore(self.new_frame(kept.project_file), kept)
            if not self.frames:
                self.new_frame(self._project_file)
            self.notice_changes()
            self._cleanup = cleanup.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def restart(self) -> None:
        self._cleanup.close()
        self._kept_frames = [workspace.keep(frame) for frame in self.frames.values()]
        self._forget_the_run()
        self.__enter__()

    @property
    def frame(self) -> Frame:
        return list(self.frames.values())[-1]

    def tab(self, view_id: int) -> Tab:
        return self.tabs.get(view_id) or Tab(None)

    def frame_by_id(self, window_id: int) -> Frame:
        """A closed window answers like an empty one."""
        return self.frames.get(window_id) or Frame()

    def new_frame(self, project_file: str | None = None) -> Frame:
        frame = Frame(project_file)
        self.frames[frame.id] = frame
        self.plugins.fire_global("on_new_window", frame.window)
        return frame

    def close_frame(self, frame: Frame) -> None:
        self.plugins.fire_global("on_pre_close_window", frame.window)
        for tab in [tab for tab in self.tabs.values() if tab.frame is frame]:
            frame.close(tab)
        del self.frames[frame.id]
        self.plugins.forget(frame.id)
        if not self.frames:
            self.new_frame()

    def forget(self, tab: Tab) -> None:
        if self.tabs.pop(tab.id, None):
            tab.document.buffers.remove(tab.buffer)
        self.plugins.forget(tab.id)

    def settings(self, name: str) -> SettingsFile:
        if name not in self._settings:
            self._settings[name] = SettingsFile(name)
        return self._settings[name]

    def read_value(self, path: str, kind: type) -> Any:
        """A JSON resource, or an empty `kind` and one dialog if it is malformed."""
        resource = self.packages.resources[path]
        if resource not in self._values:
            try:
                self._values[resource] = self.packages.value(path)
            except FileNotFoundError:
                # It has gone since the last look at the disk.
                return kind()
            except ValueError as error:
                self._values[resource] = None
                self.dialogs.append(str(error))
        value = self._values[resource]
        return value if isinstance(value, kind) else kind()

    def syntax_for_file(self, path: str, first_line: str) -> Definition | None:
        names = {resource.rpartition("/")[2] for resource in self.packages.find("*.sublime-settings")}
        names &= self.syntaxes.by_settings_name.keys()
        return self.syntaxes.for_file(
            path, first_line, {name: self.settings(name).get("extensions", []) for name in names}
        )

    def run_command(self, run: Callable[[], object], args: object) -> None:
        """Bad arguments raise in the caller; the command itself runs on the UI thread, whoever calls."""
        values.copy(args)
        self.loop.call(run)

    def ask(self, message: str) -> bool:
        if not isinstance(message, str):
            raise TypeError("String required")
        self.dialogs.append(message)
        return self.accepts_dialogs

    def guard(self, callback: Callable[[], T]) -> T | None:
        """The editor prints a plugin's exception and goes on. Here it is also reported."""
        try:
            return callback()
        except ScriptError as error:
            self.errors.append(str(error))
        except Exception as error:
            self._report(error)
        return None

    def notice_changes(self) -> bool:
        """Does what the editor does when files change on disk. Says whether any had."""
        old = self.packages.resources
        ignored = self._ignored_packages() if old else []
        with self.settings_lock:
            self.packages.scan(ignored)
            changed = [file for file in list(self._settings.values()) if file.reread()]
            if self._ignored_packages() != ignored:
                self.packages.scan(self._ignored_packages())
                changed += [file for file in list(self._settings.values()) if file.reread()]
        if any(path.endswith(".sublime-syntax") for path, _ in old.items() ^ self.packages.resources.items()):
            self.syntaxes = Syntaxes(self.packages)
        for file in changed:
            file.changed()
        others = [self.plugins.synchronize(), *(frame.reread_project() for frame in list(self.frames.values()))]
        return any([*changed, *others, *(tab.reload_if_changed() for tab in list(self.tabs.values()))])

    def _ignored_packages(self) -> list[str]:
        value = self.settings(PREFERENCES).get("ignored_packages")
        return value if isinstance(value, list) else []

    def _report(self, error: BaseException) -> None:
        text = "".join(traceback.format_exception(type(error), error, error.__traceback__))
        print(text, file=sys.stderr)
        self.errors.append(text)

    def _become_plugin_host(self, cleanup: contextlib.ExitStack) -> None:
        for name, module in (("sublime", sublime), ("sublime_plugin", sublime_plugin)):
            sys.modules[name] = module
            cleanup.callback(sys.modules.pop, name)
        cleanup.callback(setattr, threading, "excepthook", threading.excepthook)
        threading.excepthook = lambda failure: self._report(failure.exc_value or failure.exc_type())
        # The editor leaves no __pycache__ in packages.
        cleanup.callback(setattr, sys, "dont_write_bytecode", sys.dont_write_bytecode)
        sys.dont_write_bytecode = True
