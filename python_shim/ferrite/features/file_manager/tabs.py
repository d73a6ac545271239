"""Makes the tabs and the open folders of every window follow a change to files."""

from __future__ import annotations

import os
from typing import Collection, NamedTuple

import sublime

from ... import _core
from ...editor import edits, navigation, project


class OpenFile(NamedTuple):
    """One buffer, with all its views."""

    path: str
    views: list[sublime.View]

    @property
    def id(self) -> int:
        return self.views[0].buffer_id()

    @property
    def version(self) -> Version:
        return Version(self.id, self.views[0].change_count())


class Version(NamedTuple):
    buffer_id: int
    change_count: int


class ClosedTab(NamedTuple):
    """What it takes to open a tab again."""

    path: str
    window: sublime.Window
    position: tuple[int, int]
    """Its group and index."""
    selection: list[edits.Span]
    unsaved: str | sublime.View | None
    """Its text if that had edits, or the untitled tab that took them over."""


def open_files() -> list[OpenFile]:
    files: dict[int, OpenFile] = {}
    for window in sublime.windows():
        for view in window.views(include_transient=True):
            path = view.file_name()
            if path:
                files.setdefault(view.buffer_id(), OpenFile(path, [])).views.append(view)
    return list(files.values())


def edited_files() -> list[OpenFile]:
    return [file for file in open_files() if file.views[0].is_dirty()]


class Follower:
    """Make it just before a change, and let the change `watch` its `paths`."""

    def __init__(self) -> None:
        files = open_files()
        # The editor calls a buffer dirty once it sees that its file is gone.
        self._unedited = {file.version for file in files if not file.views[0].is_dirty()}
        self.paths = [file.path for file in files] + [picture.path for picture in _pictures()]
        for window in sublime.windows():
            self.paths += [*window.folders(), *filter(None, [window.project_file_name()])]
        self.closed: list[ClosedTab] = []
        self.left_open: set[int] = set()
        """The buffers that have outlived their files, for the sake of their edits."""

    def follow(
        self,
        change: _core.FileChange,
        *,
        given_up: Collection[Version] = (),
        returning: Collection[int] = (),
        keeps_orphans: bool = True,
    ) -> None:
        """Edits are closed only if they are `given_up`. The buffers in `returning` have their own files back."""
        staying: list[tuple[OpenFile, str]] = []
        for file in open_files():
            fate = change.fate(file.path)
            if fate.kind in ("stays", "moved") or (fate.kind == "replaced" and file.id in returning):
                staying.append((file, fate.path))
            elif not self._has_edits(file):
                self._close(file, None)
            elif fate.kind == "deleted" and file.version in given_up:
                self._close(file, _text_of(file.views[0]))
            elif fate.kind == "deleted" and keeps_orphans:
                self.left_open.add(file.id)
            else:
                self._close(file, _rescue(file))
        self._retarget(staying)
        _follow_with_pictures(change)
        for window in sublime.windows():
            _follow_with_folders(window, change)

    def _has_edits(self, file: OpenFile) -> bool:
        return file.views[0].is_dirty() and file.version not in self._unedited

    def _close(self, file: OpenFile, unsaved: str | sublime.View | None) -> None:
        windows = {view.window(): view for view in reversed(file.views)}
        for window, view in windows.items():
            if window is not None and view in window.views():
                position = window.get_view_index(view)
                self.closed.append(ClosedTab(file.path, window, position, edits.selection_of(view), unsaved))
                unsaved = None
        _discard(file.views)

    def _retarget(self, files: list[tuple[OpenFile, str]]) -> None:
        """Two tabs that reached one file by different links may end up with one path. Only one of them gets it."""
        former_paths: dict[str, str] = {}
        for file, path in sorted(files, key=lambda pair: not self._has_edits(pair[0])):
            if former_paths.setdefault(path, file.path) != file.path:
                if self._has_edits(file):
                    _rescue(file)
                _discard(file.views)
            elif path != file.path:
                # Its clones share its name.
                file.views[0].retarget(path)


def reopen(fallback: sublime.Window, closed: list[ClosedTab], restored: Collection[str]) -> None:
    """Edits go back only into the files that are `restored`, and otherwise into untitled tabs."""
    for tab in reversed(closed):
        window = tab.window if tab.window.is_valid() else fallback
        if tab.path in restored and os.path.isfile(tab.path):
            _reopen(window, tab)
        elif isinstance(tab.unsaved, str):
            _untitled(window, tab.path, tab.unsaved)


def _reopen(window: sublime.Window, tab: ClosedTab) -> None:
    def refill(view: sublime.View) -> None:
        text = tab.unsaved
        if isinstance(text, sublime.View):
            text = _take_text(text) if not view.is_dirty() else None
        if text is None:
            edits.select(view, [(min(a, view.size()), min(b, view.size())) for a, b in tab.selection])
        elif view.is_dirty():
            _untitled(window, tab.path, text)
        else:
            selection = [(min(a, len(text)), min(b, len(text))) for a, b in tab.selection]
            edits.apply(view, [(0, view.size(), text)], selection)

    view = window.open_file(tab.path)
    _put(window, view, tab.position)
    navigation.when_loaded(view, refill)


def _take_text(rescued: sublime.View) -> str | None:
    """Unless the user has closed or saved that tab since."""
    if not rescued.is_valid() or rescued.file_name():
        return None
    text = _text_of(rescued)
    _discard([rescued, *rescued.clones()])
    return text


def _rescue(file: OpenFile) -> sublime.View:
    """An untitled tab with a buffer's text, in its place. It cannot be saved over anything unasked."""
    old = file.views[0]
    window = old.window() or sublime.active_window()
    active, position = window.active_view(), window.get_view_index(old)
    view = _untitled(window, file.path, _text_of(old))
    view.set_line_endings(old.line_endings())
    _put(window, view, position)
    if active is not None and active not in file.views:
        window.focus_view(active)
    return view


def _untitled(window: sublime.Window, path: str, text: str) -> sublime.View:
    view, syntax = window.new_file(), sublime.find_syntax_for_file(path)
    view.set_name(f"{os.path.basename(path)} (unsaved edits)")
    if syntax:
        view.assign_syntax(syntax)
    edits.apply(view, [(0, 0, text)], [(0, 0)])
    return view


def _put(window: sublime.Window, view: sublime.View, position: tuple[int, int]) -> None:
    group, index = position
    if 0 <= group < window.num_groups():
        others = [sheet for sheet in window.sheets_in_group(group) if sheet.view() != view]
        window.set_view_index(view, group, min(index, len(others)))


def _discard(views: list[sublime.View]) -> None:
    for view in views:
        view.set_scratch(True)
        view.close()


def _text_of(view: sublime.View) -> str:
    return view.substr(sublime.Region(0, view.size()))


class _Picture(NamedTuple):
    path: str
    sheet: sublime.Sheet
    window: sublime.Window
    group: int


def _pictures() -> list[_Picture]:
    return [
        _Picture(path, sheet, window, group)
        for window in sublime.windows()
        for group in range(window.num_groups())
        for sheet in window.sheets_in_group(group)
        for path in [sheet.file_name() if sheet.view() is None else None]
        if path
    ]


def _follow_with_pictures(change: _core.FileChange) -> None:
    """An image's tab cannot be given another path, so it is opened anew."""
    for picture in _pictures():
        fate = change.fate(picture.path)
        if fate.kind != "stays":
            picture.sheet.close()
        if fate.kind == "moved":
            picture.window.open_file(fate.path, group=picture.group)


def _follow_with_folders(window: sublime.Window, change: _core.FileChange) -> None:
    project_file = window.project_file_name()
    if project_file and change.fate(project_file).kind == "moved":
        # No call tells the editor so, and setting its data would write the project to its old place.
        moved = change.fate(project_file).path
        sublime.message_dialog(f"File Manager: the open project has moved. Open it again from\n\n{moved}")
        return
    data = project.data_of(window)
    fates = zip(data.get("folders", []), map(change.fate, window.folders()))
    moves = [(entry, fate.path) for entry, fate in fates if fate.kind == "moved"]
    for entry, path in moves:
        is_relative = project_file and not os.path.isabs(os.path.expanduser(entry["path"]))
        entry["path"] = _relative(path, project.base_of(window)) if is_relative else path
    if moves and (not project_file or os.path.exists(project_file)):
        window.set_project_data(data)


def _relative(path: str, folder: str) -> str:
    try:
        return os.path.relpath(path, folder).replace(os.sep, "/")
    except ValueError:
        # They are on different drives.
        return path
