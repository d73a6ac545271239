"""The package's settings, and the project's that take their place."""

from __future__ import annotations

import os
from typing import Any, Dict, List, Literal, TypeVar

import sublime

from ...editor import project
from ...editor.settings import Setting, SettingsFile

T = TypeVar("T")
_Style = Literal["basic", "required", "full"]
_Check = Literal["syntax", "missing_var", "query_param", "unknown_method", "missing_argument"]

FILE = SettingsFile("cfml/cfml_package.sublime-settings")
FORMAT_FILE = SettingsFile("cfml/cfml_format.sublime-settings")

AUTO_INSERT_CLOSING_TAG = Setting[bool](FILE, "cfml_auto_insert_closing_tag")
BETWEEN_TAG_PAIR = Setting[Literal["default", "newline", "indent"]](FILE, "cfml_between_tag_pair")
CFDOCS_ENABLED = Setting[bool](FILE, "cfdocs_enabled")
CFDOCS_PATH = Setting[str](FILE, "cfdocs_path", default="")
CFDOCS_URL = Setting[str](FILE, "cfdocs_url")
COMPLETION_DOCS = Setting[bool](FILE, "cfml_completion_docs")
CUSTOM_TAG_FOLDERS = Setting[List[Dict[str, Any]]](FILE, "custom_tag_folders", default=[])
DI_PROPERTY = Setting[Dict[str, Any]](FILE, "di_property")
DISABLED_PROBLEMS = Setting[List[_Check]](FILE, "cfml_disabled_problems")
HIGHLIGHT = Setting[bool](FILE, "inline_doc_regions_highlight")
HOVER_DOCS = Setting[bool](FILE, "cfml_hover_docs")
PROBLEMS_WHILE_TYPING = Setting[bool](FILE, "cfml_problems_while_typing")
PROJECT_FORMAT = Setting[Dict[str, Any]](FILE, "cfml_format", default={})
STYLES = [Setting[Dict[str, Any]](FILE, key) for key in ("cfml_tag_style", "cfml_tag_attribute_style")]
TESTBOX = Setting[Dict[str, Any]](FILE, "testbox")

_FLAGS = "instantiated_component_completions html_completions_in_tag_components cfml_doc_method_preview"
_NAMES = "cfml_non_closing_tags html_non_closing_tags controller_folders view_folders testbox_folders"
_FOR_THE_CORE: list[Setting[Any]] = [
    *(Setting[bool](FILE, key) for key in [*_FLAGS.split(), "testbox_enabled", "fw1_enabled"]),
    *(Setting[List[str]](FILE, key) for key in _NAMES.split()),
    *(Setting[List[str]](FILE, f"fw1_{kind}_folders") for kind in ("controller", "view", "layout")),
    *(Setting[List[Dict[str, Any]]](FILE, key, default=[]) for key in ("mappings", "cfc_folders")),
    *(Setting[_Style](FILE, key) for key in ("cfml_bif_completions", "cfml_cfc_completions")),
    Setting[Literal["basic", "full"]](FILE, "cfc_completion_names"),
    Setting[str](FILE, "cfml_engine"),
    CUSTOM_TAG_FOLDERS,
    DISABLED_PROBLEMS,
]


def of_project(window: sublime.Window | None, setting: Setting[T]) -> T:
    return setting.get_within(project.data_of(window), "the project")


def for_the_core(window: sublime.Window | None) -> dict[str, Any]:
    data, cfdocs = project.data_of(window), os.path.expanduser(CFDOCS_PATH.get())
    values = {setting.key: setting.get_within(data, "the project") for setting in _FOR_THE_CORE}
    return {**values, "base": project.base_of(window), "cfdocs_path": os.path.abspath(cfdocs) if cfdocs else None}


def di_property(window: sublime.Window | None) -> dict[str, Any]:
    """A key that an object lacks comes from the next."""
    shipped = FILE.shipped(DI_PROPERTY.key)
    return {**(shipped if isinstance(shipped, dict) else {}), **DI_PROPERTY.get(), **of_project(window, DI_PROPERTY)}
