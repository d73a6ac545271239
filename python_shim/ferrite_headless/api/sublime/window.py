"""Windows."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any, Callable, Sequence

from ...editor import app, results, values
from .constants import NewFileFlags
from .items import QuickPanelItem
from .settings import Settings
from .sheet import HtmlSheet, Sheet, handle_of
from .view import View

if TYPE_CHECKING:
    from ...editor.frame import Frame
    from ...editor.tab import Tab


class Window:
    def __init__(self, id: int) -> None:
        self.window_id = id

    @property
    def _frame(self) -> Frame:
        return app().frame_by_id(self.window_id)

    def __repr__(self) -> str:
        return f"Window({self.window_id})"

    def __hash__(self) -> int:
        return self.window_id

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Window) and other.window_id == self.window_id

    def __bool__(self) -> bool:
        return self.window_id != 0

    def id(self) -> int:
        return self.window_id

    def is_valid(self) -> bool:
        return self.window_id in app().frames

    def bring_to_front(self) -> None:
        app().frames[self.window_id] = app().frames.pop(self.window_id)

    def settings(self) -> Settings:
        return Settings(self._frame.settings)

    def status_message(self, msg: str) -> None:
        if not isinstance(msg, str):
            raise TypeError("String required")
        self._frame.status_message = msg

    def run_command(self, cmd: str, args: dict[str, Any] | None = None) -> None:
        from ...editor import commands

        app().run_command(lambda: commands.run_anywhere(self._frame, cmd, args), args)

    # The project

    def folders(self) -> list[str]:
        return self._frame.folders()

    def project_file_name(self) -> str | None:
        return self._frame.project_file

    def project_data(self) -> Any:
        return values.copy(self._frame.project)

    def set_project_data(self, data: Any) -> None:
        self._frame.set_project(values.copy(data))
        if self._frame.project_file:
            with open(self._frame.project_file, "w", encoding="utf-8") as file:
                json.dump(data, file, indent="\t")

    def extract_variables(self) -> dict[str, str]:
        return self._frame.variables()

    # Tabs

    def active_view(self) -> View | None:
        frame = self._frame
        return frame.blank().view if self.is_valid() and frame.active_sheet is None else _view(frame.active)

    def views(self, *, include_transient: bool = False) -> list[View]:
        transient = self._frame.transient if include_transient else None
        return list(filter(None, (handle_of(sheet).view() for sheet in (*self._frame.sheets, transient) if sheet)))

    def active_sheet(self) -> Sheet | None:
        return self.active_sheet_in_group(self.active_group())

    def sheets(self) -> list[Sheet]:
        return [handle_of(sheet) for sheet in self._frame.sheets]

    def new_html_sheet(self, name: str, contents: str, flags: int = NewFileFlags.NONE, group: int = -1) -> Sheet:
        return HtmlSheet(self._frame.new_page(name, contents, flags).id)

    def focus_sheet(self, sheet: Sheet) -> None:
        for own in self._frame.sheets:
            if own.id == sheet.id():
                self._frame.focus(own)

    def new_file(self, flags: int = NewFileFlags.NONE, syntax: str = "") -> View:
        tab = self._frame.new_file()
        if syntax:
            tab.assign_syntax(syntax)
        return tab.view

    def open_file(self, fname: str, flags: int = NewFileFlags.NONE, group: int = -1) -> View:
        if not isinstance(fname, str):
            raise TypeError("String required")
        return self._frame.open_file(fname, flags).view

    def find_open_file(self, fname: str, group: int = -1) -> View | None:
        return _view(self._frame.find_file(fname))

    def focus_view(self, view: View) -> None:
        tab = app().tab(view.id())
        if tab.frame is self._frame:
            self._frame.focus(tab)

    def layout(self) -> dict[str, Any]:
        return dict(values.copy(self._frame.layout))

    def set_layout(self, layout: dict[str, Any]) -> None:
        self._frame.set_layout(values.copy(layout))

    def num_groups(self) -> int:
        return len(self._frame.layout["cells"]) if self.is_valid() else 0

    def active_group(self) -> int:
        return self._frame.active_group

    def focus_group(self, idx: int) -> None:
        sheet = self._frame.active_sheet_in(idx)
        if sheet:
            self._frame.focus(sheet)
        elif 0 <= idx < self.num_groups():
            self._frame.active_group = idx

    def active_view_in_group(self, group: int) -> View | None:
        return _view(self._frame.active_in(group))

    def views_in_group(self, group: int) -> list[View]:
        return [tab.view for tab in self._frame.tabs if tab.group == group]

    def sheets_in_group(self, group: int) -> list[Sheet]:
        return [handle_of(sheet) for sheet in self._frame.sheets_in(group)]

    def active_sheet_in_group(self, group: int) -> Sheet | None:
        sheet = self._frame.active_sheet_in(group)
        return handle_of(sheet) if sheet else None

    def transient_view_in_group(self, group: int) -> View | None:
        sheet = self._frame.transient
        return handle_of(sheet).view() if sheet and sheet.group == group else None

    def get_view_index(self, view: View) -> tuple[int, int]:
        tab = app().tab(view.id())
        return (tab.group, self._frame.sheets_in(tab.group).index(tab)) if tab in self._frame.sheets else (-1, -1)

    def set_view_index(self, view: View, group: int, index: int) -> None:
        self._frame.move(app().tab(view.id()), group, index)

    # Panels

    def show_quick_panel(
        self,
        items: Sequence[str | Sequence[str] | QuickPanelItem],
        on_select: Callable[[int], object],
        flags: int = 0,
        selected_index: int = -1,
        on_highlight: Callable[[int], object] | None = None,
        placeholder: str | None = None,
    ) -> None:
        self._frame.show_quick_panel([_row(item) for item in items], on_select, on_highlight, max(selected_index, 0))

    def show_input_panel(
        self,
        caption: str,
        initial_text: str,
        on_done: Callable[[str], object] | None,
        on_change: Callable[[str], object] | None,
        on_cancel: Callable[[], object] | None,
    ) -> View:
        return self._frame.show_input_panel(initial_text, on_done, on_change, on_cancel).view

    def create_output_panel(self, name: str, unlisted: bool = False) -> View:
        panel = self._frame.create_output_panel(name, unlisted)
        results.note(self._frame, panel)
        return panel.view

    def get_output_panel(self, name: str) -> View:
        return self.create_output_panel(name)

    def find_output_panel(self, name: str) -> View | None:
        return _view(self._frame.output_panels.get(name))

    def destroy_output_panel(self, name: str) -> None:
        frame = self._frame
        if name in frame.output_panels:
            app().forget(frame.output_panels.pop(name))
            frame.shown_output = None if frame.shown_output == name else frame.shown_output

    def panels(self) -> list[str]:
        listed = (f"output.{name}" for name in self._frame.output_panels if name not in self._frame.unlisted_panels)
        return ["console", "find", "find_in_files", *listed]

    def active_panel(self) -> str | None:
        shown = self._frame.shown_output
        return "input" if self._frame.input_panel else f"output.{shown}" if shown else None


def _view(tab: Tab | None) -> View | None:
    return tab.view if tab else None


def _row(item: str | Sequence[str] | QuickPanelItem) -> tuple[str, str, str | None]:
    if isinstance(item, QuickPanelItem):
        return (
            item.trigger,
            item.details if isinstance(item.details, str) else "\x1f".join(item.details),
            item.annotation,
        )
    if isinstance(item, str):
        return item, "", None
    if isinstance(item, (list, tuple)):
        return item[0], "\x1f".join(item[1:]), None
    raise TypeError("items must contain only str, list, tuple or QuickPanelItem objects")
