"""Shows where the link under the pointer leads."""

from __future__ import annotations

import sublime

from ... import _core
from ...editor import index, jobs
from . import config as settings
from . import underlines
from .config import Config
from .opening import Request, shown

_WIDTH = 800
_LONGEST = 500


def show(view: sublime.View, point: int) -> None:
    config = Config(view)
    if not config.get(settings.HOVER):
        return
    # A reference may be defined anywhere.
    region = sublime.Region(0, view.size()) if jobs.is_quick(view) else underlines.around(view, sublime.Region(point))
    workspace, options, with_paths = index.workspace(), config.for_core(), config.links_paths()

    def look(task: _core.Task) -> _core.Found | None:
        return _core.hovered_link(workspace, underlines.document(view, region, [point]), options, with_paths, task)

    def present(found: _core.Found | None) -> None:
        def follow(_: str) -> None:
            view.hide_popup()
            if found:
                Request(config, shows_menu=False).open(found, is_alone=True)

        # What a language has to say about the place comes first.
        if found and not view.is_popup_visible():
            body = f'<body id="ferrite-link">{_describe(config.window, found)}</body>'
            view.show_popup(body, sublime.PopupFlags.HIDE_ON_MOUSE_MOVE_AWAY, point, _WIDTH, on_navigate=follow)

    jobs.start("Open URL: looking", look, present, view=view, key=__name__)


def _describe(window: sublime.Window, found: _core.Found) -> str:
    target = found.target
    if not target.places:
        return f'<a href="open">{_core.escape_html(target.text[:_LONGEST])}</a> does not exist'
    place = shown(window, target.places[0]) if target.kind in ("file", "folder") else target.places[0]
    spot = target.spot
    where = "" if spot is None else f", line {spot.line}" if spot.line else f", at {spot.sought}"
    return f'<a href="open">{_core.escape_html(place[:_LONGEST])}</a>{_core.escape_html(where)}'
