"""What a text command acts on: its arguments, the view's own override, or lines of a report."""

from __future__ import annotations

import os
from typing import Any, NamedTuple

import sublime
import sublime_plugin

from . import clones, output
from .naming import Target
from .output import Mark

REPORT_MENU = "Ferrite Override Report.sublime-menu"


class Subject(NamedTuple):
    package: str
    file: str | None
    mark: Mark | None = None
    """That of its row, if it comes from a report."""
    is_diff: bool | None = None
    """Whether its view is the diff or the file, if it comes from a view."""

    @property
    def target(self) -> Target:
        return Target(self.package, self.file or "")

    @property
    def path(self) -> str:
        return os.path.normpath(os.path.join(sublime.packages_path(), *self.target))

    @property
    def exists(self) -> bool:
        return self.file is not None and os.path.isfile(self.path)

    @property
    def is_override(self) -> bool:
        return self.mark is not Mark.ORPHAN and self.has_base

    @property
    def has_base(self) -> bool:
        return self.mark is not Mark.UNKNOWN and self.exists

    @property
    def is_packed_package(self) -> bool:
        return self.file is None and self.mark is not Mark.NOT_PACKED

    @property
    def can_be_freshened(self) -> bool:
        return self.mark is None or self.mark.can_be_freshened


def tag(view: sublime.View, target: Target, is_diff: bool) -> None:
    clones.put(view, {clones.PACKAGE: target.package, clones.FILE: target.file, clones.IS_DIFF: is_diff})


def untag(view: sublime.View) -> None:
    clones.erase(view, clones.PACKAGE, clones.FILE, clones.IS_DIFF)


def of_view(view: sublime.View) -> Subject | None:
    package, file, is_diff = map(view.settings().get, (clones.PACKAGE, clones.FILE, clones.IS_DIFF))
    is_tagged = isinstance(package, str) and isinstance(file, str)
    return Subject(str(package), str(file), None, bool(is_diff)) if is_tagged else None


class SubjectCommand(sublime_plugin.TextCommand):
    """Menus pass `"always_visible": false` to show it only where it applies, and a tab's menu its group and index."""

    caption = ""

    def accepts(self, subject: Subject) -> bool:
        return subject.is_override

    def act(self, view: sublime.View, window: sublime.Window, subjects: list[Subject]) -> None:
        raise NotImplementedError

    def run(self, edit: sublime.Edit, **args: Any) -> None:
        self.act(self.target_view(args), self.target_window(args), self.subjects(args))

    def is_enabled(self, **args: Any) -> bool:
        return bool(self.subjects(args))

    def is_visible(self, **args: Any) -> bool:
        return bool(args.get("always_visible", True)) or self.is_enabled(**args)

    def description(self, **args: Any) -> str:
        subjects = self.subjects(args)
        is_own_menu = "group" not in args and self.view.settings().get(clones.MENU) == REPORT_MENU
        prefix = "" if is_own_menu else "OverrideAudit: "
        if len(subjects) != 1:
            return f"{prefix}{self.caption}" + (f" ({len(subjects)} selected)" if subjects else "")
        return f"{prefix}{self.caption} '{subjects[0].file or subjects[0].package}'"

    def want_event(self) -> bool:
        return True

    def target_view(self, args: dict[str, Any]) -> sublime.View:
        """For a tab that holds no text, such as an image, it is a view that is not valid and has no subject."""
        window, group, index = self.view.window(), args.get("group", -1), args.get("index", -1)
        if window is None or group < 0 or index < 0:
            return self.view
        sheets = window.sheets_in_group(group)
        view = sheets[index].view() if index < len(sheets) else None
        return sublime.View(0) if view is None else view

    def target_window(self, args: dict[str, Any]) -> sublime.Window:
        return self.target_view(args).window() or sublime.active_window()

    def subjects(self, args: dict[str, Any]) -> list[Subject]:
        return list(filter(self.accepts, self._candidates(args)))

    def _candidates(self, args: dict[str, Any]) -> list[Subject]:
        view, package = self.target_view(args), args.get("pkg_name", args.get("package"))
        if package is not None:
            return [Subject(package, args.get("override"), None, args.get("is_diff"))]
        own = of_view(view)
        if own or args.get("group", -1) >= 0 or not output.rows_of(view):
            return [own] if own else []
        regions, event = list(view.sel()), args.get("event") or {}
        if "x" in event:
            point = view.window_to_text((event["x"], event["y"]))
            if not any(region and region.contains(point) for region in regions):
                regions = [sublime.Region(point)]
        # A file with a note has two rows.
        return list(dict.fromkeys(Subject(it.package, it.file, it.mark) for it in output.rows_in(view, regions)))
