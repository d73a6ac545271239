"""A view: a buffer with a file, settings, a syntax and decorations."""

from __future__ import annotations

import contextlib
import os
from typing import TYPE_CHECKING, Any, Callable, Iterator, NamedTuple

from ..api import sublime
from . import app, files
from .buffer import Buffer, Span
from .settings import PREFERENCES, Layers
from .syntaxes import PLAIN_TEXT, Definition, Scopes, settings_name

if TYPE_CHECKING:
    from .frame import Frame


class Popup(NamedTuple):
    content: str
    on_navigate: Callable[[str], object] | None
    on_hide: Callable[[], object] | None


class Tab:
    def __init__(self, frame: Frame | None, element: str | None = None) -> None:
        """With no frame it is what a closed view's handle sees: empty, and known to nobody."""
        self.id = app().new_id() if frame else 0
        self.frame, self.element = frame, element
        self.buffer = Buffer()
        self.path: str | None = None
        self.name = ""
        self.encoding, self.line_endings = "Undefined", "Unix"
        self.is_loading = self.is_scratch = self.is_read_only = False
        self.saved_text = ""
        self.reference_document: str | None = None
        self.settings = Layers(self._settings_below, {"syntax": PLAIN_TEXT, **({"is_widget": True} if element else {})})
        self.status: dict[str, str] = {}
        self.unseen_regions: set[str] = set()
        self.group: int = frame.active_group if frame else 0
        self.phantoms: dict[int, tuple[str, str]] = {}
        self.popup: Popup | None = None
        self.viewport = (0.0, 0.0)
        self.edit_tokens: list[int] = []
        self.history: list[tuple[str, dict[str, Any] | None]] = []
        self._disk_version: tuple[int, int] | None = None
        self._scopes: Scopes | None = None
        self._command_depth = 0
        if frame:
            app().tabs[self.id] = self
            self.settings.watchers.append(("", lambda: app().plugins.refresh_view_listeners(self)))
            app().plugins.refresh_view_listeners(self)

    @property
    def view(self) -> sublime.View:
        return sublime.View(self.id)

    @property
    def is_dirty(self) -> bool:
        return not self.is_scratch and self.buffer.text != self.saved_text

    def syntax(self) -> Definition | None:
        return app().syntaxes.at(str(self.settings.own.get("syntax")))

    def assign_syntax(self, path: str) -> None:
        found = app().syntaxes.at(path)
        self.settings.set("syntax", found.path if found else path)

    def scopes(self) -> Scopes:
        syntax, old = self.syntax(), self._scopes
        if syntax is None:
            raise FileNotFoundError(f"Unable to read {self.settings.own.get('syntax')}")
        if old is None or old.text is not self.buffer.text or old.syntax is not syntax:
            old = self._scopes = Scopes(app().syntaxes, syntax, self.buffer.text)
        return old

    def replace(self, span: Span, text: str, *, translates_tabs: bool = True) -> int:
        """Returns the length of what really went in."""
        if self.is_read_only or self.is_loading:
            return 0
        if "\t" in text and translates_tabs and self.settings.get("translate_tabs_to_spaces"):
            column = self.buffer.ordered(span)[0] - self.buffer.line(span)[0]
            text = ("." * column + text).expandtabs(self.settings.get("tab_size"))[column:]
        self.buffer.replace(span, text)
        return len(text)

    @contextlib.contextmanager
    def command(self) -> Iterator[None]:
        """All that happens inside the outermost of these is one undo step, and one round of events."""
        selection, change_count, popup = self.buffer.selection, len(self.buffer.log), self.popup
        self._command_depth += 1
        try:
            yield
        finally:
            self._command_depth -= 1
            if not self._command_depth:
                self.buffer.close_undo_step(selection)
                if len(self.buffer.log) != change_count:
                    app().plugins.fire("on_modified", self)
                    if self.frame:
                        self.frame.on_edited(self)
                if self.buffer.selection != selection:
                    if self.popup is popup:
                        self.hide_popup()
                    app().plugins.fire("on_selection_modified", self)

    def show_popup(
        self, content: str, on_navigate: Callable[[str], object] | None, on_hide: Callable[[], object] | None
    ) -> None:
        self.hide_popup()
        self.popup = Popup(content, on_navigate, on_hide)

    def hide_popup(self) -> None:
        popup, self.popup = self.popup, None
        if popup and popup.on_hide:
            app().guard(popup.on_hide)

    def load(self) -> None:
        self._read()
        self.is_loading = False
        self.detect_syntax()
        if self.settings.get("detect_indentation"):
            self.settings.own.update(files.detect_indentation(self.buffer.text))

    def detect_syntax(self) -> None:
        found = app().syntax_for_file(self.path or "", self.buffer.text[:1000].partition("\n")[0])
        if found:
            self.assign_syntax(found.path)

    def reload_if_changed(self) -> bool:
        if self.is_loading or self.is_dirty or self._version() in (None, self._disk_version):
            return False
        self.revert("on_reload")
        return True

    def revert(self, event: str) -> None:
        self._read()
        app().plugins.fire(event, self)

    def save(self) -> None:
        if self.path is None:
            raise NotImplementedError("the headless editor has no Save As dialog")
        app().plugins.fire("on_pre_save", self)
        with open(self.path, "wb") as file:
            file.write(files.encode(self.buffer.text, self.encoding, self.line_endings))
        self.saved_text, self._disk_version = self.buffer.text, self._version()
        app().plugins.fire("on_post_save", self)

    def _read(self) -> None:
        self._disk_version = self._version()
        if self.path and self._disk_version:
            with open(self.path, "rb") as file:
                self.saved_text, self.encoding, self.line_endings = files.decode(file.read())
            self.buffer.reset(self.saved_text)

    def _version(self) -> tuple[int, int] | None:
        if not (self.path and os.path.isfile(self.path)):
            return None
        status = os.stat(self.path)
        return status.st_mtime_ns, status.st_size

    def _settings_below(self) -> list[Layers]:
        if self.frame is None:
            return []
        syntax = settings_name(str(self.settings.own.get("syntax")))
        return [app().settings(PREFERENCES), self.frame.project_settings, app().settings(syntax)]
