"""RESTer: sends the request at the caret, and shows the response in a tab."""

from __future__ import annotations

import sublime

from ...editor import deferred
from . import links, responses, rest_files

PLUGINS = [
    *links.PLUGINS,
    *responses.PLUGINS,
    *rest_files.PLUGINS,
    *deferred.commands(
        f"{__name__}.commands",
        text="auto_form_encode set_syntax",
        window="ferrite_cancel_request ferrite_choose_environment ferrite_clear_cookies ferrite_copy_as_curl "
        "ferrite_request_history ferrite_resend_request ferrite_run_requests rester_http_request",
    ),
]

# Not all else is under `source`: PHP and CFML are `embedding`, and templates are `text.html`.
_REQUESTS_AND_PROSE = (
    "source.http, text.plain, text.log, text.html.markdown, text.html.textile, text.restructuredtext, text.asciidoc, "
    "text.orgmode"
)


def claims(view: sublime.View) -> bool:
    """Code holds no request unless one is selected, so there the key is left to Goto Symbol in Project."""
    syntax = view.syntax()
    scope = syntax.scope if syntax else "text.plain"
    if scope == "text.todo":
        return False
    return view.has_non_empty_selection_region() or sublime.score_selector(scope, _REQUESTS_AND_PROSE) > 0


def stop() -> None:
    links.erase_all()


def programs() -> list[str]:
    from . import config

    return [config.CURL_COMMAND.get()]
