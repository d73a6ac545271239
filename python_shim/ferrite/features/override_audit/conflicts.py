"""Going from conflict to conflict, and settling them."""

from __future__ import annotations

import sublime
import sublime_plugin

from ... import _core
from ...editor import edits, jobs
from . import catch_up, clones, targets, work

_REGIONS = "ferrite_override_conflicts"
_CHOICES = ("mine", "theirs", "both")
_OUTER_MARKER = r"^(<{7,} override|>{7,} packed file)"


def counted(count: int) -> str:
    return f"{count} conflict{'s' * (count != 1)}"


def find(view: sublime.View) -> list[_core.Conflict]:
    return _core.merge_conflicts(_text_of(view))


def annotate(view: sublime.View) -> None:
    """Puts links to settle it beside each conflict."""

    def show(found: list[_core.Conflict]) -> None:
        for each in clones.of(view):
            _annotate_one(each, found)

    jobs.on_text(view, "Finding conflicts", _core.merge_conflicts, show)


def _annotate_one(view: sublime.View, found: list[_core.Conflict]) -> None:
    def links(point: int) -> str:
        anchors = (f'<a href="{choice} {point}">Take {choice}</a>' for choice in _CHOICES)
        return f'<body id="ferrite-override-conflict">{" | ".join(anchors)}</body>'

    def follow(link: str) -> None:
        choice, point = link.split()
        edits.select(view, [(int(point), int(point))])
        view.run_command("ferrite_overrides_take", {"side": choice})

    starts = [conflict["begin"] for conflict in found]
    view.add_regions(
        _REGIONS,
        [view.line(point) for point in starts],
        "region.orangish",
        flags=sublime.RegionFlags.DRAW_NO_FILL,
        annotations=[links(point) for point in starts],
        on_navigate=follow,
    )


def _text_of(view: sublime.View) -> str:
    return view.substr(sublime.Region(0, view.size()))


class _ConflictCommand(sublime_plugin.TextCommand):
    def is_enabled(self) -> bool:
        return targets.of_view(self.view) is not None and bool(self.view.find(_OUTER_MARKER, 0))

    def go_to(self, point: int) -> None:
        self.view.sel().clear()
        self.view.sel().add(point)
        self.view.show_at_center(point)


class FerriteOverridesNextConflictCommand(_ConflictCommand):
    def run(self, edit: sublime.Edit, forward: bool = True) -> None:
        starts = [conflict["begin"] for conflict in find(self.view)]
        if not starts:
            work.say("no conflict is left")
            return
        caret = self.view.sel()[0].b if len(self.view.sel()) else 0
        if forward:
            point = next((start for start in starts if start > caret), starts[0])
        else:
            point = next((start for start in reversed(starts) if start < caret), starts[-1])
        self.go_to(point)
        work.say(f"conflict {starts.index(point) + 1} of {len(starts)}")


class FerriteOverridesTakeCommand(_ConflictCommand):
    """Settles each conflict that a selection touches, and goes on to the next."""

    def run(self, edit: sublime.Edit, side: str = "") -> None:
        try:
            changes = _core.settle_conflicts(_text_of(self.view), edits.selection_of(self.view), side)
        except _core.CoreError as error:
            work.complain(str(error))
            return
        if not changes:
            work.say("the caret is not in a conflict")
            return
        catch_up.settling(self.view)
        edits.apply(self.view, changes)
        here = changes[0].begin
        left = [conflict["begin"] for conflict in find(self.view)]
        self.go_to(next((start for start in left if start >= here), left[0] if left else here))
        work.say(f"{counted(len(left))} left" if left else "no conflict is left; save the file to finish the merge")
