"""RESTer: sends the request at the caret, and shows the response in a tab."""

from __future__ import annotations

import sublime

from . import commands, config, links, responses

PLUGINS = [*commands.PLUGINS, *links.PLUGINS, *responses.PLUGINS]


def claims(view: sublime.View) -> bool:
    """Source code holds no request unless one is selected, so there the key is left to Goto Symbol in Project."""
    syntax = view.syntax()
    scope = syntax.scope if syntax else ""
    is_code = scope.startswith("source.") and scope != "source.http" and all(region.empty() for region in view.sel())
    return not is_code and scope != "text.todo"


def stop() -> None:
    links.erase_all()


def programs() -> list[str]:
    return [config.CURL_COMMAND.get()]
