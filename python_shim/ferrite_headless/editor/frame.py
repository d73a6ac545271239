"""A window: its project, groups of tabs, and panels."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass
from typing import Any, Callable, NamedTuple, Optional, Tuple, Union

from ..api import sublime
from . import app, results, values
from .page import Page
from .settings import Layers
from .tab import Tab

Sheet = Union[Tab, Page]
Row = Tuple[str, str, Optional[str]]
"""The first line; the others, joined by U+001F; the annotation of a `QuickPanelItem`, whose others are minihtml."""


@dataclass
class QuickPanel:
    rows: list[Row]
    on_select: Callable[[int], object]
    on_highlight: Callable[[int], object] | None
    index: int


class InputPanel(NamedTuple):
    tab: Tab
    on_done: Callable[[str], object] | None
    on_change: Callable[[str], object] | None
    on_cancel: Callable[[], object] | None


class Frame:
    def __init__(self, project_file: str | None = None) -> None:
        self.id = app().new_id()
        self.project_file = project_file
        self.project: Any = None
        self.settings, self.project_settings = Layers(), Layers()
        self.sheets: list[Sheet] = []
        self.transient: Sheet | None = None
        self.quick_panel: QuickPanel | None = None
        self.input_panel: InputPanel | None = None
        self.output_panels: dict[str, Tab] = {}
        self.unlisted_panels: set[str] = set()
        self.shown_output: str | None = None
        self.results: results.Results | None = None
        self.status_message = ""
        self.layout: dict[str, Any] = {"cols": [0.0, 1.0], "rows": [0.0, 1.0], "cells": [[0, 0, 1, 1]]}
        self.active_group = 0
        self._recent: list[Sheet] = []
        self._blank: Tab | None = None
        self._project_text: str | None = None
        self._after_load: dict[int, Callable[[], object]] = {}
        self.reread_project()

    @property
    def window(self) -> sublime.Window:
        return sublime.Window(self.id)

    @property
    def tabs(self) -> list[Tab]:
        return [sheet for sheet in self.sheets if isinstance(sheet, Tab)]

    @property
    def active_sheet(self) -> Sheet | None:
        return self.active_sheet_in(self.active_group)

    @property
    def active(self) -> Tab | None:
        return self.active_in(self.active_group)

    @property
    def focused(self) -> Tab | None:
        """Where keys and text commands go."""
        return self.input_panel.tab if self.input_panel else self.active

    def reread_project(self) -> bool:
        """Whether it changed."""
        if not (self.project_file and os.path.isfile(self.project_file)):
            return False
        with open(self.project_file, encoding="utf-8-sig") as file:
            old, self._project_text = self._project_text, file.read()
        if old != self._project_text:
            self.set_project(values.decode(self._project_text))
        return old != self._project_text

    def set_project(self, data: Any) -> None:
        self.project = data
        self.project_settings.own = dict((data or {}).get("settings", {}))
        self.project_settings.changed()

    def folders(self) -> list[str]:
        base = os.path.dirname(self.project_file or "")
        paths = (os.path.expanduser(entry["path"]) for entry in (self.project or {}).get("folders", []))
        return [os.path.normpath(os.path.join(base, path)) for path in paths]

    def variables(self) -> dict[str, str]:
        found = {"packages": app().packages.unpacked, "platform": app().platform_title}
        for prefix, path in (("file", self.active.path if self.active else None), ("project", self.project_file)):
            if path:
                folder, name = os.path.split(path)
                stem, extension = os.path.splitext(name)
                parts = {"": path, "_path": folder, "_name": name, "_base_name": stem, "_extension": extension[1:]}
                found.update({prefix + key: value for key, value in parts.items()})
        return {**found, "folder": self.folders()[0]} if self.folders() else found

    def sheets_in(self, group: int) -> list[Sheet]:
        return [sheet for sheet in self.sheets if sheet.group == group]

    def active_sheet_in(self, group: int) -> Sheet | None:
        return next((sheet for sheet in reversed(self._recent) if sheet.group == group), None)

    def active_in(self, group: int) -> Tab | None:
        sheet = self.active_sheet_in(group)
        return sheet if isinstance(sheet, Tab) else None

    def blank(self) -> Tab:
        """What an empty group shows: a view that gets a tab when it is typed in."""
        if self._blank is None or self._blank.frame is None:
            self._blank = Tab(self)
        self._blank.group = self.active_group
        return self._blank

    def set_layout(self, layout: dict[str, Any]) -> None:
        """The tabs of groups that go move to the last one."""
        self.layout, last = layout, len(layout["cells"]) - 1
        self.active_group = min(self.active_group, last)
        for tab in self._recent:
            tab.group = min(tab.group, last)

    def move(self, tab: Tab, group: int, index: int) -> None:
        if tab in self._recent and 0 <= group < len(self.layout["cells"]):
            self.active_group = group if tab is self.active else self.active_group
            self._promote(tab)
            self.sheets.remove(tab)
            tab.group, later = group, self.sheets_in(group)[index:]
            self.sheets.insert(self.sheets.index(later[0]) if later else len(self.sheets), tab)

    def find_file(self, path: str) -> Tab | None:
        return next((it for it in self._recent if isinstance(it, Tab) and it.path == os.path.abspath(path)), None)

    def new_file(self) -> Tab:
        tab = Tab(self)
        self.sheets.append(tab)
        app().plugins.fire("on_new", tab)
        self.focus(tab)
        return tab

    def new_page(self, title: str, html: str, flags: int) -> Page:
        page = Page(app().new_id(), self.active_group, title, html)
        self._bring_up(page, flags)
        return page

    def clone(self, tab: Tab) -> Tab:
        self._promote(tab)
        clone = Tab(self, document=tab.document, settings=tab.settings.own)
        clone.buffer.select(tab.buffer.selection)
        self.sheets.insert(self.sheets.index(tab) + 1, clone)
        app().plugins.fire("on_clone", clone)
        self.focus(clone)
        return clone

    def open_file(self, path: str, flags: int = 0) -> Tab:
        """The text arrives on a later tick."""
        match = re.fullmatch(r"(.*?):(\d+)(?::(\d+))?", path) if flags & sublime.ENCODED_POSITION else None
        path = os.path.abspath(match[1] if match else path)
        tab = self.find_file(path) or self._start_loading(path)
        self._bring_up(tab, flags)
        if match:

            def go() -> None:
                point = tab.view.text_point(int(match[2]) - 1, max(int(match[3] or 1) - 1, 0), clamp_column=True)
                with tab.command():
                    tab.buffer.select([(point, point)])

            if tab.document.is_loading:
                self._after_load[tab.id] = go
            else:
                go()
        return tab

    def focus(self, sheet: Sheet) -> None:
        previous = self.active_sheet
        if isinstance(sheet, Tab):
            results.note(self, sheet)
        if sheet is previous or (isinstance(sheet, Tab) and sheet.element):
            return
        self._recent = [*(other for other in self._recent if other is not sheet), sheet]
        self.active_group = sheet.group
        if isinstance(previous, Tab):
            previous.hide_popup()
            app().plugins.fire("on_deactivated", previous)
        if self.transient and self.transient is not sheet:
            self.close(self.transient)
        if isinstance(sheet, Tab):
            app().plugins.fire("on_activated", sheet)

    def close(self, sheet: Sheet) -> None:
        if isinstance(sheet, Tab):
            if sheet.id not in app().tabs:
                return
            app().plugins.fire("on_pre_close", sheet)
        was_active = sheet is self.active_sheet
        self.sheets = [other for other in self.sheets if other is not sheet]
        self._recent = [other for other in self._recent if other is not sheet]
        self.transient = None if self.transient is sheet else self.transient
        if isinstance(sheet, Tab):
            sheet.frame = None
            app().plugins.fire("on_close", sheet)
            app().forget(sheet)
        if was_active and self.active:
            app().plugins.fire("on_activated", self.active)

    def on_edited(self, tab: Tab) -> None:
        if tab is self.transient:
            self._promote(tab)
        elif tab is self._blank:
            self._blank = None
            self._bring_up(tab, 0)
        elif self.input_panel and self.input_panel.tab is tab and self.input_panel.on_change:
            on_change = self.input_panel.on_change
            app().guard(lambda: on_change(tab.buffer.text))

    def show_quick_panel(
        self,
        rows: list[Row],
        on_select: Callable[[int], object],
        on_highlight: Callable[[int], object] | None,
        index: int,
    ) -> None:
        # While one is showing, the editor neither opens another nor ever calls it back.
        if self.quick_panel is None and rows:
            panel = self.quick_panel = QuickPanel(rows, on_select, on_highlight, index)
            app().loop.post(lambda: self.highlight(panel.index) if self.quick_panel is panel else None)

    def highlight(self, index: int) -> None:
        panel = self.quick_panel
        if panel:
            panel.index = index % len(panel.rows)
            if panel.on_highlight:
                panel.on_highlight(panel.index)

    def close_quick_panel(self, index: int) -> None:
        panel, self.quick_panel = self.quick_panel, None
        if panel:
            on_select = panel.on_select
            app().guard(lambda: on_select(index))

    def show_input_panel(
        self,
        text: str,
        on_done: Callable[[str], object] | None,
        on_change: Callable[[str], object] | None,
        on_cancel: Callable[[], object] | None,
    ) -> Tab:
        panel = InputPanel(Tab(self, "input:input"), on_done, on_change, on_cancel)
        if self.input_panel:
            app().forget(self.input_panel.tab)
        self.input_panel, self.shown_output = panel, None
        panel.tab.document.reset(text)
        panel.tab.buffer.select([(len(text), len(text))])
        app().loop.post(lambda: self.on_edited(panel.tab))
        return panel.tab

    def create_output_panel(self, name: str, is_unlisted: bool = False) -> Tab:
        """One that exists is emptied."""
        if name not in self.output_panels:
            self.output_panels[name] = Tab(self, "output:output")
        self.output_panels[name].document.reset("")
        (self.unlisted_panels.add if is_unlisted else self.unlisted_panels.discard)(name)
        return self.output_panels[name]

    def close_input_panel(self, *, accepts: bool) -> None:
        panel, self.input_panel = self.input_panel, None
        if panel is None:
            return
        on_done = panel.on_done
        if accepts and on_done:
            app().guard(lambda: on_done(panel.tab.buffer.text))
        elif not accepts and panel.on_cancel:
            app().guard(panel.on_cancel)
        app().forget(panel.tab)

    def _bring_up(self, sheet: Sheet, flags: int) -> None:
        replaced = self.transient
        if sheet not in self.sheets and flags & sublime.TRANSIENT:
            self.transient = sheet
        else:
            self._promote(sheet)
        self.focus(sheet)
        if replaced and replaced not in (sheet, *self.sheets):
            self.close(replaced)

    def _promote(self, sheet: Sheet) -> None:
        if sheet not in self.sheets:
            self.sheets.append(sheet)
        if self.transient is sheet:
            self.transient = None

    def _start_loading(self, path: str) -> Tab:
        tab = Tab(self)
        tab.document.path = path
        tab.document.is_loading = os.path.isfile(path)

        def load() -> None:
            if tab.frame:
                tab.load()
                self._after_load.pop(tab.id, tuple)()
                app().plugins.fire("on_load", tab)

        tab.detect_syntax()
        if tab.document.is_loading:
            app().loop.post(load)
        return tab
