"""RESTer.sublime-settings, under a request's overrides."""

from __future__ import annotations

import os
from typing import Any, Dict, List, Literal, Optional, Tuple, TypeVar, Union

from ... import _core
from ...editor.settings import Setting, SettingsFile, checked

T = TypeVar("T")
Commands = List[Union[str, Dict[str, Any]]]
_Value = Union[str, int]

_FILE = SettingsFile("rester/RESTer.sublime-settings")
_BODY_ONLY = Setting[bool](_FILE, "body_only")
_CA_FILE = Setting[str](_FILE, "ca_file")
_CLIENT = Setting[Literal["python", "curl"]](_FILE, "http_client")
CURL_COMMAND = Setting[str](_FILE, "curl_command")
_CURL_OPTIONS = Setting[List[str]](_FILE, "curl_options")
_DEFAULT_HEADERS = Setting[Union[Dict[str, _Value], List[Tuple[str, _Value]]]](_FILE, "default_headers")
_ENCODINGS = Setting[List[str]](_FILE, "default_response_encodings")
_FIELD_END = Setting[str](_FILE, "form_field_end")
_FIELD_START = Setting[str](_FILE, "form_field_start")
_FOLLOWS = Setting[bool](_FILE, "follow_redirects")
_FORMATS = Setting[bool](_FILE, "format_response")
_HOST = Setting[Optional[str]](_FILE, "host")
_PORT = Setting[Optional[_Value]](_FILE, "port")
_PROTOCOL = Setting[str](_FILE, "protocol")
_PROXY = Setting[str](_FILE, "proxy")
_REDIRECT_CODES = Setting[List[int]](_FILE, "follow_redirect_status_codes")
_REMEMBERS_COOKIES = Setting[bool](_FILE, "remember_cookies")
_TIMEOUT = Setting[float](_FILE, "timeout")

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
# These choose a program, or whom to trust.
_USERS_OWN = [_CA_FILE.key, CURL_COMMAND.key, _CURL_OPTIONS.key, _PROXY.key]


class Config:
    def __init__(self, overrides: dict[str, Any]) -> None:
        self.ignored = [key for key in _USERS_OWN if key in overrides]
        self._overrides = {key: value for key, value in overrides.items() if key not in self.ignored}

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

    def for_core(self) -> _core.HttpSettings:
        headers, port = self.get(_DEFAULT_HEADERS), self.get(_PORT)
        port = int(port) if isinstance(port, str) and port.isdecimal() else port
        encodes_forms = any(name == ENCODE_FORM for name, _ in self.commands(REQUEST_COMMANDS))
        return {
            "body_only": self.get(_BODY_ONLY),
            "ca_file": os.path.expanduser(self.get(_CA_FILE)),
            "curl": [self.get(CURL_COMMAND), *self.get(_CURL_OPTIONS)] if self.get(_CLIENT) == "curl" else None,
            "default_headers": [
                {"name": name, "value": str(value)}
                for name, value in (headers.items() if isinstance(headers, dict) else headers)
            ],
            "default_response_encodings": self.get(_ENCODINGS),
            "form_marks": self.form_marks() if encodes_forms else None,
            "format_response": self.get(_FORMATS),
            "host": self.get(_HOST),
            "port": port if isinstance(port, int) and checked(port, range(1, 1 << 16), "port", _FILE.name) else None,
            "protocol": self.get(_PROTOCOL),
            "proxy": self.get(_PROXY),
            "redirect_codes": [code for code in self.get(_REDIRECT_CODES) if self.get(_FOLLOWS) and 0 <= code < 1000],
            "remember_cookies": self.get(_REMEMBERS_COOKIES),
            "timeout": self.get(_TIMEOUT),
        }


def _named(commands: Commands) -> list[tuple[str, Any]]:
    return [
        (it, None)
        if isinstance(it, str)
        else (str(it.get("name")), it.get("args") if isinstance(it.get("args"), dict) else None)
        for it in commands
    ]
