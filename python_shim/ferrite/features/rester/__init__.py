"""RESTer: sends the request at the caret, and shows the response in a tab."""

from __future__ import annotations

import sublime

from ...editor import deferred
from . import links, responses

PLUGINS = [
    *links.PLUGINS,
    *responses.PLUGINS,
    *deferred.commands(
        f"{__name__}.commands",
        text="auto_form_encode set_syntax",
        window="ferrite_cancel_request ferrite_choose_environment ferrite_clear_cookies ferrite_copy_as_curl "
        "ferrite_resend_request rester_http_request",
    ),
]


def claims(view: sublime.View) -> bool:
    """Source code holds no request unless one is selected, so there the key is left to Goto Symbol in Project."""
    syntax = view.syntax()
    scope = syntax.scope if syntax else ""
    is_code = scope.startswith("source.") and scope != "source.http" and all(region.empty() for region in view.sel())
    return not is_code and scope != "text.todo"


def stop() -> None:
    links.erase_all()


def programs() -> list[str]:
    from . import config

    return [config.CURL_COMMAND.get()]
