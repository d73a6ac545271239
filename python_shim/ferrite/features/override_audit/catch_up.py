"""Follows a merge or a new override in its buffer, so that the base moves when that is saved, and only then."""

from __future__ import annotations

import zlib
from typing import Any, Callable, NamedTuple

import sublime

from ... import _core
from . import clones, work
from .naming import Target


class CatchUp(NamedTuple):
    """It is kept in the view's settings, which last through a restart as unsaved text does."""

    package: str
    file: str
    checksum: int | None = None
    """Of the packed file that the text has caught up with; unknown for a merge that was found in the file."""
    is_in_buffer: bool = True
    """False while the merge is undone."""
    before: str | None = None
    after: str | None = None
    """The fingerprints of the text on either side of the merge, if that was made in this buffer."""
    is_untouched: bool = True
    """Whether the text is still that of `after`."""
    is_all_conflicts: bool = False
    """Then settling them can lead to the text of `before`, without the merge being undone."""
    replaced_base: int | None = None
    """The id of the base that saving the merge has replaced."""

    @property
    def target(self) -> Target:
        return Target(self.package, self.file)


def of(view: sublime.View) -> CatchUp | None:
    stored: Any = view.settings().get(clones.CATCH_UP)
    return CatchUp(**stored) if isinstance(stored, dict) else None


def put(view: sublime.View, state: CatchUp) -> None:
    clones.put(view, {clones.CATCH_UP: state._asdict()})


def end(view: sublime.View) -> None:
    clones.erase(view, clones.CATCH_UP)


def fingerprint(view: sublime.View) -> str:
    text = view.substr(sublime.Region(0, view.size()))
    return f"{view.size()}:{zlib.crc32(text.encode(errors='surrogatepass'))}"


def ancestor(view: sublime.View) -> dict[str, Any]:
    """Which packed file the buffer's text has caught up with, for the core."""
    state = of(view)
    if state and state.is_in_buffer:
        return {"kind": "pending", "checksum": state.checksum}
    if state and state.replaced_base is not None:
        return {"kind": "replaced", "id": state.replaced_base}
    return {"kind": "base"}


def merged(view: sublime.View, target: Target, merge: _core.MergeEdits, earlier: CatchUp | None, before: str) -> None:
    """`earlier` and `before` are from just before the merge."""
    if earlier and earlier.is_in_buffer and earlier.checksum in (None, merge.checksum) and not merge.edits:
        return
    state = CatchUp(
        *target,
        checksum=merge.checksum,
        before=before,
        after=fingerprint(view),
        is_all_conflicts=merge.conflicts == len(merge.edits),
        # The base is still ahead of the text where a saved merge was undone.
        replaced_base=earlier.replaced_base if earlier and not earlier.is_in_buffer else None,
    )
    put(view, state)


def settling(view: sublime.View) -> None:
    """Before an edit that settles a conflict, which must not pass for an undo."""
    state = of(view)
    if state:
        put(view, state._replace(is_untouched=False))


def on_modified(view: sublime.View) -> None:
    """The editor does not say what an undo has undone, so this goes by the text."""
    state = of(view)
    if state is None or state.before is None or state.after is None:
        return
    may_match = any(known.startswith(f"{view.size()}:") for known in (state.before, state.after))
    now = fingerprint(view) if may_match else None
    is_undone = now == state.before and (state.is_untouched or not state.is_all_conflicts)
    # A merge that changed nothing has no step to undo, and holds only for the text that it was made on.
    is_lost = is_undone or state.before == state.after
    is_in_buffer = now == state.after or (state.is_in_buffer and not is_lost)
    changed = state._replace(is_in_buffer=is_in_buffer, is_untouched=now == state.after)
    if changed != state:
        put(view, changed)


def on_saved(view: sublime.View, state: CatchUp, then: Callable[[], None]) -> None:
    def move_base(auditor: _core.Auditor, _: _core.Task) -> int | None:
        if state.is_in_buffer:
            replaced = auditor.accept_base(state.target, state.checksum)
            return replaced if state.replaced_base is None else state.replaced_base
        if state.replaced_base is not None:
            auditor.retract_base(state.target, state.replaced_base)
        return None

    def remember(replaced: int | None) -> None:
        present = of(view)
        if state.is_in_buffer and state.before == state.after:
            # No undo can take it out of the buffer.
            end(view)
        elif present:
            put(view, present._replace(replaced_base=replaced))
        then()

    work.run("Keeping the packed file", move_base, remember)
