"""Keeps the bases of overrides before an upgrade, and looks for expired ones after it."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

import sublime

from ... import _core, package
from ...editor import deferred, messages
from . import config

if TYPE_CHECKING:
    from . import work
else:
    (work,) = deferred.modules(__package__, "work")

_AFTER_START_MS = 1100
_AFTER_UPGRADE_MS = 1000
_RELOAD_MS = 500


class _Watch:
    """Package Control lists a package in `ignored_packages` while it upgrades it."""

    def __init__(self) -> None:
        self.ignored: set[str] = set()
        self.reloading: set[str] = set()
        self.pending: object = None
        self.pending_bases: object = None

    def on_preferences_changed(self) -> None:
        before, self.ignored = self.ignored, set(config.IGNORED_PACKAGES.get()) - self.reloading
        if self.ignored - before:
            # The last chance for an override that has arrived since the start. Settings change on any thread.
            upgrading = sorted(self.ignored - before)
            sublime.set_timeout(lambda: work.keep_missing_bases(upgrading))
        if before - self.ignored and config.REPORT_ON_UNIGNORE.get():
            # So that a restart in between does not lose the check.
            _write_status(is_pending=True)
            self.check_after(_AFTER_UPGRADE_MS)

    def check_after(self, delay: int) -> None:
        """Once for a run of upgrades."""
        self.pending = ticket = object()

        def check() -> None:
            if self.pending is ticket:
                _write_status(is_pending=False)
                args: dict[str, sublime.Value] = {"only_expired": True, "ignore_empty": True}
                sublime.active_window().run_command("override_audit_override_report", args)

        sublime.set_timeout(check, delay)

    def keep_bases_after(self, delay: int) -> None:
        self.pending_bases = ticket = object()

        def keep() -> None:
            if self.pending_bases is ticket:
                work.keep_missing_bases(None)

        sublime.set_timeout(keep, delay)

    def finish_reloading(self) -> None:
        if self.reloading:
            _set_ignored([name for name in config.IGNORED_PACKAGES.get() if name not in self.reloading])
            self.reloading = set()


_watch = _Watch()


def start() -> None:
    _watch.ignored = set(config.IGNORED_PACKAGES.get())
    config.PREFERENCES.load().add_on_change(__name__, _watch.on_preferences_changed)
    try:
        with open(_status_path(), encoding="utf-8-sig", errors="replace") as file:
            status = file.readline().strip()
    except OSError:
        status = ""
    if status != f"{sublime.version()},False":
        # The report keeps the missing bases too.
        _watch.check_after(_AFTER_START_MS)
    else:
        _watch.keep_bases_after(_AFTER_START_MS)


def stop() -> None:
    _watch.pending = _watch.pending_bases = None
    config.PREFERENCES.load().clear_on_change(__name__)
    _watch.finish_reloading()


def reload_packages(names: set[str]) -> None:
    """The editor unloads a plugin whose override is deleted, but loads the packed one only with its whole package."""
    ignored, fixed = config.IGNORED_PACKAGES.get(), names & {"Default", "User", package.NAME}
    if fixed:
        work.say(f"deleted; restart Sublime Text to load the packed plugin of {', '.join(sorted(fixed))}")
    wanted = names - fixed - set(ignored)
    if wanted:
        _watch.reloading |= wanted
        _set_ignored([*ignored, *sorted(wanted)])
        sublime.set_timeout(_watch.finish_reloading, _RELOAD_MS)


def _set_ignored(names: list[str]) -> None:
    """It is not saved, so a crash leaves no package switched off."""
    config.PREFERENCES.load().set("ignored_packages", list(names))


def _status_path() -> str:
    return os.path.join(sublime.packages_path(), "User", "OverrideAudit.status")


def _write_status(*, is_pending: bool) -> None:
    try:
        _core.write_atomically(_status_path(), f"{sublime.version()},{is_pending}".encode())
    except OSError as error:
        messages.log(f"{_status_path()} cannot be written: {error}")
