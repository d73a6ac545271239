"""The editor's own text commands."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any, Callable, TypeVar

from . import app, values
from .document import Span

if TYPE_CHECKING:
    from .tab import Tab

F = TypeVar("F", bound=Callable[..., None])
TEXT: dict[str, Callable[..., None]] = {}


def _command(function: F) -> F:
    TEXT[function.__name__] = function
    return function


def _replace_each(tab: Tab, edit: Callable[[Span], tuple[Span, str]]) -> None:
    """Edits at each selection, and leaves a caret after the new text."""
    carets, growth = [], 0
    for a, b in list(tab.buffer.selection):
        size = len(tab.buffer.text)
        span, text = edit((min(a, b) + growth, max(a, b) + growth))
        end = span[0] + tab.replace(span, text)
        carets.append((end, end))
        growth += len(tab.buffer.text) - size
    if not tab.document.is_read_only:
        tab.buffer.select(carets)


def _indent_at(tab: Tab, point: int) -> str:
    before = tab.buffer.text[tab.buffer.line((point, point))[0] : point]
    return before[: len(before) - len(before.lstrip(" \t"))]


@_command
def insert(tab: Tab, characters: str) -> None:
    """As if typed: each new line starts with the indentation of the one before."""
    for piece in re.split("(\n)", characters):
        if piece == "\n" and tab.settings.get("auto_indent"):
            _replace_each(tab, lambda span: (span, "\n" + _indent_at(tab, span[0])))
        elif piece:
            insert_as_is(tab, piece)


def insert_as_is(tab: Tab, text: str) -> None:
    _replace_each(tab, lambda span: (span, text))


@_command
def insert_snippet(tab: Tab, contents: str = "", name: str = "", **variables: str) -> None:
    if name:
        from xml.etree import ElementTree

        contents = (ElementTree.fromstring(app().packages.text(name)).findtext("content") or "").strip("\n")
    if tab.settings.get("translate_tabs_to_spaces"):
        contents = contents.replace("\t", " " * tab.settings.get("tab_size"))
    fields: dict[int, list[Span]] = {}
    variables = {**_shell_variables(tab), **variables} if re.search(r"\$\{?[A-Z]", contents) else variables

    def expand(span: Span) -> tuple[Span, str]:
        def on_field(number: int, begin: int, end: int) -> None:
            found.setdefault(number, []).append((span[0] + begin, span[0] + end))

        found: dict[int, list[Span]] = {}
        selected = tab.buffer.text[span[0] : span[1]]
        indented = contents.replace("\n", "\n" + _indent_at(tab, span[0]))
        text = values.expand(indented, {"SELECTION": selected, "TM_SELECTED_TEXT": selected, **variables}, on_field)
        found.setdefault(0, [(span[0] + len(text), span[0] + len(text))])
        for number, spans in found.items():
            fields.setdefault(number, []).extend(spans)
        return span, text

    _replace_each(tab, expand)
    clear_fields(tab)
    for number in sorted(fields, key=lambda number: (number == 0, number)):
        tab.buffer.marks["field", str(number)] = fields[number]
    next_field(tab)


def _shell_variables(tab: Tab) -> dict[str, str]:
    import plistlib

    found: dict[str, str] = {}
    for path in app().packages.find("*.tmPreferences"):
        data = plistlib.loads(app().packages.read(path))
        entries = data.get("settings", {}).get("shellVariables")
        if entries and any(tab.view.match_selector(b, data.get("scope", "")) for _, b in tab.buffer.selection[:1]):
            found.update((entry["name"], entry["value"]) for entry in entries)
    return found


def fields_left(tab: Tab) -> list[tuple[str, str]]:
    return [key for key in tab.buffer.marks if key[0] == "field"]


@_command
def next_field(tab: Tab) -> None:
    for key in fields_left(tab)[:1]:
        tab.buffer.select(tab.buffer.marks.pop(key))


@_command
def clear_fields(tab: Tab) -> None:
    for key in fields_left(tab):
        del tab.buffer.marks[key]


@_command
def append(
    tab: Tab, characters: str, force: bool = False, scroll_to_end: bool = False, disable_tab_translation: bool = False
) -> None:
    was_read_only, selection, end = tab.document.is_read_only, tab.buffer.selection, len(tab.buffer.text)
    tab.document.is_read_only = was_read_only and not force
    tab.replace((end, end), characters, translates_tabs=not disable_tab_translation)
    tab.document.is_read_only = was_read_only
    tab.buffer.select(selection)


@_command
def left_delete(tab: Tab) -> None:
    _replace_each(tab, lambda span: (span if span[0] < span[1] else (max(span[0] - 1, 0), span[1]), ""))


@_command
def right_delete(tab: Tab) -> None:
    _replace_each(tab, lambda span: (span if span[0] < span[1] else (span[0], span[1] + 1), ""))


@_command
def copy(tab: Tab) -> None:
    spans = [tab.buffer.ordered(span) for span in tab.buffer.selection]
    if all(begin == end for begin, end in spans):
        app().clipboard = "".join(tab.buffer.text[slice(*tab.buffer.line(span))] + "\n" for span in spans)
    else:
        app().clipboard = "\n".join(tab.buffer.text[begin:end] for begin, end in spans)


@_command
def paste(tab: Tab) -> None:
    insert_as_is(tab, app().clipboard.replace("\r\n", "\n"))


@_command
def transpose(tab: Tab) -> None:
    spans = [tab.buffer.ordered(span) for span in tab.buffer.selection]
    if len(spans) == 1:
        spans = [(max(spans[0][0] - 1, 0), spans[0][0]), (spans[0][0], spans[0][0] + 1)]
    texts = [tab.buffer.text[begin:end] for begin, end in spans]
    for span, text in reversed(list(zip(spans, texts[-1:] + texts[:-1]))):
        tab.replace(span, text)


@_command
def undo(tab: Tab) -> None:
    tab.buffer.select(tab.document.undo() or tab.buffer.selection)


@_command
def redo(tab: Tab) -> None:
    tab.buffer.select(tab.document.redo() or tab.buffer.selection)


@_command
def toggle_record_macro(tab: Tab) -> None:
    app().is_recording_macro = not app().is_recording_macro
    if app().is_recording_macro:
        app().macro = []


@_command
def run_macro(tab: Tab) -> None:
    """Its commands follow each other at once: none waits for the background work of the one before."""
    for call in list(app().macro):
        tab.view.run_command(*call)


@_command
def run_macro_file(tab: Tab, file: str) -> None:
    for entry in app().packages.value(file.replace("res://", "", 1)):
        tab.view.run_command(entry["command"], entry.get("args"))


@_command
def drag_select(tab: Tab, event: dict[str, Any], by: str = "", **_: Any) -> None:
    point = tab.view.window_to_text((event["x"], event["y"]))
    tab.buffer.select([tab.view.word(point).to_tuple() if by == "words" else (point, point)])


@_command
def select_all(tab: Tab) -> None:
    tab.buffer.select([(0, len(tab.buffer.text))])


@_command
def single_selection(tab: Tab) -> None:
    tab.buffer.select(tab.buffer.selection[:1])


def _move_each(tab: Tab, target: Callable[[int], int], extend: bool) -> None:
    tab.buffer.select([(a if extend else target(b), target(b)) for a, b in tab.buffer.selection])


@_command
def move(tab: Tab, by: str, forward: bool, extend: bool = False) -> None:
    step = 1 if forward else -1

    def by_line(point: int) -> int:
        row, column = tab.buffer.rowcol(point)
        return tab.view.text_point(row + step, column, clamp_column=True)

    if by not in ("characters", "lines"):
        raise NotImplementedError(f"the headless editor does not move by {by}")
    _move_each(tab, by_line if by == "lines" else lambda point: point + step, extend)


@_command
def move_to(tab: Tab, to: str, extend: bool = False) -> None:
    def target(point: int) -> int:
        begin, end = tab.buffer.line((point, point))
        text_begin = begin + len(_indent_at(tab, end))
        places = {"bof": 0, "eof": len(tab.buffer.text), "hardbol": begin, "eol": end, "hardeol": end}
        return {**places, "bol": begin if point == text_begin else text_begin}[to]

    _move_each(tab, target, extend)


@_command
def save(tab: Tab, **_: Any) -> None:
    tab.save()


@_command
def revert(tab: Tab) -> None:
    tab.revert("on_revert")


@_command
def set_setting(tab: Tab, setting: str, value: Any) -> None:
    tab.settings.set(setting, value)


@_command
def set_file_type(tab: Tab, syntax: str) -> None:
    tab.assign_syntax(syntax)


@_command
def unfold_all(tab: Tab) -> None:
    tab.buffer.marks.pop(("folds", ""), None)


@_command
def hide_popup(tab: Tab) -> None:
    tab.hide_popup()


@_command
def jump_back(tab: Tab) -> None:
    """It keeps no history here, and says what the editor says when that is empty."""
    app().frame.status_message = "Already at the earliest position"


def _shows_nothing(tab: Tab, **_: Any) -> None:
    """The completion menu is read with the `complete` step."""


TEXT.update(dict.fromkeys(["auto_complete", "hide_auto_complete", "noop"], _shows_nothing))
