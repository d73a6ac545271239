"""Sheets: the tabs of a window, whatever they hold."""

from __future__ import annotations

from typing import TYPE_CHECKING, Callable

from ...editor import app
from ...editor.page import Page
from .view import View

if TYPE_CHECKING:
    from ...editor import frame
    from .window import Window


class Sheet:
    """One that holds text shares its view's id."""

    def __init__(self, id: int) -> None:
        self.sheet_id = id

    def __hash__(self) -> int:
        return self.sheet_id

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sheet) and other.sheet_id == self.sheet_id

    def id(self) -> int:
        return self.sheet_id

    def window(self) -> Window | None:
        found = self._find()
        return found[0].window if found else None

    def view(self) -> View | None:
        return View(self.sheet_id) if self.sheet_id in app().tabs else None

    def file_name(self) -> str | None:
        return app().tab(self.sheet_id).path

    def close(self, on_close: Callable[[bool], object] = bool) -> None:
        view, found = self.view(), self._find()
        if view:
            view.close(on_close)
        elif found:
            found[0].close(found[1])
            on_close(True)

    def _find(self) -> tuple[frame.Frame, frame.Sheet] | None:
        sheets = ((it, sheet) for it in app().frames.values() for sheet in (*it.sheets, it.transient))
        return next(((it, sheet) for it, sheet in sheets if sheet and sheet.id == self.sheet_id), None)


class TextSheet(Sheet):
    pass


class HtmlSheet(Sheet):
    def set_contents(self, contents: str) -> None:
        found = self._find()
        if found and isinstance(found[1], Page):
            found[1].html = contents


def handle_of(sheet: frame.Sheet) -> Sheet:
    return HtmlSheet(sheet.id) if isinstance(sheet, Page) else TextSheet(sheet.id)
