"""Quick panels and output panels."""

from __future__ import annotations

import os
from typing import Callable

import sublime

from .. import _core
from . import edits, navigation
from .navigation import Destination
from .places import Place

_MOST_FILES = 10_000


def plain_item(caption: str, detail: str) -> sublime.QuickPanelItem:
    """A row whose second line is plain text; the editor reads details as minihtml."""
    return sublime.QuickPanelItem(caption, _core.escape_html(detail))


def choose(
    window: sublime.Window,
    items: list[sublime.QuickPanelItem],
    on_pick: Callable[[int], object],
    *,
    placeholder: str = "",
    selected: int = -1,
    on_cancel: Callable[[], object] | None = None,
    preview: Callable[[int], Destination | None] | None = None,
) -> None:
    """Shows a panel. With `preview`, the highlighted row's place is shown too.

    Whatever the preview moved is put back when the panel closes, before `on_pick` runs.
    """

    def show() -> None:
        previewer = _Previewer(window, preview) if preview else None

        def on_select(index: int) -> None:
            if previewer:
                previewer.close()
            if index >= 0:
                # From a timer, so that `on_pick` may open another panel.
                sublime.set_timeout(lambda: on_pick(index))
            elif on_cancel:
                sublime.set_timeout(on_cancel)

        on_highlight = previewer.show if previewer else None
        window.show_quick_panel(
            items, on_select, selected_index=selected, on_highlight=on_highlight, placeholder=placeholder
        )

    # A second panel would neither open nor call back.
    window.run_command("hide_overlay")
    sublime.set_timeout(show)


def choose_name(window: sublime.Window, names: list[str], on_pick: Callable[[str], object]) -> None:
    choose(window, [sublime.QuickPanelItem(name) for name in names], lambda index: on_pick(names[index]))


def choose_file(
    window: sublime.Window, paths: list[str], spot: _core.Spot | None, on_pick: Callable[[str], object]
) -> None:
    """One needs no choosing."""
    if len(paths) == 1:
        on_pick(paths[0])
        return
    shown = paths[:_MOST_FILES]
    choose(
        window,
        [sublime.QuickPanelItem(_core.copied_path("relative path", path, window.folders()) or path) for path in shown],
        lambda index: on_pick(shown[index]),
        placeholder=f"The nearest {len(shown):,} of {len(paths):,}" if len(shown) < len(paths) else "",
        preview=lambda index: (
            navigation.at_spot(shown[index], spot)
            if _core.is_for_editor(shown[index]) and os.path.isfile(shown[index])
            else None
        ),
    )


def show_output(window: sublime.Window, name: str, text: str, **settings: str | bool) -> None:
    window.create_output_panel(name).settings().update(settings)
    # The editor reads the result patterns when a panel is created, so it is created again.
    edits.fill(window.create_output_panel(name), text)
    window.run_command("show_panel", {"panel": f"output.{name}"})


class _Previewer:
    def __init__(self, window: sublime.Window, destination_of: Callable[[int], Destination | None]) -> None:
        self._window, self._destination_of = window, destination_of
        view = window.active_view()
        self._origin = Place(view) if view is not None else None
        self._moved: dict[sublime.View, Place] = {}

    def show(self, index: int) -> None:
        destination = self._destination_of(index) if index >= 0 else None
        if destination:
            navigation.preview(self._window, destination, self._remember)

    def close(self) -> None:
        navigation.abandon()
        for view, place in self._moved.items():
            if view.is_valid():
                place.restore_in(view)
        transient = self._window.transient_view_in_group(self._window.active_group())
        if transient is not None and (self._origin is None or transient != self._origin.view):
            transient.close()
        if self._origin:
            navigation.return_to(self._window, self._origin)

    def _remember(self, view: sublime.View) -> None:
        if view not in self._moved:
            self._moved[view] = Place(view)
