"""Turns key presses into commands."""

from __future__ import annotations

import functools
import re
from typing import TYPE_CHECKING, Any, Sequence

from ..api import sublime
from . import ScriptError, app, commands, text_commands

if TYPE_CHECKING:
    from .document import Span
    from .frame import Frame
    from .tab import Tab

_OPERATORS = ["equal", "not_equal", "regex_match", "not_regex_match", "regex_contains", "not_regex_contains"]
_ALIASES = {"primary": "ctrl", "control": "ctrl", "command": "super", "option": "alt"}


def press(frame: Frame, keys: Sequence[str]) -> None:
    while keys:
        if _press_in_panel(frame, keys[0]):
            keys = keys[1:]
            continue
        for count in range(len(keys), 0, -1):
            bindings = live_bindings(frame, keys[:count])
            if bindings:
                name = bindings[-1]["command"]
                if not commands.run_anywhere(frame, name, bindings[-1].get("args")):
                    raise ScriptError(f"{' '.join(keys[:count])} is bound to {name}, which is not a command")
                break
        else:
            typed = " " if keys[0] == "space" else keys[0]
            if len(typed) != 1 or frame.focused is None:
                raise ScriptError(f"no binding for {' '.join(keys)} applies here")
            commands.run_text(frame.focused, "insert", {"characters": typed})
        keys = keys[count:]


def live_bindings(frame: Frame, keys: Sequence[str]) -> list[dict[str, Any]]:
    """The bindings of these keys whose contexts hold. The last one wins."""
    chord = _chord(keys)
    paths = app().packages.named("Default.sublime-keymap", "Default (Linux).sublime-keymap")
    bound = [binding for path in paths for binding in app().read_value(path, list) if _chord(binding["keys"]) == chord]
    return [binding for binding in bound if is_live(frame, binding)]


def is_live(frame: Frame, binding: dict[str, Any]) -> bool:
    return all(_holds(frame, context) for context in binding.get("context", []))


def _chord(keys: Sequence[str]) -> list[tuple[frozenset[str], str]]:
    return list(map(_key_press, keys))


@functools.lru_cache(maxsize=None)
def _key_press(key: str) -> tuple[frozenset[str], str]:
    *modifiers, name = re.split(r"\+(?=.)", key)
    return frozenset(_ALIASES.get(modifier, modifier) for modifier in modifiers), name


def _press_in_panel(frame: Frame, key: str) -> bool:
    panel = frame.quick_panel
    if panel and key in ("up", "down"):
        frame.highlight(panel.index + (1 if key == "down" else -1))
    elif panel and key in ("enter", "escape"):
        frame.close_quick_panel(panel.index if key == "enter" else -1)
    elif frame.input_panel and key in ("enter", "escape"):
        frame.close_input_panel(accepts=key == "enter")
    else:
        return False
    return True


def _holds(frame: Frame, context: dict[str, Any]) -> bool:
    key, operator = context["key"], context.get("operator", "equal")
    operand, match_all = context.get("operand", True), context.get("match_all", False)
    # An empty window still has a blank view for its contexts.
    tab = frame.focused or app().tab(0)
    found = _own_values(frame, tab, key, operand)
    if found is None:
        code = sublime.QueryOperator(_OPERATORS.index(operator))
        return any(app().plugins.ask("on_query_context", tab, key, code, operand, match_all))
    operand = True if key.endswith("selector") else operand
    return (all if match_all else any)(_compare(value, operator, operand) for value in found)


def _own_values(frame: Frame, tab: Tab, key: str, operand: Any) -> list[Any] | None:
    """What a built-in key stands for, at each selection or once. None for a key that plugins must answer."""
    buffer = tab.buffer
    if key.startswith("setting."):
        value = tab.settings.get(key[len("setting.") :], False)
        return [bool(value) if isinstance(operand, bool) else value]
    once = {
        "auto_complete_visible": False,
        "has_next_field": bool(text_commands.fields_left(tab)),
        "has_prev_field": False,
        "is_recording_macro": app().is_recording_macro,
        "last_command": tab.document.steps[-1].call.name if tab.document.steps else "",
        "num_selections": len(buffer.selection),
        "overlay_has_focus": frame.quick_panel is not None,
        "overlay_visible": frame.quick_panel is not None,
        "panel": frame.window.active_panel() or "",
        "panel_has_focus": frame.input_panel is not None,
        "panel_visible": frame.window.active_panel() is not None,
        "popup_visible": tab.popup is not None,
        "read_only": tab.document.is_read_only,
    }
    if key in once:
        return [once[key]]

    def at(span: Span) -> Any:
        (begin, end), (line_begin, line_end) = buffer.ordered(span), buffer.line(span)
        if key.endswith("selector"):
            return tab.view.match_selector(span[1] if key == "selector" else line_end, operand)
        if key == "selection_empty":
            return begin == end
        slices = {"text": (begin, end), "preceding_text": (line_begin, begin), "following_text": (end, line_end)}
        return buffer.text[slice(*slices[key])]

    at_each = ("selector", "eol_selector", "selection_empty", "text", "preceding_text", "following_text")
    return [at(span) for span in buffer.selection] if key in at_each else None


def _compare(value: Any, operator: str, operand: Any) -> bool:
    if operator.endswith("equal"):
        holds = value == operand
    else:
        holds = (re.fullmatch if operator.endswith("match") else re.search)(operand, str(value)) is not None
    return bool(holds) != operator.startswith("not_")
