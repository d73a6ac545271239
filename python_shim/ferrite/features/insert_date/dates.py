"""Requests for dates: from the settings and arguments, to text at the carets."""

from __future__ import annotations

from typing import Any, Dict, Iterable, List, cast

import sublime

from ... import _core
from ...editor import edits
from ...editor.settings import Setting, SettingsFile

FILE = SettingsFile("insert-date/insert_date.sublime-settings")
FORMAT = Setting[str](FILE, "format")
TZ_IN = Setting[str](FILE, "tz_in")
_LOCALE = Setting[str](FILE, "locale")
_STOCK_ENTRIES = Setting[List[Dict[str, Any]]](FILE, "prompt_config")
_USERS_ENTRIES = Setting[List[Dict[str, Any]]](FILE, "user_prompt_config")

_SHAPES = {"format": str, "tz_in": str, "tz_out": str, "locale": str, "when": str, "shift": dict}

Arguments = Dict[str, Any]


def panel_entries() -> list[Arguments]:
    def with_default(entry: Arguments) -> Arguments:
        own = entry.get("format")
        return {**entry, "format": own.replace("$default", FORMAT.get())} if isinstance(own, str) else entry

    return [with_default(entry) for entry in _STOCK_ENTRIES.get() + _USERS_ENTRIES.get()]


def _merged(layers: Iterable[Arguments]) -> Arguments:
    return {key: value for layer in layers for key, value in layer.items() if key in _SHAPES and value is not None}


def render(*layers: Arguments) -> str:
    """Later layers of arguments override earlier ones, and all override the settings. Raises `CoreError`."""
    request: Arguments = {"format": FORMAT.get(), "tz_in": TZ_IN.get(), "locale": _LOCALE.get()}
    for key, value in _merged(layers).items():
        if not isinstance(value, _SHAPES[key]):
            raise _core.CoreError(f'"{key}" cannot be {value!r}')
        request[key] = value
    for unit, amount in request.get("shift", {}).items():
        if type(amount) not in (int, float):
            raise _core.CoreError(f'"{unit}" in "shift" must be a number')
    return _core.format_date(cast("_core.DateRequest", request))


def preview(*layers: Arguments) -> str:
    try:
        return render(*layers)
    except _core.CoreError as error:
        return f"⚠ {error}"


def insert_as_command(view: sublime.View, *layers: Arguments) -> None:
    """For an answer from a panel. The editor's history then holds `insert_date`, which Repeat can run at any caret."""
    view.run_command("insert_date", _merged(layers))


def insert(view: sublime.View, arguments: Arguments) -> None:
    try:
        text = render(arguments)
    except _core.CoreError as error:
        sublime.status_message(f"InsertDate: {error}")
        return
    if not text.strip():
        return
    changes, carets, growth = [], [], 0
    for region in view.sel():
        changes.append((region.begin(), region.end(), text))
        growth += len(text) - len(region)
        carets.append((region.end() + growth,) * 2)
    edits.apply(view, changes, carets)
