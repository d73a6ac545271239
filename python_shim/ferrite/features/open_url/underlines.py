"""Underlines the links in sight. Only the text near the screen is read, so a file's size costs nothing."""

from __future__ import annotations

import sublime

from ... import _core
from ...editor import index, jobs
from . import config as settings
from .config import Config
from .watching import KEY, covered, pending

# Characters on each side of the screen, and the most that count as being on it.
_MARGIN, _SCREEN = 16_000, 32_000
_SCOPE = "markup.underline.link"
_FLAGS = (
    sublime.RegionFlags.DRAW_NO_FILL
    | sublime.RegionFlags.DRAW_NO_OUTLINE
    | sublime.RegionFlags.DRAW_SOLID_UNDERLINE
    | sublime.RegionFlags.HIDE_ON_MINIMAP
    | sublime.RegionFlags.NO_UNDO
)


def refresh(view: sublime.View, *, only_if_scrolled: bool) -> None:
    for each in [view, *view.clones()]:
        searched = covered.get(each.id()) if only_if_scrolled else None
        if searched is not None and searched.contains(_screen(each)):
            continue
        if each.id() in pending:
            pending[each.id()] |= not only_if_scrolled
        else:
            _read_soon(each)


def around(view: sublime.View, region: sublime.Region) -> sublime.Region:
    return sublime.Region(max(0, region.begin() - _MARGIN), min(view.size(), region.end() + _MARGIN))


def document(view: sublime.View, region: sublime.Region, points: list[int]) -> _core.Document:
    """A part of a view."""
    window = view.window()
    return {
        "text": view.substr(region),
        "selections": [(point - region.begin(),) * 2 for point in points],
        "path": view.file_name(),
        # Exclusions matter only to the index.
        "folders": [{"root": root, "folders": [], "files": []} for root in (window.folders() if window else [])],
    }


def _screen(view: sublime.View) -> sublime.Region:
    visible = view.visible_region()
    return sublime.Region(visible.begin(), min(visible.end(), visible.begin() + _SCREEN))


def _read_soon(view: sublime.View) -> None:
    """Once for a burst of events, and never inside the command that caused them."""
    pending[view.id()] = False
    sublime.set_timeout(lambda: _read(view))


def _read(view: sublime.View) -> None:
    for closed in [it for it in covered if not sublime.View(it).is_valid()]:
        del covered[closed]
    if pending.pop(view.id(), None) is None or not view.is_valid():
        return
    config = Config(view)
    if not config.get(settings.UNDERLINES):
        covered[view.id()] = sublime.Region(0, view.size())
        view.erase_regions(KEY)
        return
    region = covered[view.id()] = around(view, _screen(view))
    part, with_paths = document(view, region, []), config.links_paths()
    if not with_paths and not _core.may_have_links(part["text"], part["path"]):
        view.erase_regions(KEY)
        return
    options, workspace = config.for_core(), index.workspace()

    def draw(spans: list[_core.Span]) -> None:
        links = [sublime.Region(region.begin() + begin, region.begin() + end) for begin, end in spans]
        if links and view.id() in covered:
            view.add_regions(KEY, links, _SCOPE, "", _FLAGS)
        else:
            view.erase_regions(KEY)

    def finish() -> None:
        if pending.pop(view.id(), False):
            _read_soon(view)

    pending[view.id()] = False
    jobs.start(
        "Open URL: finding links",
        lambda task: _core.link_spans(workspace, part, options, with_paths, task),
        draw,
        view=view,
        finally_=finish,
    )
