"""Knows which views edit an override, and points their gutter at the packed file."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

import sublime
import sublime_plugin

from ... import _core
from ...editor import deferred
from . import clones, config
from .naming import Target

if TYPE_CHECKING:
    from . import output, targets, work
else:
    output, targets, work = deferred.modules(__package__, "output targets work")

base_copies: dict[int, _core.BaseCopy] = {}
"""By the id of the view that shows each. Dropping one deletes its file."""


def target_at(path: str | None) -> Target | None:
    """The package and file that a path would be, going by its folder alone."""
    if path is None:
        return None
    root = sublime.packages_path()
    for folder in (os.path.join(it, "") for it in (root, os.path.realpath(root))):
        if os.path.normcase(path).startswith(os.path.normcase(folder)):
            package, _, file = path[len(folder) :].partition(os.sep)
            return Target(package, file.replace(os.sep, "/")) if file else None
    return None


def identify(view: sublime.View, *, was_saved: bool = False) -> None:
    target = target_at(view.file_name())
    # The User package is opened often, and has no archive.
    if target is None or target.package == "User":
        own = targets.of_view(view) if view.settings().has(clones.PACKAGE) else None
        if own and not own.is_diff:
            targets.untag(view)
        return

    def adopt(tracked: _core.Tracked) -> None:
        targets.tag(view, target, False)
        is_wanted = config.MINI_DIFF_UNDERLYING.get() and config.PREFERENCES.load().get("mini_diff") is True
        if is_wanted and tracked["packed_text"] is not None:
            view.set_reference_document(tracked["packed_text"])
        if tracked["has_conflicts"]:
            _resume_merge(view, target, was_saved=was_saved)
        work.run("Keeping the packed file", lambda it, _: it.keep_missing_base(target), failed=work.log_unkept)

    key = (__name__, view.id())
    work.run(
        "Reading the package", lambda it, _: it.track(target), adopt, key=key, failed=lambda _: targets.untag(view)
    )


def _resume_merge(view: sublime.View, target: Target, *, was_saved: bool) -> None:
    """The file on disk has conflict markers."""
    from . import catch_up, conflicts

    if catch_up.of(view) is None and conflicts.find(view):
        catch_up.put(view, catch_up.CatchUp(*target))
    conflicts.annotate(view)
    if was_saved:
        work.complain(f"{target} was saved with conflict markers. It stays expired until they are settled.")


def make_editable(view: sublime.View) -> None:
    from . import catch_up

    clones.put(view, {clones.IS_NEW: True})
    view.set_read_only(False)
    identify(view)
    target = target_at(view.file_name())
    if target:
        # An earlier override of this file may have left its base behind.
        work.run(
            "Keeping the packed file",
            lambda auditor, _: auditor.propose_base(target),
            lambda checksum: catch_up.put(view, catch_up.CatchUp(*target, checksum)),
            failed=work.log_unkept,
        )


def _on_read_again(view: sublime.View) -> None:
    """Whatever was merged into the buffer has given way to the file."""
    if view.settings().has(clones.CATCH_UP):
        from . import catch_up, conflicts

        catch_up.end(view)
        conflicts.annotate(view)
    identify(view)


def _on_saved(view: sublime.View) -> None:
    if view.settings().has(clones.CATCH_UP):
        from . import catch_up

        state = catch_up.of(view)
        if state and state.target == target_at(view.file_name()):
            catch_up.on_saved(view, state, lambda: identify(view, was_saved=True))
            return
        catch_up.end(view)
    identify(view, was_saved=True)


def start() -> None:
    for view in (view for window in sublime.windows() for view in window.views()):
        identify(view)


class FerriteOverrideListener(sublime_plugin.EventListener):
    def on_load(self, view: sublime.View) -> None:
        identify(view)

    def on_clone(self, view: sublime.View) -> None:
        clones.inherit(view)
        if view.settings().has(clones.CATCH_UP):
            from . import conflicts

            conflicts.annotate(view)

    def on_reload(self, view: sublime.View) -> None:
        _on_read_again(view)

    def on_revert(self, view: sublime.View) -> None:
        _on_read_again(view)

    def on_post_save(self, view: sublime.View) -> None:
        _on_saved(view)

    def on_close(self, view: sublime.View) -> None:
        if deferred.is_imported(output):
            output.forget(view)
        base_copies.pop(view.id(), None)

    def on_hover(self, view: sublime.View, point: int, hover_zone: sublime.HoverZone) -> None:
        if hover_zone == sublime.HoverZone.TEXT and output.is_report(view) and config.ENABLE_HOVER_POPUP.get():
            from . import hover

            hover.explain(view, point)

    def on_query_context(
        self, view: sublime.View, key: str, operator: sublime.QueryOperator, operand: object, match_all: bool
    ) -> bool | None:
        if key == "override_audit_override_view":
            holds = targets.of_view(view) is not None
        elif key == "override_audit_report_view":
            holds = output.is_report(view)
        else:
            return None
        return (holds == bool(operand)) == (operator == sublime.QueryOperator.EQUAL)


class FerriteNewOverrideListener(sublime_plugin.ViewEventListener):
    @classmethod
    def is_applicable(cls, settings: sublime.Settings) -> bool:
        return bool(settings.get(clones.IS_NEW))

    @classmethod
    def applies_to_primary_view_only(cls) -> bool:
        return False

    def on_modified(self) -> None:
        # The editor opens packed files as scratch buffers, which close without asking.
        self.view.set_scratch(False)

    def on_pre_save(self) -> None:
        try:
            os.makedirs(os.path.dirname(self.view.file_name() or ""), exist_ok=True)
        except OSError as error:
            work.complain(f"the override's folder cannot be made: {error}")
        else:
            self.view.set_scratch(False)
            clones.erase(self.view, clones.IS_NEW)


class FerriteOverrideMergeListener(sublime_plugin.ViewEventListener):
    @classmethod
    def is_applicable(cls, settings: sublime.Settings) -> bool:
        return settings.has(clones.CATCH_UP)

    @classmethod
    def applies_to_primary_view_only(cls) -> bool:
        return False

    def on_modified(self) -> None:
        from . import catch_up, conflicts

        catch_up.on_modified(self.view)
        conflicts.annotate(self.view)


PLUGINS = [FerriteNewOverrideListener, FerriteOverrideListener, FerriteOverrideMergeListener]
