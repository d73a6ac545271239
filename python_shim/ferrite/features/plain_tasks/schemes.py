"""Which colour scheme a list has."""

from __future__ import annotations

import sublime
import sublime_plugin

from ...editor import panels
from . import lists

PREFERENCES = "Preferences.sublime-settings"

_OWN = "use_editor_color_scheme"
_KEYS = ("color_scheme", "dark_color_scheme", "light_color_scheme")
_PREFIX = "Ferrite Tasks "
_OLD_PACKAGE = "Packages/PlainTasks/"
# The original's schemes went with it, and users' settings still name them.
_SUCCESSORS = {
    "tasks": "Paper",
    "tasks-dark": "Black",
    "tasks-eighties-colored": "Eighties Colored",
    "tasks-eighties-dark": "Eighties",
    "tasks-gray": "Gray",
    "tasks-monokai": "Monokai",
    "tasks-solarized-dark": "Solarized Dark",
    "tasks-solarized-light": "Solarized Light",
}


def apply(view: sublime.View) -> None:
    """Only a value on the view itself outranks that of the syntax's settings file."""
    wanted = {key: _successor(str(sublime.load_settings(lists.SETTINGS_FILE).get(key))) for key in _KEYS}
    if lists.option(view, _OWN, False):
        wanted["color_scheme"] = _editors_scheme(view)
    for key, scheme in wanted.items():
        _override(view.settings(), key, scheme)


def withdraw(view: sublime.View) -> None:
    for key in _KEYS:
        _override(view.settings(), key, None)


def _override(settings: sublime.Settings, key: str, scheme: str | None) -> None:
    # Kept on the view, since the editor restores a view's own settings after a restart.
    mark = f"ferrite_tasks_{key.replace('color_', '')}_is_mapped"
    if scheme is None and settings.get(mark):
        settings.erase(mark)
        settings.erase(key)
    elif scheme is not None and settings.get(key) != scheme:
        settings.update({key: scheme, mark: True})


def _successor(scheme: str) -> str | None:
    if not scheme.startswith(_OLD_PACKAGE):
        return None
    name = scheme[len(_OLD_PACKAGE) :].partition(".")[0]
    is_dark = any(word in name for word in ("dark", "monokai", "eighties"))
    return _file(_SUCCESSORS.get(name, "Dark" if is_dark else "Light"))


def _file(name: str) -> str:
    return f"{_PREFIX}{name}.sublime-color-scheme"


def _editors_scheme(view: sublime.View) -> str | None:
    """The project's, else the user's."""
    window = view.window()
    data = window.project_data() if window else None
    project = data.get("settings") if isinstance(data, dict) else None
    scheme = project.get("color_scheme") if isinstance(project, dict) else None
    scheme = scheme or sublime.load_settings(PREFERENCES).get("color_scheme")
    return scheme if isinstance(scheme, str) else None


class FerriteTasksSelectColorSchemeCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        names = ["Light", "Dark", *sorted(_SUCCESSORS.values())]

        def choose(index: int) -> None:
            settings = sublime.load_settings(lists.SETTINGS_FILE)
            settings.set(_OWN, index == len(names))
            if index < len(names):
                settings.set("color_scheme", _file(names[index]))
            sublime.save_settings(lists.SETTINGS_FILE)

        rows = [sublime.QuickPanelItem(name) for name in [*names, "The same as other files"]]
        panels.choose(self.window, rows, choose, placeholder="The color scheme of task lists")
