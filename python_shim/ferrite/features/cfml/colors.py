"""The toggle for the colours of CFML's tags."""

from __future__ import annotations

import os

import sublime
import sublime_plugin

from ... import _core
from . import request, settings


class CfmlColorSchemeStylesCommand(sublime_plugin.ApplicationCommand):
    def run(self) -> None:
        preferences = sublime.load_settings("Preferences.sublime-settings")
        is_auto = preferences.get("color_scheme") == "auto"
        keys = ["light_color_scheme", "dark_color_scheme"] if is_auto else ["color_scheme"]
        for name in {os.path.splitext(os.path.basename(str(preferences.get(key))))[0] for key in keys}:
            path = os.path.join(sublime.packages_path(), "User", f"{name}.sublime-color-scheme")
            try:
                request.say(f"the colours of tags are {'on' if _toggle(path) else 'off'}")
            except (OSError, ValueError, _core.CoreError) as error:
                sublime.error_message(f"{path} was left as it is: {error}")


def _toggle(path: str) -> bool:
    old = ""
    if os.path.exists(path):
        with open(path, encoding="utf-8-sig", newline="") as file:
            old = file.read()
    toggled = _core.toggle_tag_colors(old, [style.get() for style in settings.STYLES])
    # It raises for what the editor could not read.
    sublime.decode_value(toggled.scheme)
    os.makedirs(os.path.dirname(path), exist_ok=True)
    _core.write_atomically(path, toggled.scheme.encode())
    return toggled.are_on
