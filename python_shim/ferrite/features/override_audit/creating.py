"""Browsing packages, and turning a packed file into a buffer that becomes an override when it is saved."""

from __future__ import annotations

import os
from typing import Any, Callable

import sublime
import sublime_plugin

from ... import _core
from ...editor import navigation, panels
from . import config, tracking, work
from .naming import Target
from .targets import Subject, SubjectCommand

_OVERRIDE_NOTE = " [*Override*]"
_UP = ".."


class OverrideAuditCreateOverrideCommand(sublime_plugin.WindowCommand):
    def run(self, package: str | None = None, file: str | None = None, include_existing: bool = False) -> None:
        if package is not None and file is not None:
            self._open(package, file, is_for_viewing=include_existing)
        elif package is not None:
            self._browse(package, include_existing, None)
        else:

            def choose(names: list[str]) -> None:
                panels.choose_name(
                    self.window, names, lambda it: self._browse(it, include_existing, lambda: choose(names))
                )

            work.run(
                "Finding packages",
                lambda auditor, _: auditor.enabled_packages(not include_existing),
                lambda names: choose(names) if names else work.complain("no enabled package has an archive"),
            )

    def _browse(self, package: str, include_existing: bool, go_back: Callable[[], None] | None) -> None:
        def show(resources: dict[str, str], folder: str) -> None:
            inside = {name[len(folder) :]: kind for name, kind in resources.items() if name.startswith(folder)}
            folders = sorted({name.partition("/")[0] + "/" for name in inside if "/" in name})
            names = [_UP] * bool(folder or go_back) + folders + [name for name in inside if "/" not in name]

            def pick(index: int) -> None:
                name = names[index]
                if name == _UP and folder:
                    show(resources, folder[: folder.rfind("/", 0, -1) + 1])
                elif name == _UP and go_back:
                    go_back()
                elif name in folders:
                    show(resources, folder + name)
                else:
                    self._open(package, folder + name, is_for_viewing=include_existing)

            captions = (name + _OVERRIDE_NOTE * (inside.get(name) == "override") for name in names)
            panels.choose(
                self.window, [*map(sublime.QuickPanelItem, captions)], pick, placeholder=f"{package}/{folder}"
            )

        def start(resources: dict[str, str]) -> None:
            offered = {name: kind for name, kind in resources.items() if include_existing or kind == "packed"}
            if offered or go_back:
                show(offered, "")
            else:
                work.complain(f"{package} has no file left to override")

        work.run("Reading the package", lambda auditor, _: auditor.resources(package), start)

    def _open(self, package: str, file: str, *, is_for_viewing: bool) -> None:
        def find(auditor: _core.Auditor, _: _core.Task) -> str:
            path = auditor.path_of(Target(package, file))
            if not os.path.exists(path):
                # It raises, with the reason, for a file that the archive does not yield.
                auditor.track(Target(package, file))
            return path

        def show(path: str) -> None:
            if os.path.exists(path):
                self.window.open_file(path)
            elif package in config.IGNORED_PACKAGES.get():
                work.complain(f'{package} is in "ignored_packages"')
            else:
                inner = f"{package}/{file}".replace("$", r"\$")
                self.window.run_command("open_file", {"file": "${packages}/" + inner})
                view = self.window.active_view()
                if view is not None and not is_for_viewing:
                    navigation.when_loaded(view, tracking.make_editable)

        work.run("Reading the package", find, show)


class OverrideAuditContextCreateOverrideCommand(SubjectCommand):
    caption = "Create Override in"

    def accepts(self, subject: Subject) -> bool:
        return subject.is_packed_package

    def is_enabled(self, **args: Any) -> bool:
        view = self.target_view(args)
        is_packed_file = view.is_read_only() and tracking.target_at(view.file_name()) is not None
        return bool(self.subjects(args)) or (is_packed_file and not os.path.exists(view.file_name() or ""))

    def description(self, **args: Any) -> str:
        return super().description(**args) if self.subjects(args) else "OverrideAudit: Override this resource"

    def act(self, view: sublime.View, window: sublime.Window, subjects: list[Subject]) -> None:
        if subjects:
            window.run_command("override_audit_create_override", {"package": subjects[0].package})
        else:
            tracking.make_editable(view)
