"""Changes a buffer or its selection from anywhere, as one undo step."""

from __future__ import annotations

from typing import NamedTuple, Sequence, Tuple

import sublime
import sublime_plugin

Span = Tuple[int, int]
"""Two points. In a selection, the caret is at the second."""
Edit = Tuple[int, int, str]
"""Begin, end and new text, in points of the buffer before any of the edits."""

_TRANSLATE_TABS = "translate_tabs_to_spaces"


class _Change(NamedTuple):
    edits: Sequence[Edit]
    selection: Sequence[Span]


# By view. The editor keeps a command's arguments, and Repeat and macros run it with them again, on whatever text is
# there by then. So the points of a change are handed over here, where only the first run finds them.
_pending: dict[int, _Change] = {}


def apply(view: sublime.View, edits: Sequence[Edit], selection: Sequence[Span] = ()) -> None:
    """Applies edits that do not overlap. `selection`, if given, is in points of the result."""
    _pending[view.id()] = _Change(edits, selection)
    try:
        view.run_command("ferrite_apply")
    finally:
        _pending.pop(view.id(), None)


def fill(view: sublime.View, text: str) -> None:
    """For a new view or panel. The editor's `append` would add the text once more at each Repeat."""
    apply(view, [(0, view.size(), text)], [(0, 0)])


def selection_of(view: sublime.View) -> list[Span]:
    return [region.to_tuple() for region in view.sel()]


def select(view: sublime.View, selection: Sequence[Span]) -> None:
    # Outside a text command the editor may not redraw a new selection.
    apply(view, [], selection)


class FerriteApplyCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit, edits: Sequence[Edit] = (), selection: Sequence[Span] = ()) -> None:
        if not (edits or selection):
            pending = _pending.pop(self.view.id(), None)
            if pending is None:
                sublime.status_message("Ferrite: that step cannot be repeated; run its command again")
                return
            edits, selection = pending
        if edits and self.view.is_read_only():
            sublime.status_message("Ferrite: the view is read-only")
            return
        self._replace(edit, edits)
        if selection:
            self.view.sel().clear()
            self.view.sel().add_all([sublime.Region(*span) for span in selection])

    def _replace(self, edit: sublime.Edit, edits: Sequence[Edit]) -> None:
        settings = self.view.settings()
        # The editor would turn every tab into spaces, even one inside a string.
        guards_tabs = any("\t" in text for _, _, text in edits) and settings.get(_TRANSLATE_TABS)
        if guards_tabs:
            settings.set(_TRANSLATE_TABS, False)
        try:
            for begin, end, text in sorted(edits, key=lambda edit: edit[:2])[::-1]:
                self.view.replace(edit, sublime.Region(begin, end), text)
        finally:
            if guards_tabs:
                # Erasing first leaves no value on the view where the old one came from a file.
                settings.erase(_TRANSLATE_TABS)
                if not settings.get(_TRANSLATE_TABS):
                    settings.set(_TRANSLATE_TABS, True)


PLUGINS = [FerriteApplyCommand]
