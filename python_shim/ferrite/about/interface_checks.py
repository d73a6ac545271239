"""How a user reaches Ferrite: keys, menus, the palette, pop-ups and switches. The real editor may differ most here."""

from __future__ import annotations

import contextlib
import importlib
from typing import Any, Callable, Iterator

import sublime

from .. import host, package, switches
from ..editor import deferred
from . import welcome
from .stage import Stage, Steps, expect, text_of

_EDITORS_COMMANDS = "copy edit_settings insert_snippet jump_back open_file run_macro_file select_all transpose"
_WITNESS = "insert-date"


def key_contexts_are_answered(stage: Stage) -> Steps:
    """No plugin can press a key, so the listener is asked as the editor asks it."""
    view = yield from stage.open("keys.txt", "")

    def holds(key: str, operand: str) -> bool:
        return bool(host.FerriteListener().on_query_context(view, key, sublime.QueryOperator.EQUAL, operand, False))

    expect(holds("ferrite_keys", "no such feature"), False)
    for name in host.HOST.loaded:
        expect((name, holds("ferrite_keys", name)), (name, switches.keys_are_on(name)))
    expect(holds("ferrite_claim", "robot"), False)
    if "robot" in host.HOST.loaded:
        view = yield from stage.open("keys.robot", "")
        expect((holds("ferrite_claim", "robot"), view.match_selector(0, "source.robot")), (True, True))
    _expect_commands(_entries("*.sublime-keymap"))


def menu_entries_reach_their_commands(stage: Stage) -> Steps:
    view = yield from stage.open("menu.todo", "☐ a")
    entries = _entries("*.sublime-menu")
    _expect_commands(entries)
    item = host.FerriteMenuItemCommand(stage.window)
    shared = [it["args"] for it in entries if it["command"] == "ferrite_menu_item"]
    _expect_commands(shared)
    for args in shared:
        # The editor refuses any other answer.
        answers = (item.is_visible(**args), item.is_enabled(**args), item.description(**args))
        expect([type(answer) for answer in answers], [bool, bool, str])
    for args in [it for it in shared if it["command"] == "plain_tasks_inject_due_date"]:
        stage.window.run_command("ferrite_menu_item", args)
        yield "the entry to add a tag", lambda: "@due(" in text_of(view)


def the_palette_runs_an_entry(stage: Stage) -> Steps:
    _expect_commands(_entries("*.sublime-commands"))
    yield from stage.open("palette.txt", "")
    stage.window.run_command("show_overlay", {"overlay": "command_palette", "text": "Ferrite: Welcome"})
    yield from stage.pause()
    stage.window.run_command("select")
    yield "the welcome sheet", lambda: welcome.sheet_in(stage.window)


def a_pop_up_shows_and_hides(stage: Stage) -> Steps:
    view = yield from stage.open("popup.txt", "a")
    hidings: list[bool] = []
    view.show_popup('<body id="ferrite-check"><b>Ferrite</b></body>', on_hide=lambda: hidings.append(True))
    yield "the pop-up", view.is_popup_visible
    view.hide_popup()
    yield "the pop-up to hide", lambda: hidings and not view.is_popup_visible()


def a_feature_switches_off_and_on(stage: Stage) -> Steps:
    """It reloads Ferrite twice, so it must come last, and nothing that it calls may keep state in a module."""
    view = yield from stage.open("switch.txt", "")

    def is_loaded() -> bool:
        return _WITNESS in importlib.import_module(host.__name__).HOST.loaded

    def inserts_a_date() -> bool:
        size = view.size()
        view.run_command("insert_date", {"format": "%Y"})
        return view.size() > size

    with _switched_off(_WITNESS):
        yield "the feature to stop", lambda: not is_loaded() and not inserts_a_date()
    yield "the feature to start again", lambda: is_loaded() and inserts_a_date()


def applicable() -> list[Callable[[Stage], Steps]]:
    checks: list[Callable[[Stage], Steps]] = [
        key_contexts_are_answered,
        menu_entries_reach_their_commands,
        the_palette_runs_an_entry,
        a_pop_up_shows_and_hides,
    ]
    return [*checks, a_feature_switches_off_and_on] if _WITNESS in host.HOST.loaded else checks


@contextlib.contextmanager
def _switched_off(name: str) -> Iterator[None]:
    """In memory only: the user's file is not written."""
    settings = sublime.load_settings(f"{package.NAME}.sublime-settings")
    before = settings.get("disabled_features")
    settings.set("disabled_features", [*(before if isinstance(before, list) else []), name])
    try:
        yield
    finally:
        settings.set("disabled_features", before)


def _entries(pattern: str) -> list[dict[str, Any]]:
    """Those with a command, in Ferrite's own files and in those of the features that are on."""

    def flattened(items: Any) -> Iterator[dict[str, Any]]:
        for item in items:
            yield from flattened(item.get("children", []))
            if "command" in item:
                yield item

    folders = [f"Packages/{package.NAME}", *(f"Packages/{package.NAME}/{name}" for name in host.HOST.loaded)]
    paths = [path for path in sublime.find_resources(pattern) if path.rpartition("/")[0] in folders]
    if not paths and host.HOST.loaded.keys() - {"drupal"}:
        raise ValueError(f"the editor lists no {pattern} of Ferrite's")
    return [entry for path in paths for entry in flattened(sublime.decode_value(sublime.load_resource(path)))]


def _expect_commands(entries: list[dict[str, Any]]) -> None:
    known = {plugin.__name__ for plugin in host.HOST.plugins} | set(map(deferred.class_name, _EDITORS_COMMANDS.split()))
    expect([it["command"] for it in entries if deferred.class_name(it["command"]) not in known], [])
