"""The settings, the consent, and the queries to the core that follow from them."""

from __future__ import annotations

import functools
import os
import shutil
from typing import Callable, List, TypeVar

import sublime

from ... import _core, package
from ...editor import consent, index, project
from ...editor.languages.language import Language, Query
from ...editor.settings import Setting, SettingsFile

T = TypeVar("T")

_FILE = SettingsFile("robot/Robot.sublime-settings", is_merged=True)
_PROJECT_KEY = "robot_framework_assistant"
LINT_KEY = "ferrite_robot_lint"
CHOSEN_PROFILE = "ferrite_robot_profile"
"""A setting of the window."""

AUTOMATIC_UPDATE = Setting[bool](_FILE, "robot_framework_automatic_database_update")
_DIAGNOSTICS = Setting[bool](_FILE, "robot_framework_diagnostics")
LINT_ON_SAVE = Setting[bool](_FILE, "robot_framework_lint_on_save")
LOG_COMMANDS = Setting[bool](_FILE, "robot_framework_log_commands")
_ARGUMENTS_INLINE = Setting[bool](_FILE, "robot_framework_keyword_argument_format")
_BUILTIN_VARIABLES = Setting[List[str]](_FILE, "robot_framework_builtin_variables")
_EXTENSION = Setting[str](_FILE, "robot_framework_extension")
_PREFIXES = Setting[List[str]](_FILE, "robot_framework_keyword_prefixes")
_PROFILES = Setting[List[str]](_FILE, "robot_framework_profiles")
_PYTHON = Setting[str](_FILE, "path_to_python")
_SEARCH_PATH = Setting[List[str]](_FILE, "robot_framework_module_search_path")
_WORKSPACE = Setting[str](_FILE, "robot_framework_workspace")
_XML_FOLDER = Setting[str](_FILE, "robot_framework_libraries_in_xml")

_VIRTUAL_PYTHONS = [
    os.path.join(name, *rest) for name in (".venv", "venv") for rest in [("bin", "python"), ("Scripts", "python.exe")]
]


class Config:
    """A window's settings: the project's own object, then the file."""

    def __init__(self, window: sublime.Window | None) -> None:
        own = project.data_of(window).get(_PROJECT_KEY)
        self._window, self._own = window, own if isinstance(own, dict) else {}

    def __getitem__(self, setting: Setting[T]) -> T:
        return setting.get_within(self._own, f"the project's {_PROJECT_KEY}")

    def endings(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([".robot", ".resource", f".{self[_EXTENSION].lstrip('.') or 'robot'}"]))

    def path(self, written: str) -> str:
        return written and os.path.normpath(os.path.join(project.base_of(self._window), os.path.expanduser(written)))

    def projects_python(self) -> str | None:
        """The one that the project names or holds, unless it is the user's own choice."""
        named, users = self[_PYTHON], _PYTHON.get()
        if named != users:
            return shutil.which(self.path(named)) or shutil.which(named)
        folders = self._window.folders() if self._window and not _is_chosen(users) else []
        return next(
            filter(os.path.isfile, (os.path.join(it, name) for it in folders for name in _VIRTUAL_PYTHONS)), None
        )

    def profiles(self) -> list[str]:
        chosen = self._window.settings().get(CHOSEN_PROFILE) if self._window else None
        return [chosen] if isinstance(chosen, str) else self[_PROFILES]

    def is_trusted(self) -> bool:
        return self._window is not None and consent.was_given(self._window, self._question())

    def ask_for_trust(self) -> bool:
        return self._window is not None and consent.is_given(self._window, self._question(), "Import")

    def _question(self) -> str:
        python = self.projects_python()
        program = f" with {python}" if python else ""
        return f"Import this project's Python libraries and variable files{program}? That runs their code."


def is_robot(view: sublime.View) -> bool:
    syntax = view.syntax()
    has_syntax = syntax is not None and syntax.scope == "source.robot"
    return has_syntax or (view.file_name() or "").endswith(Config(view.window()).endings())


class _Robot(Language):
    name = "Robot Framework"
    marks_key = "ferrite_robot"
    signature_triggers = ("  ", "\t")
    can_rename = True
    has_checks = True

    def serves(self, view: sublime.View) -> bool:
        return is_robot(view)

    def query(self, view: sublime.View, point: int) -> Query:
        return query(view, point)

    def underlines_problems(self, view: sublime.View) -> bool:
        return Config(view.window())[_DIAGNOSTICS]

    def may_try_again(self, view: sublime.View, reason: _core.NoAnswer) -> bool:
        config = Config(view.window())
        needs_its_python = isinstance(reason, _core.Unsure) and config.projects_python() is not None
        would_help = isinstance(reason, _core.NeedsConsent) or needs_its_python
        return would_help and not config.is_trusted() and config.ask_for_trust()


LANGUAGE = _Robot()
say = LANGUAGE.say


@functools.lru_cache(maxsize=None)
def core() -> _core.Robot:
    return _core.Robot(os.path.join(sublime.cache_path(), package.NAME, "robot"))


def query(view: sublime.View, point: int, python: str | None = None) -> Callable[[_core.Task], _core.RobotQuery]:
    """Reads the editor's state now, and the buffers when a job calls the result.

    `python` is for a command that has its own consent to run one.
    """
    config, robot, workspace = Config(view.window()), core(), index.workspace()
    buffers, is_trusted = index.buffers(view, config.endings(), "untitled.robot"), config.is_trusted()
    own_python = config.projects_python()
    request: _core.RobotRequest = {
        "folders": index.folders(view.window()),
        "workspace": config.path(config[_WORKSPACE]),
        "buffers": [],
        "point": point,
        "extensions": list(config.endings()),
        "python": python or (own_python if is_trusted else None) or users_python(),
        "is_trusted": is_trusted,
        "awaits_own_python": own_python is not None and not is_trusted,
        "profiles": config.profiles(),
        "search_path": [config.path(it) for it in config[_SEARCH_PATH]],
        "xml_folder": config.path(config[_XML_FOLDER]),
        "builtin_variables": config[_BUILTIN_VARIABLES],
        "prefixes": config[_PREFIXES],
        "arguments_inline": config[_ARGUMENTS_INLINE],
    }
    return lambda task: _core.RobotQuery(robot, workspace, {**request, "buffers": buffers()}, task)


def _is_chosen(python: str) -> bool:
    return bool(python and shutil.which(os.path.expanduser(python)))


def users_python() -> str:
    written = _PYTHON.get()
    if _is_chosen(written):
        return os.path.expanduser(written)
    # On Windows, `python3` is a link to the store.
    return "python" if sublime.platform() == "windows" else "python3"
