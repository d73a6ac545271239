"""A view: a document with a selection, settings, a syntax and decorations."""

from __future__ import annotations

import contextlib
import os
from typing import TYPE_CHECKING, Any, Callable, Iterator, NamedTuple, Sequence

from ..api import sublime
from . import app, files
from .buffer import Buffer
from .document import Call, Document, Span
from .settings import PREFERENCES, Layers
from .syntaxes import PLAIN_TEXT, Definition, Scopes, settings_name

if TYPE_CHECKING:
    from .frame import Frame


class Markup(NamedTuple):
    html: str
    on_navigate: Callable[[str], object] | None


class Phantom(NamedTuple):
    key: str
    markup: Markup


class Popup(NamedTuple):
    content: str
    on_navigate: Callable[[str], object] | None
    on_hide: Callable[[], object] | None
    outlasts_selection: bool


class Tab:
    def __init__(
        self,
        frame: Frame | None,
        element: str | None = None,
        *,
        document: Document | None = None,
        settings: dict[str, Any] | None = None,
    ) -> None:
        """With no frame it is what a closed view's handle sees: empty, and known to nobody."""
        self.id = app().new_id() if frame else 0
        self.frame, self.element = frame, element
        self.document = document or Document(app().new_id() if frame else 0)
        self.is_primary = not self.document.buffers
        """When the primary view closes, the editor makes no clone primary."""
        self.buffer = Buffer(self.document)
        self.reference_document: str | None = None
        own = settings or {"syntax": PLAIN_TEXT, **({"is_widget": True} if element else {})}
        self.settings = Layers(self._settings_below, dict(own))
        self.status: dict[str, str] = {}
        self.unseen_regions: set[str] = set()
        self.group: int = frame.active_group if frame else 0
        self.phantoms: dict[int, Phantom] = {}
        self.annotations: dict[str, list[Markup]] = {}
        self.popup: Popup | None = None
        self.viewport = (0.0, 0.0)
        self.edit_tokens: list[int] = []
        self._scopes: Scopes | None = None
        if frame:
            app().tabs[self.id] = self
            self.settings.watchers.append(("", lambda: app().plugins.refresh_view_listeners(self)))
            app().plugins.refresh_view_listeners(self)

    @property
    def view(self) -> sublime.View:
        return sublime.View(self.id)

    @property
    def path(self) -> str | None:
        return self.document.path

    @property
    def title(self) -> str:
        return self.document.name or os.path.basename(self.path or "")

    def clones(self) -> list[Tab]:
        if len(self.document.buffers) < 2:
            return []
        return [tab for tab in app().tabs.values() if tab.document is self.document and tab is not self]

    def announce(self, event: str) -> None:
        """An event of the text or the file. Only the oldest view hears it, which is the least that a build does."""
        app().plugins.fire(event, min([self, *self.clones()], key=lambda tab: tab.id))

    def event_at(self, point: int) -> dict[str, Any]:
        """What a command that wants its event is told of a click."""
        x, y = self.view.text_to_window(point)
        return {"x": x, "y": y}

    def add_phantom(self, key: str, span: Span, html: str, on_navigate: Callable[[str], object] | None) -> int:
        pid = app().new_id()
        self.phantoms[pid] = Phantom(key, Markup(html, on_navigate))
        self.buffer.marks["phantom", str(pid)] = [span]
        return pid

    def annotate(self, key: str, texts: Sequence[str], on_navigate: Callable[[str], object] | None) -> None:
        self.annotations[key] = [Markup(html, on_navigate) for html in texts]

    def phantoms_in_order(self) -> list[Markup]:
        in_order = sorted(self.phantoms, key=lambda pid: self.buffer.marks["phantom", str(pid)])
        return [self.phantoms[pid].markup for pid in in_order]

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
        if self.document.is_read_only or self.document.is_loading:
            return 0
        if "\t" in text and translates_tabs and self.settings.get("translate_tabs_to_spaces"):
            column = self.buffer.ordered(span)[0] - self.buffer.line(span)[0]
            text = ("." * column + text).expandtabs(self.settings.get("tab_size"))[column:]
        self.buffer.replace(span, text)
        return len(text)

    @contextlib.contextmanager
    def command(self, call: Call | None = None) -> Iterator[None]:
        """All that happens inside the outermost of these is one step of the history, and one round of events."""
        document = self.document
        selection, change_count, popup = self.buffer.selection, len(document.log), self.popup
        if call and not document.command_depth and not self.element and app().is_recording_macro:
            app().macro.append(call)
        document.command_depth += 1
        try:
            yield
        finally:
            document.command_depth -= 1
            if not document.command_depth:
                document.close_step(call, selection, self.buffer.selection)
                if len(document.log) != change_count:
                    self.announce("on_modified")
                    if self.frame:
                        self.frame.on_edited(self)
                if self.buffer.selection != selection:
                    if self.popup is popup and not (popup and popup.outlasts_selection):
                        self.hide_popup()
                    app().plugins.fire("on_selection_modified", self)

    def show_popup(
        self,
        content: str,
        on_navigate: Callable[[str], object] | None,
        on_hide: Callable[[], object] | None,
        outlasts_selection: bool,
    ) -> None:
        self.hide_popup()
        self.popup = Popup(content, on_navigate, on_hide, outlasts_selection)

    def hide_popup(self) -> None:
        popup, self.popup = self.popup, None
        if popup and popup.on_hide:
            app().guard(popup.on_hide)

    def load(self) -> None:
        self.document.read()
        self.document.is_loading = False
        self.detect_syntax()
        if self.settings.get("detect_indentation"):
            self.settings.own.update(files.detect_indentation(self.buffer.text))

    def detect_syntax(self) -> None:
        found = app().syntax_for_file(self.path or "", self.buffer.text[:1000].partition("\n")[0])
        if found:
            self.assign_syntax(found.path)

    def reload_if_changed(self) -> bool:
        if self.document.is_loading or self.document.is_dirty or not self.document.has_changed_on_disk:
            return False
        self.revert("on_reload")
        return True

    def revert(self, event: str) -> None:
        self.document.read()
        self.announce(event)

    def save(self) -> None:
        if self.path is None:
            raise NotImplementedError("the headless editor has no Save As dialog")
        self.announce("on_pre_save")
        self.document.write(self.path)
        self.announce("on_post_save")

    def _settings_below(self) -> list[Layers]:
        if self.frame is None:
            return []
        syntax = settings_name(str(self.settings.own.get("syntax")))
        return [app().settings(PREFERENCES), self.frame.project_settings, app().settings(syntax)]
