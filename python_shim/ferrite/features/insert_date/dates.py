"""Requests for dates: from the settings and arguments to text."""

from __future__ import annotations

from typing import Any, Callable, Dict, List, cast

from ... import _core
from ...editor.settings import Setting, SettingsFile

FILE = SettingsFile("insert-date/insert_date.sublime-settings")
FORMAT = Setting[str](FILE, "format")
TZ_IN = Setting[str](FILE, "tz_in")
LOCALE = Setting[str](FILE, "locale")
_STOCK_ENTRIES = Setting[List[Dict[str, Any]]](FILE, "prompt_config")
_USERS_ENTRIES = Setting[List[Dict[str, Any]]](FILE, "user_prompt_config")

_SHAPES = {
    "format": str,
    "default_format": str,
    "tz_in": str,
    "tz_out": str,
    "locale": str,
    "when": str,
    "shift": dict,
}

Arguments = Dict[str, Any]


def panel_entries() -> list[Arguments]:
    def with_default(entry: Arguments) -> Arguments:
        own = entry.get("format")
        # The core fills it in, since the setting may be `iso` or `unix`, which are special only on their own.
        return {**entry, "default_format": FORMAT.get()} if isinstance(own, str) and "$default" in own else entry

    return [with_default(entry) for entry in _STOCK_ENTRIES.get() + _USERS_ENTRIES.get()]


def users_formats() -> list[str]:
    formats = [FORMAT.get(), *(entry.get("format") for entry in panel_entries())]
    return [it for it in formats if isinstance(it, str)]


def merged(*layers: Arguments) -> Arguments:
    """Later layers override earlier ones."""
    return {key: value for layer in layers for key, value in layer.items() if key in _SHAPES and value is not None}


def request(*layers: Arguments) -> _core.DateRequest:
    """The layers, over the settings. Raises `CoreError`."""
    values: Arguments = {"format": FORMAT.get(), "tz_in": TZ_IN.get(), "locale": LOCALE.get()}
    for key, value in merged(*layers).items():
        if not isinstance(value, _SHAPES[key]):
            raise _core.CoreError(f'"{key}" cannot be {value!r}')
        values[key] = value
    for unit, amount in values.get("shift", {}).items():
        if type(amount) not in (int, float):
            raise _core.CoreError(f'"{unit}" in "shift" must be a number')
    return cast("_core.DateRequest", values)


def render(arguments: Arguments) -> str:
    """Raises `CoreError`."""
    return _core.format_date(request(arguments))


def text_or_problem(work: Callable[[], str]) -> str:
    try:
        return work()
    except _core.CoreError as error:
        return f"⚠ {error}"


def status_lines() -> list[str]:
    def described(database: _core.ZoneDatabase) -> str:
        return f"{database.release}, " + (f"in {database.folder}" if database.folder else "built in")

    in_use, *spares = map(described, _core.zone_databases())
    locale = text_or_problem(lambda: _core.date_locale(LOCALE.get()))
    return [
        f"zone rules: {in_use}" + "".join(f" (preferred to {spare})" for spare in spares),
        f"locale: {locale} (" + ('the "locale" setting' if LOCALE.get().strip() else "the system's") + ")",
    ]
