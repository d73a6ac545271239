"""Finds a command by name and runs it."""

from __future__ import annotations

import functools
from typing import TYPE_CHECKING, Any, Callable, Iterable, NamedTuple

from ..api import sublime, sublime_plugin
from . import app, text_commands, values, window_commands
from .document import Args, Call

if TYPE_CHECKING:
    from .frame import Frame
    from .tab import Tab

# Commands of the real editor that are missing here. Other unknown names it ignores in silence, and so does this.
_MISSING = """
    add_where_snippet build cancel_build close_all close_folder_list close_project close_workspace
    commit_completion convert_indentation delete_word detect_indentation duplicate_line exec
    expand_selection expand_tabs find_next find_prev find_under find_under_expand focus_group fold fold_all
    fold_by_level goto_line indent insert_best_completion insert_completion join_lines lower_case
    move_to_group next_view paste_and_indent prev_view prompt_open_file prompt_save_as
    reindent reopen scroll_lines select_lines
    soft_redo soft_undo sort_lines split_selection_into_lines swap_line_down swap_line_up switch_file title_case
    toggle_comment unexpand_tabs unindent upper_case wrap_lines
"""
_NOT_IMPLEMENTED = frozenset(_MISSING.split())
_REPEATS = ("repeat", "redo_or_repeat")
_UNRECORDED = ("undo", "redo", "toggle_record_macro")


class Offer(NamedTuple):
    """How a menu or the palette shows a command."""

    is_visible: bool
    is_enabled: bool


def run_anywhere(frame: Frame, name: str, args: Args) -> bool:
    """As a key, a menu or `Window.run_command` does it. False if there is no such command."""
    if frame.focused and _has_text_command(frame.focused, name):
        return run_text(frame.focused, name, args)
    args = values.copy(args)
    name, args = _rewritten(app().plugins.ask_global("on_window_command", frame.window, name, args), name, args)
    command = app().plugins.commands(sublime_plugin.WindowCommand, frame.window).get(name)
    if command is not None:
        _run_plugin(command, args)
    elif name in window_commands.WINDOW:
        window_commands.WINDOW[name](frame, **_for_built_in(name, args))
    elif frame.focused and _has_text_command(frame.focused, name):
        return run_text(frame.focused, name, args)
    else:
        return run_application(name, args)
    app().plugins.fire_global("on_post_window_command", frame.window, name, args)
    return True


def run_text(tab: Tab, name: str, args: Args) -> bool:
    args = values.copy(args)
    name, args = _rewritten(app().plugins.ask("on_text_command", tab, name, args), name, args)
    command = app().plugins.commands(sublime_plugin.TextCommand, tab.view).get(name)
    if name in _REPEATS:
        _repeat(tab, prefers_redo=name == "redo_or_repeat")
        return True
    if command is None and name not in text_commands.TEXT:
        return _refuse_if_missing(name)
    with tab.command(None if name in _UNRECORDED else Call(name, values.copy(args))):
        if command is None:
            text_commands.TEXT[name](tab, **_for_built_in(name, args))
        else:
            edit = sublime.Edit(app().new_id())
            tab.edit_tokens.append(edit.edit_token)
            _run_plugin(command, args, edit)
            tab.edit_tokens.remove(edit.edit_token)
            edit.edit_token = 0
    app().plugins.fire("on_post_text_command", tab, name, args)
    return True


def run_application(name: str, args: Args) -> bool:
    args = values.copy(args)
    command = app().plugins.commands(sublime_plugin.ApplicationCommand).get(name)
    if command is not None:
        _run_plugin(command, args)
    elif name in window_commands.APPLICATION:
        window_commands.APPLICATION[name](**_for_built_in(name, args))
    else:
        return _refuse_if_missing(name)
    return True


def offer(frame: Frame, name: str, args: Args) -> Offer:
    """A command that does not exist is left out of the palette, but stays in a menu, disabled."""
    command = _plugin_command(frame, name)
    if command is not None:
        return Offer(_ask(command, "is_visible", args), _ask(command, "is_enabled", args))
    built_in = {*text_commands.TEXT, *window_commands.WINDOW, *window_commands.APPLICATION}
    return Offer(is_visible=True, is_enabled=name in {*built_in, *_REPEATS, *_NOT_IMPLEMENTED})


def is_in_palette(frame: Frame, name: str, args: Args) -> bool:
    return all(offer(frame, name, args))


def palette(frame: Frame, is_wanted: Callable[[str], bool]) -> list[dict[str, Any]]:
    """The entries that it offers now, of those with a wanted caption."""
    entries = (entry for path in app().packages.find("*.sublime-commands") for entry in app().read_value(path, list))
    wanted = (entry for entry in entries if is_wanted(entry.get("caption", "")))
    return [entry for entry in wanted if is_in_palette(frame, entry["command"], entry.get("args"))]


def describe(frame: Frame, name: str, args: Args) -> str:
    """The caption of a menu entry that has none."""
    command = _plugin_command(frame, name)
    described = _call(command, "description", args) if command is not None else ""
    return str(described or name.replace("_", " ").title())


def _plugin_command(frame: Frame, name: str) -> Any:
    owners = [(sublime_plugin.WindowCommand, frame.window), (sublime_plugin.ApplicationCommand, None)]
    for kind, owner in [(sublime_plugin.TextCommand, frame.active.view), *owners] if frame.active else owners:
        command = app().plugins.commands(kind, owner).get(name)
        if command is not None:
            return command
    return None


def _repeat(tab: Tab, *, prefers_redo: bool) -> None:
    """Runs the last command that changed the text again, with the very same arguments."""
    last = tab.document.history(0, modifying_only=True)
    if prefers_redo and tab.document.undone_steps:
        run_text(tab, "redo", None)
    elif last:
        run_text(tab, *last)


def _has_text_command(tab: Tab, name: str) -> bool:
    is_built_in = name in text_commands.TEXT or name in _REPEATS
    return is_built_in or name in app().plugins.commands(sublime_plugin.TextCommand, tab.view)


def _for_built_in(name: str, args: Args) -> dict[str, Any]:
    return {key: value for key, value in (args or {}).items() if key != "event" or name == "drag_select"}


def _refuse_if_missing(name: str) -> bool:
    if name in _NOT_IMPLEMENTED:
        raise NotImplementedError(f"the headless editor does not implement the command {name}")
    return False


def _rewritten(answers: Iterable[Any], name: str, args: Args) -> tuple[str, Args]:
    answer = next(filter(None, answers), (name, args))
    return (answer[0], values.copy(answer[1])) if isinstance(answer, tuple) else (answer, None)


def _run_plugin(command: Any, args: Args, *edit: sublime.Edit) -> None:
    if app().guard(lambda: _ask(command, "is_enabled", args)):
        app().guard(functools.partial(command.run, *edit, **_without_event(command, args)))


def _call(command: Any, question: str, args: Args) -> object:
    try:
        return getattr(command, question)(**_without_event(command, args))
    except TypeError:
        return getattr(command, question)()


def _ask(command: Any, question: str, args: Args) -> bool:
    answer = _call(command, question, args)
    if not isinstance(answer, bool):
        raise ValueError(f"{question} must return a bool", command)
    return answer


def _without_event(command: Any, args: Args) -> dict[str, Any]:
    return {key: value for key, value in (args or {}).items() if key != "event" or command.want_event()}
