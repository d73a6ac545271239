"""Building tags: on request, on offer, and with a folder that was ignored."""

from __future__ import annotations

import os
from typing import Callable, Sequence

import sublime
import sublime_plugin

from ... import _core
from ...editor import jobs, messages, panels, project
from . import settings
from .store import store

_builds: list[list[Callable[[], None]]] = []
"""For each running build, what to do once it has succeeded."""


def is_building() -> bool:
    return bool(_builds)


def offer(window: sublime.Window, view: sublime.View | None, then: Callable[[], None]) -> None:
    """For a command that found no tags file: builds one if the user agrees, then lets the command finish."""
    if _builds:
        _builds[-1][:] = [then]
        window.status_message("CTags: waiting for the build")
        return
    file = view.file_name() if view is not None else None
    folder = next(iter(window.folders()), None)
    if file:
        holder = project.folder_of(window, file) if settings.RECURSIVE.get(window) else None
        folder = holder or os.path.dirname(file)
    if folder is None:
        window.status_message("CTags: there is no tags file, and no file or folder is open to build one for")
        return
    tags = _core.tag_file_in(settings.search(window, None), folder)
    if sublime.ok_cancel_dialog(f"No tags file was found.\n\nBuild {tags}?", "Build"):
        _build(window, [folder], is_explicit=False, then=[then])


def _build(
    window: sublime.Window,
    paths: list[str],
    *,
    is_explicit: bool,
    then: list[Callable[[], None]],
    included: Sequence[str] = (),
) -> None:
    search, recipe = settings.search(window, None), settings.recipe(window, is_explicit=is_explicit)
    recipe["included"] += included
    settings.debug(window, f"building {search['tag_file']} for {paths} with {recipe}")

    def done(outcome: _core.TagBuild) -> None:
        notes = outcome.notes
        for note in notes:
            messages.log(f"ctags: {note}")
        if outcome.tags_files:
            more = f" (and {len(notes) - 1} more in the console)" if len(notes) > 1 else ""
            first_note = f"; {notes[0]}{more}" if notes else ""
            window.status_message(f"CTags: built {', '.join(outcome.tags_files)}{first_note}")
        if outcome.failures:
            sublime.error_message("CTags\n\n" + "\n\n".join(outcome.failures))
        else:
            for step in then:
                sublime.set_timeout(step)

    def forget() -> None:
        _builds[:] = [steps for steps in _builds if steps is not then]

    _builds.append(then)
    jobs.start("CTags: building", lambda task: store().build(paths, search, recipe, task), done, finally_=forget)


class RebuildTagsCommand(sublime_plugin.WindowCommand):
    def is_visible(self, menu: bool = False, **_: object) -> bool:
        return settings.is_shown(self.window, menu)

    def run(self, dirs: list[str] | None = None, files: list[str] | None = None, menu: bool = False) -> None:
        if dirs or files:
            self._build([*(dirs or []), *(files or [])])
            return
        choices = self._choices()
        if not choices:
            self.window.status_message("CTags: no file or folder is open")
            return
        items = [panels.plain_item(caption, "; ".join(paths)) for caption, paths in choices]
        panels.choose(self.window, items, lambda index: self._build(choices[index][1]), placeholder="Build tags for")

    def _choices(self) -> list[tuple[str, list[str]]]:
        view, folders = self.window.active_view(), self.window.folders()
        file = view.file_name() if view is not None else None
        choices = []
        if file and settings.RECURSIVE.get(self.window):
            choices.append(("Open File's Directory", [os.path.dirname(file)]))
        elif file:
            choices.append(("Open File", [file]))
        if folders:
            choices.append(("All Open Folders", folders))
        return choices + [(os.path.basename(folder), [folder]) for folder in folders]

    def _build(self, paths: list[str]) -> None:
        base = next(iter(self.window.folders()), "")
        _build(self.window, [os.path.abspath(os.path.join(base, path)) for path in paths], is_explicit=True, then=[])


class RebuildCtagsCommand(RebuildTagsCommand):
    """The name that the manual gives it."""


class FerriteTagIgnoredFolderCommand(sublime_plugin.WindowCommand):
    def run(self) -> None:
        search = settings.search(self.window, self.window.active_view())
        jobs.start("CTags: searching", lambda _: store().ignored(search), self._offer)

    def _offer(self, builds: list[_core.TagIgnored]) -> None:
        choices = [(each.root, folder) for each in builds for folder in each.folders]
        if not choices:
            self.window.status_message("CTags: the last build left out no ignored folder")
            return
        items = [panels.plain_item(folder, root) for root, folder in choices]
        panels.choose(self.window, items, lambda index: self._include(*choices[index]), placeholder="Tag too")

    def _include(self, root: str, folder: str) -> None:
        data = project.data_of(self.window)
        own = data.get("settings")
        included = {settings.INCLUDED_IN_PROJECT: [*settings.INCLUDED.get(self.window), folder]}
        self.window.set_project_data({**data, "settings": {**(own if isinstance(own, dict) else {}), **included}})
        # The views may not have the new setting yet.
        _build(self.window, [root], is_explicit=True, then=[], included=[folder])
