"""The module's functions."""

from __future__ import annotations

import html
import json
import os
from typing import Any, Callable, Iterable

from ...editor import app, syntaxes, values
from .constants import DialogResult
from .items import Syntax
from .settings import Settings
from .window import Window

_CLIPBOARD_LIMIT = 16777216


def version() -> str:
    return str(app().build)


def platform() -> str:
    return app().platform


def arch() -> str:
    return app().arch


def channel() -> str:
    return "stable"


def executable_path() -> str:
    return app().executable


def packages_path() -> str:
    return app().packages.unpacked


def installed_packages_path() -> str:
    return app().packages.installed


def cache_path() -> str:
    return app().cache_path


def active_window() -> Window:
    return app().frame.window


def windows() -> list[Window]:
    return [Window(id) for id in sorted(app().frames)]


def set_timeout(callback: Callable[[], object], delay: int = 0) -> None:
    app().loop.post(callback, delay / 1000)


def set_timeout_async(callback: Callable[[], object], delay: int = 0) -> None:
    app().loop.post(callback, delay / 1000, is_async=True)


def status_message(msg: str) -> None:
    active_window().status_message(msg)


def error_message(msg: str) -> None:
    app().ask(msg)


def message_dialog(msg: str) -> None:
    app().ask(msg)


def ok_cancel_dialog(msg: str, ok_title: str = "", title: str = "") -> bool:
    return app().ask(msg)


def yes_no_cancel_dialog(msg: str, yes_title: str = "", no_title: str = "", title: str = "") -> DialogResult:
    return DialogResult.YES if app().ask(msg) else DialogResult.CANCEL


def save_dialog(
    callback: Callable[[str | None], object],
    file_types: Iterable[tuple[str, list[str]]] = (),
    directory: str | None = None,
    name: str | None = None,
    extension: str | None = None,
) -> None:
    """Accepting it takes the suggested folder and name."""
    path = os.path.join(directory or "", name or "")
    answer = path if app().ask(f"Save as {path}") else None
    set_timeout(lambda: callback(answer))


def run_command(cmd: str, args: dict[str, Any] | None = None) -> None:
    from ...editor import commands

    app().run_command(lambda: commands.run_application(cmd, args), args)


def command_url(cmd: str, args: dict[str, Any] | None = None) -> str:
    arguments = "" if args is None else " " + json.dumps(args, ensure_ascii=False, separators=(",", ":"))
    return f"subl:{html.escape(cmd + arguments)}"


def get_clipboard(size_limit: int = _CLIPBOARD_LIMIT) -> str:
    return app().clipboard if len(app().clipboard) <= size_limit else ""


def get_clipboard_async(callback: Callable[[str], object], size_limit: int = _CLIPBOARD_LIMIT) -> None:
    set_timeout(lambda: callback(get_clipboard(size_limit)))


def set_clipboard(text: str) -> None:
    app().clipboard = text


def get_macro() -> list[dict[str, Any]]:
    return [{"command": call.name, "args": values.copy(call.args)} for call in app().macro]


def log_commands(flag: bool | None = None) -> None:
    app().logs_commands = not app().logs_commands if flag is None else flag


def load_settings(base_name: str) -> Settings:
    return Settings(app().settings(base_name))


def save_settings(base_name: str) -> None:
    with app().settings_lock:
        app().settings(base_name).save()


def load_resource(name: str) -> str:
    return app().packages.text(name)


def load_binary_resource(name: str) -> bytes:
    return app().packages.read(name)


def find_resources(pattern: str) -> list[str]:
    return app().packages.find(pattern)


def encode_value(value: Any, pretty: bool = False, update_text: str | None = None) -> str:
    if update_text is not None:
        raise NotImplementedError("the headless editor does not update JSON in place")
    return json.dumps(values.copy(value), ensure_ascii=False, indent="\t" if pretty else None)


def decode_value(data: str) -> Any:
    return values.decode(data)


def expand_variables(value: Any, variables: dict[str, str]) -> Any:
    return values.expand_variables(values.copy(value), variables)


def score_selector(scope_name: str, selector: str) -> int:
    return syntaxes.score(scope_name, selector)


def list_syntaxes() -> list[Syntax]:
    return _syntaxes(app().syntaxes.all)


def syntax_from_path(path: str) -> Syntax | None:
    return next(iter(_syntaxes([app().syntaxes.at(path)])), None)


def find_syntax_by_name(name: str) -> list[Syntax]:
    return [syntax for syntax in list_syntaxes() if syntax.name == name]


def find_syntax_by_scope(scope: str) -> list[Syntax]:
    return [syntax for syntax in list_syntaxes() if syntax.scope == scope]


def find_syntax_for_file(path: str, first_line: str = "") -> Syntax | None:
    return _syntaxes([app().syntax_for_file(path, first_line), app().syntaxes.at(syntaxes.PLAIN_TEXT)])[0]


def _syntaxes(found: Iterable[syntaxes.Definition | None]) -> list[Syntax]:
    return [Syntax(it.path, it.name, it.hidden, it.scope) for it in found if it]
