"""The entries of the custom commands, and the browser."""

from __future__ import annotations

import os
import shlex
import webbrowser
from typing import Any, Dict, List, Union

import sublime

from ... import _core
from ...editor import jobs, launch, messages, navigation, project
from ...editor.settings import Setting, checked
from . import config as settings
from .config import Config, Entry

EDIT: Entry = {"label": "edit", "commands": "edit_in_sublime"}
REVEAL: Entry = {"label": "reveal", "commands": "reveal"}


def applies(entry: Entry, text: str) -> bool:
    """By its `os`, and its `pattern` or `endswith`."""
    system, pattern, endings = entry.get("os"), entry.get("pattern"), entry.get("endswith")
    if system and str(system).lower() != sublime.platform():
        return False
    if not pattern:
        endings = endings if isinstance(endings, list) else [endings or ""]
        return text.lower().endswith(tuple(str(ending).lower() for ending in endings))
    try:
        return _core.search_pattern(str(pattern), text)
    except _core.CoreError as error:
        messages.warn_once(f"Open URL: {error}")
        return False


def run(config: Config, entry: Entry, text: str, spot: _core.Spot | None, *sources: Setting[Any]) -> None:
    """`sources` are the settings that have led to this entry."""
    window, commands, label = config.window, entry.get("commands"), f'Open URL\'s "{entry.get("label")}"'
    if commands == "edit_in_sublime":
        navigation.open_at(window, text, spot)
    elif commands == "reveal":
        launch.reveal(window, text)
    elif commands == "add_to_project":
        project.add_folder(window, text if os.path.isdir(text) else os.path.dirname(text))
    elif commands == "open_in_new_window":
        _open_in_new_window(text, spot)
    elif commands == "system_open":
        launch.open_with_system(os.path.join(".", text) if text.startswith("-") else text)
    elif not commands or checked(commands, Union[str, List[str]], "commands", label) is None:
        window.status_message(f"{label} has no commands to run")
    elif config.allows(entry, *sources):
        recipe, given = launch.recipe(commands), checked(entry.get("kwargs"), Dict[str, Any], "kwargs", label)
        recipe.update({"terminal": bool(entry.get("terminal")), "pause": bool(entry.get("pause"))})
        recipe["pre_command"] = str(entry["pre_command"]) if entry.get("pre_command") else None
        options = dict(given) if isinstance(given, dict) else {}
        places = {
            "project_root": next(iter(window.folders()), ""),
            "current_file": os.path.dirname(config.view.file_name() or ""),
        }
        options["cwd"] = places.get(str(options.get("cwd")), options.get("cwd")) or None
        launch.start(label, recipe, text, options)


def browse(config: Config, url: str) -> None:
    path, name = config.get(settings.BROWSER_PATH), config.get(settings.BROWSER)
    # Python runs a name with `%s` in it as a command line.
    command = path or (name if "%s" in name else "")
    if not path and not name:
        launch.open_url(url)
    elif not config.allows(path or name, settings.BROWSER_PATH, settings.BROWSER):
        return
    elif command:
        try:
            words = [word for word in shlex.split(command) if word != "&"] if "%s" in command else [command]
        except ValueError as error:
            sublime.error_message(f'Open URL: "web_browser_path" cannot be read: {error}')
        else:
            launch.start('Open URL\'s "web_browser_path"', launch.recipe(words, "%s"), url)
    else:
        jobs.start("Open URL: starting the browser", lambda _: _open_named(name, url))


def _open_named(name: str, url: str) -> None:
    try:
        if not webbrowser.get(name).open_new_tab(url):
            raise webbrowser.Error("it failed")
    except webbrowser.Error as error:
        raise _core.CoreError(f'Open URL could not use the "web_browser" called {name}: {error}') from None


def _open_in_new_window(path: str, spot: _core.Spot | None) -> None:
    sublime.run_command("new_window")
    window, is_folder = sublime.active_window(), os.path.isdir(path)
    window.set_project_data({"folders": [{"path": path if is_folder else os.path.dirname(path)}]})
    if not is_folder:
        navigation.open_at(window, path, spot)
