"""What the editor keeps over a restart: windows and tabs, with their settings, unsaved text and history."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from .document import Document, Span
from .tab import Tab

if TYPE_CHECKING:
    from .frame import Frame


class KeptTab(NamedTuple):
    document: Document
    group: int
    settings: dict[str, Any]
    selection: list[Span]
    is_active: bool


class KeptFrame(NamedTuple):
    project_file: str | None
    project: Any
    settings: dict[str, Any]
    layout: dict[str, Any]
    tabs: list[KeptTab]


def keep(frame: Frame) -> KeptFrame:
    """Pages, panels, regions and phantoms are lost."""
    tabs = [
        KeptTab(tab.document, tab.group, tab.settings.own, tab.buffer.selection, tab is frame.active)
        for tab in frame.tabs
    ]
    for tab in tabs:
        tab.document.buffers.clear()
    return KeptFrame(frame.project_file, frame.project, frame.settings.own, frame.layout, tabs)


def restore(frame: Frame, kept: KeptFrame) -> None:
    """Before any plugin loads. A tab keeps the path of its syntax, whether or not that still exists."""
    frame.set_project(kept.project)
    frame.settings.own = kept.settings
    frame.set_layout(kept.layout)
    for old in kept.tabs:
        tab = Tab(frame, document=old.document, settings=old.settings)
        tab.group = old.group
        tab.buffer.select(old.selection)
        frame.sheets.append(tab)
        frame.focus(tab)
    for tab, old in zip(frame.tabs, kept.tabs):
        if old.is_active:
            frame.focus(tab)
