"""Views: their files, their decorations, and their commands."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Callable, Iterable, Sequence

from ...editor import app, color_scheme, values
from .constants import PhantomLayout, PopupFlags, RegionFlags
from .items import Phantom, Syntax
from .region import Region, Selection, span_of
from .settings import Settings
from .view_text import ViewText

if TYPE_CHECKING:
    from .sheet import Sheet
    from .window import Window

_FOLDS = ("folds", "")
_LINE_HEIGHT = 20.0
_VISIBLE_LINES = 40
_VISIBLE_COLUMNS = 120.0


class View(ViewText):
    """A handle. Once its view is closed it stays truthy, and answers like an empty one."""

    def __init__(self, id: int) -> None:
        self.view_id = id
        self.selection = Selection(id)

    def __repr__(self) -> str:
        return f"View({self.view_id})"

    def __hash__(self) -> int:
        return self.view_id

    def __eq__(self, other: object) -> bool:
        return isinstance(other, View) and other.view_id == self.view_id

    def __bool__(self) -> bool:
        return self.view_id != 0

    def id(self) -> int:
        return self.view_id

    def buffer_id(self) -> int:
        return self._tab.document.id

    def is_valid(self) -> bool:
        return self.view_id in app().tabs

    def is_primary(self) -> bool:
        return self.is_valid() and self._tab.is_primary

    def clones(self) -> list[View]:
        return [tab.view for tab in self._tab.clones()]

    def sheet(self) -> Sheet | None:
        from .sheet import TextSheet

        return TextSheet(self.view_id) if self.is_valid() and not self.element() else None

    def element(self) -> str | None:
        return self._tab.element

    def window(self) -> Window | None:
        frame = self._tab.frame
        return frame.window if frame else None

    def settings(self) -> Settings:
        return Settings(self._tab.settings)

    def run_command(self, cmd: str, args: dict[str, Any] | None = None) -> None:
        from ...editor import commands

        app().run_command(lambda: self.is_valid() and commands.run_text(self._tab, cmd, args), args)

    def command_history(self, index: int, modifying_only: bool = False) -> tuple[str, dict[str, Any] | None, int]:
        call = self._tab.document.history(index, modifying_only=modifying_only)
        return (call.name, values.copy(call.args), 1) if call else ("", None, 0)

    def clear_undo_stack(self) -> None:
        document = self._tab.document
        if document.command_depth:
            raise RuntimeError("the undo stack cannot be cleared from within a text command")
        document.steps, document.undone_steps = [], []

    # The file

    def file_name(self) -> str | None:
        return self._tab.path

    def retarget(self, new_fname: str) -> None:
        self._tab.document.path = new_fname

    def close(self, on_close: Callable[[bool], object] = bool) -> bool:
        tab = self._tab
        is_last_chance = tab.document.is_dirty and not tab.clones()
        if is_last_chance and tab.path and app().ask(f"{tab.path} has been modified, save changes?"):
            tab.save()
        if tab.frame:
            tab.frame.close(tab)
        on_close(True)
        return True

    def name(self) -> str:
        return self._tab.document.name

    def set_name(self, name: str) -> None:
        self._tab.document.name = name

    def is_loading(self) -> bool:
        return self._tab.document.is_loading

    def is_dirty(self) -> bool:
        return self._tab.document.is_dirty

    def is_read_only(self) -> bool:
        return self._tab.document.is_read_only

    def set_read_only(self, read_only: bool) -> None:
        self._tab.document.is_read_only = read_only

    def is_scratch(self) -> bool:
        return self._tab.document.is_scratch

    def set_scratch(self, scratch: bool) -> None:
        self._tab.document.is_scratch = scratch

    def encoding(self) -> str:
        return self._tab.document.encoding

    def set_encoding(self, encoding_name: str) -> None:
        self._tab.document.encoding = encoding_name

    def line_endings(self) -> str:
        return self._tab.document.line_endings

    def set_line_endings(self, line_ending_name: str) -> None:
        self._tab.document.line_endings = {"windows": "Windows", "unix": "Unix", "cr": "CR"}[line_ending_name.lower()]

    def syntax(self) -> Syntax | None:
        found = self._tab.syntax()
        return Syntax(found.path, found.name, found.hidden, found.scope) if found else None

    def assign_syntax(self, syntax: str | Syntax) -> None:
        self._tab.assign_syntax(syntax if isinstance(syntax, str) else syntax.path)

    def set_syntax_file(self, syntax_file: str) -> None:
        self.assign_syntax(syntax_file)

    # Scrolling

    def set_reference_document(self, reference: str) -> None:
        self._tab.reference_document = reference

    def window_to_text(self, xy: tuple[float, float]) -> int:
        """With no layout, a character is one unit wide and a line one high."""
        return self.text_point(int(xy[1]), int(xy[0]), clamp_column=True)

    def text_to_window(self, tp: int) -> tuple[float, float]:
        row, column = self.rowcol(tp)
        return float(column), float(row)

    def text_to_layout(self, tp: int) -> tuple[float, float]:
        row, column = self.rowcol(tp)
        return float(column), row * _LINE_HEIGHT

    def layout_to_text(self, xy: tuple[float, float]) -> int:
        return self.window_to_text((xy[0], xy[1] / _LINE_HEIGHT))

    def viewport_extent(self) -> tuple[float, float]:
        return _VISIBLE_COLUMNS, _VISIBLE_LINES * _LINE_HEIGHT

    def viewport_position(self) -> tuple[float, float]:
        return self._tab.viewport

    def set_viewport_position(self, xy: tuple[float, float], animate: bool = True) -> None:
        self._tab.viewport = (xy[0], max(xy[1], 0.0))

    def visible_region(self) -> Region:
        top = int(self._tab.viewport[1] / _LINE_HEIGHT)
        return self.line(Region(self.text_point(top, 0), self.text_point(top + _VISIBLE_LINES - 1, 0)))

    def show(
        self,
        location: Region | Selection | int,
        show_surrounds: bool = True,
        keep_to_left: bool = False,
        animate: bool = True,
    ) -> None:
        target = location[0] if isinstance(location, Selection) else location
        if target not in self.visible_region():
            self.show_at_center(target)

    def show_at_center(self, location: Region | int, animate: bool = True) -> None:
        row = self.rowcol(min(span_of(location)))[0]
        self.set_viewport_position((0.0, (row - _VISIBLE_LINES // 2) * _LINE_HEIGHT))

    # Decorations

    def style(self) -> dict[str, str]:
        return color_scheme.globals_of(self._tab)

    def style_for_scope(self, scope: str) -> dict[str, Any]:
        return color_scheme.style_for_scope(self._tab, scope)

    def set_status(self, key: str, value: str) -> None:
        self._tab.status[key] = value

    def get_status(self, key: str) -> str:
        return self._tab.status.get(key, "")

    def erase_status(self, key: str) -> None:
        self._tab.status.pop(key, None)

    def add_regions(
        self,
        key: str,
        regions: Sequence[Region],
        scope: str = "",
        icon: str = "",
        flags: int = RegionFlags.NONE,
        annotations: Sequence[str] = (),
        annotation_color: str = "",
        on_navigate: Callable[[str], None] | None = None,
        on_close: Callable[[], None] | None = None,
    ) -> None:
        if not isinstance(icon, str):
            raise ValueError("icon must be a string")
        if annotations and len(annotations) != len(regions):
            raise ValueError("region and annotation length mismatch")
        if icon.startswith("Packages/"):
            app().packages.read(icon)
        tab = self._tab
        tab.buffer.marks["regions", key] = sorted(map(span_of, regions), key=min)
        tab.annotate(key, annotations, on_navigate)
        is_seen = icon or annotations or not flags & RegionFlags.HIDDEN
        (tab.unseen_regions.discard if is_seen else tab.unseen_regions.add)(key)

    def get_regions(self, key: str) -> list[Region]:
        return [Region(*span) for span in self._tab.buffer.marks.get(("regions", key), [])]

    def erase_regions(self, key: str) -> None:
        self._tab.buffer.marks.pop(("regions", key), None)
        self._tab.annotations.pop(key, None)

    def folded_regions(self) -> list[Region]:
        return [Region(a, b) for a, b in self._tab.buffer.marks.get(_FOLDS, []) if a < b]

    def is_folded(self, region: Region) -> bool:
        return any(region in fold for fold in self.folded_regions())

    def fold(self, x: Region | list[Region]) -> bool:
        old = self.folded_regions()
        joined: list[tuple[int, int]] = []
        for begin, end in sorted((it.begin(), it.end()) for it in old + _as_list(x) if it):
            overlapped = joined.pop() if joined and begin < joined[-1][1] else (begin, end)
            joined.append((overlapped[0], max(overlapped[1], end)))
        self._tab.buffer.marks[_FOLDS] = joined
        return self.folded_regions() != old

    def unfold(self, x: Region | list[Region]) -> list[Region]:
        opened = [fold for fold in self.folded_regions() if any(fold.intersects(it) for it in _as_list(x))]
        self._tab.buffer.marks[_FOLDS] = [fold.to_tuple() for fold in self.folded_regions() if fold not in opened]
        return opened

    def add_phantom(
        self,
        key: str,
        region: Region,
        content: str,
        layout: PhantomLayout,
        on_navigate: Callable[[str], None] | None = None,
    ) -> int:
        return self._tab.add_phantom(key, span_of(region), content, on_navigate)

    def erase_phantoms(self, key: str) -> None:
        for pid in [pid for pid, phantom in self._tab.phantoms.items() if phantom.key == key]:
            self.erase_phantom_by_id(pid)

    def erase_phantom_by_id(self, pid: int) -> None:
        self._tab.phantoms.pop(pid, None)
        self._tab.buffer.marks.pop(("phantom", str(pid)), None)

    def show_popup(
        self,
        content: str,
        flags: int = 0,
        location: int = -1,
        max_width: float = 320,
        max_height: float = 240,
        on_navigate: Callable[[str], None] | None = None,
        on_hide: Callable[[], None] | None = None,
    ) -> None:
        self._tab.show_popup(content, on_navigate, on_hide, bool(flags & PopupFlags.KEEP_ON_SELECTION_MODIFIED))

    def update_popup(self, content: str) -> None:
        tab = self._tab
        tab.popup = tab.popup._replace(content=content) if tab.popup else None

    def is_popup_visible(self) -> bool:
        return self._tab.popup is not None

    def hide_popup(self) -> None:
        self._tab.hide_popup()

    def is_auto_complete_visible(self) -> bool:
        return False


class PhantomSet:
    def __init__(self, view: View, key: str = "") -> None:
        self.view, self.key = view, key
        self.phantoms: list[Phantom] = []
        self._ids: list[int] = []

    def update(self, phantoms: Iterable[Phantom]) -> None:
        """A phantom that edits have carried to where it is wanted stays, as in the editor."""
        view, marks = self.view, self.view._tab.buffer.marks
        placed = ((marks.get(("phantom", str(pid))), it, pid) for it, pid in zip(self.phantoms, self._ids))
        shown = {(spans[0], it.content, it.layout): pid for spans, it, pid in placed if spans}
        self.phantoms, old_ids = list(phantoms), self._ids
        self._ids = [
            shown.pop((span_of(it.region), it.content, it.layout), 0)
            or view.add_phantom(self.key, it.region, it.content, it.layout, it.on_navigate)
            for it in self.phantoms
        ]
        for pid in set(old_ids) - set(self._ids):
            view.erase_phantom_by_id(pid)


def _as_list(x: Region | list[Region]) -> list[Region]:
    return [x] if isinstance(x, Region) else list(x)
