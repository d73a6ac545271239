"""RESTer.sublime-settings, under a request's overrides."""

from __future__ import annotations

import os
from typing import Any, Dict, List, Literal, Optional, Tuple, TypeVar, Union

from ... import _core
from ...editor import messages
from ...editor.settings import Setting, SettingsFile, checked

T = TypeVar("T")
Commands = List[Union[str, Dict[str, Any]]]
_Value = Union[str, int]

_FILE = SettingsFile("rester/RESTer.sublime-settings")
CURL_COMMAND = Setting[str](_FILE, "curl_command")
_CA_FILE = Setting[str](_FILE, "ca_file")
_CERTIFICATES = Setting[Dict[str, Dict[str, str]]](_FILE, "client_certificates")
_DEFAULT_HEADERS = Setting[Union[Dict[str, _Value], List[Tuple[str, _Value]]]](_FILE, "default_headers")
_FIELD_END = Setting[str](_FILE, "form_field_end")
_FIELD_START = Setting[str](_FILE, "form_field_start")
_PORT = Setting[Optional[_Value]](_FILE, "port")

CLEANS_GROUP = Setting[bool](_FILE, "response_group_clean")
GROUP = Setting[Optional[int]](_FILE, "response_group")
IS_SCRATCH = Setting[bool](_FILE, "response_scratch")
KEEPS_FOCUS = Setting[bool](_FILE, "request_focus")
OPENS_TAB = Setting[bool](_FILE, "response_buffer")
PRINTS_BODY = Setting[bool](_FILE, "output_response_body")
PRINTS_HEADERS = Setting[bool](_FILE, "output_response_headers")
PRINTS_REQUEST = Setting[bool](_FILE, "output_request")
REQUEST_COMMANDS = Setting[Commands](_FILE, "request_commands")
RESPONSE_COMMANDS = Setting[Commands](_FILE, "response_commands")

ENCODE_FORM = "auto_form_encode"
_PASSED_AS_THEY_ARE: list[Setting[Any]] = [
    CURL_COMMAND,
    REQUEST_COMMANDS,
    _FIELD_END,
    _FIELD_START,
    Setting[bool](_FILE, "body_only"),
    Setting[List[str]](_FILE, "curl_options"),
    Setting[List[str]](_FILE, "default_response_encodings"),
    Setting[List[int]](_FILE, "follow_redirect_status_codes"),
    Setting[bool](_FILE, "follow_redirects"),
    Setting[bool](_FILE, "format_response"),
    Setting[Optional[str]](_FILE, "host"),
    Setting[Literal["python", "curl"]](_FILE, "http_client"),
    Setting[List[str]](_FILE, "insecure_hosts"),
    Setting[str](_FILE, "protocol"),
    Setting[str](_FILE, "proxy"),
    Setting[bool](_FILE, "remember_cookies"),
    Setting[float](_FILE, "timeout"),
]


def for_core() -> dict[str, Any]:
    """The user's own. The core lays a request's overrides over them."""
    headers, port = _DEFAULT_HEADERS.get(), _PORT.get()
    port = int(port) if isinstance(port, str) and port.isdecimal() else port
    return {
        **{setting.key: setting.get() for setting in _PASSED_AS_THEY_ARE},
        "ca_file": os.path.expanduser(_CA_FILE.get()),
        "client_certificates": _certificates(),
        # As pairs, which keep their order.
        "default_headers": [
            [name, str(it)] for name, it in (headers.items() if isinstance(headers, dict) else headers)
        ],
        "port": port if isinstance(port, int) and checked(port, range(1, 1 << 16), "port", _FILE.name) else None,
    }


def _certificates() -> dict[str, dict[str, str]]:
    found = {}
    for host, files in _CERTIFICATES.get().items():
        if "cert" in files and set(files) <= {"cert", "key"}:
            found[host] = {key: os.path.expanduser(path) for key, path in files.items()}
        else:
            messages.warn_once(
                f'"{host}" in "{_CERTIFICATES.key}" should have "cert" and perhaps "key". It is not used.'
            )
    return found


class Config:
    """What the editor's side reads, for one request."""

    def __init__(self, overrides: dict[str, Any]) -> None:
        self._overrides = overrides

    def get(self, setting: Setting[T]) -> T:
        return setting.get_within(self._overrides, "the request")

    def commands(self, setting: Setting[Commands]) -> list[tuple[str, Any]]:
        return _named(self.get(setting))

    def buffers_commands(self) -> list[tuple[str, Any]]:
        """Those that the request names, and the user's settings do not."""
        lists = (REQUEST_COMMANDS, RESPONSE_COMMANDS)
        return [
            it
            for setting in lists
            for it in self.commands(setting)
            if it not in _named(setting.get()) and it[0] != ENCODE_FORM
        ]

    def form_marks(self) -> _core.FormMarks:
        return {"start": self.get(_FIELD_START), "end": self.get(_FIELD_END)}


def _named(commands: Commands) -> list[tuple[str, Any]]:
    return [
        (it, None)
        if isinstance(it, str)
        else (str(it.get("name")), it.get("args") if isinstance(it.get("args"), dict) else None)
        for it in commands
    ]
