"""The three settings files, and the requests to the core that follow from them."""

from __future__ import annotations

import functools
from typing import Any, Dict, List

import sublime

from ... import _core
from ...editor import index
from ...editor.languages.language import Language, Query
from ...editor.settings import Setting, SettingsFile

_GENERAL = SettingsFile("coffee-complete/CoffeeComplete Plus.sublime-settings")
_BUILT_IN = SettingsFile("coffee-complete/CoffeeComplete Plus Built-In Types.sublime-settings")
_CUSTOM = SettingsFile("coffee-complete/CoffeeComplete Plus Custom Types.sublime-settings")

_AS_SHIPPED: list[Any] = []

_ALIASES = Setting[List[str]](_GENERAL, "coffee_autocomplete_plus_this_aliases")
_BUILT_IN_TYPES = Setting[List[Any]](_BUILT_IN, "coffee_autocomplete_plus_built_in_types", default=_AS_SHIPPED)
_CUSTOM_TYPES = Setting[List[Any]](_CUSTOM, "coffee_autocomplete_plus_custom_types", default=_AS_SHIPPED)
_EXCLUDED_DIRS = Setting[List[str]](_GENERAL, "coffee_autocomplete_plus_excluded_dirs")
_EXCLUSIONS = Setting[List[str]](_GENERAL, "coffee_autocomplete_plus_member_exclusion_regexes")
_RESTRICTED_PATHS = Setting[List[str]](_GENERAL, "coffee_autocomplete_plus_restricted_to_paths")
_RETURN_TYPES = Setting[List[Dict[str, Any]]](_GENERAL, "coffee_autocomplete_plus_function_return_types")

_ENDINGS = (".coffee", ".litcoffee", ".coffee.md", ".iced", ".liticed", ".iced.md", ".cjsx", ".coffee.erb", "Cakefile")
_REQUIRED_ENDINGS = (".js", ".cjs", ".mjs", ".jsx", ".json")


def is_coffee(view: sublime.View) -> bool:
    syntax = view.syntax()
    has_syntax = syntax is not None and syntax.name.startswith(("CoffeeScript", "IcedCoffeeScript"))
    return has_syntax or (view.file_name() or "").endswith(_ENDINGS)


@functools.lru_cache(maxsize=None)
def _types() -> _core.CoffeeTypes:
    """The tables are too large to read for each request."""
    lists: list[list[Any] | str] = []
    for file, setting in [(_CUSTOM, _CUSTOM_TYPES), (_BUILT_IN, _BUILT_IN_TYPES)]:
        file.load().add_on_change(__name__, forget_types)
        own = setting.get()
        # The core reads the shipped ones in far less time than it takes to build them here.
        lists.append(file.shipped_text() if own is _AS_SHIPPED else own)
    return _core.CoffeeTypes(lists)


def forget_types() -> None:
    if _types.cache_info().currsize:
        for file in (_BUILT_IN, _CUSTOM):
            file.load().clear_on_change(__name__)
    _types.cache_clear()


class _Coffee(Language):
    name = "Coffee"
    signature_triggers = ("(", ",", " ")

    def serves(self, view: sublime.View) -> bool:
        return is_coffee(view)

    def query(self, view: sublime.View, point: int) -> Query:
        workspace, buffers = index.workspace(), index.buffers(view, _ENDINGS + _REQUIRED_ENDINGS, "untitled.coffee")
        request: _core.CoffeeRequest = {
            "folders": index.folders(view.window()),
            "buffers": [],
            "point": point,
            "excluded_dirs": _EXCLUDED_DIRS.get(),
            "restricted_to_paths": _RESTRICTED_PATHS.get(),
            "return_types": {
                str(name): str(entry.get("type_name"))
                for entry in _RETURN_TYPES.get()
                if isinstance(entry.get("function_names"), list)
                for name in entry["function_names"]
            },
            "member_exclusions": _EXCLUSIONS.get(),
            "this_aliases": _ALIASES.get(),
        }
        return lambda task: _core.CoffeeQuery(_types(), workspace, {**request, "buffers": buffers()}, task)


LANGUAGE = _Coffee()
