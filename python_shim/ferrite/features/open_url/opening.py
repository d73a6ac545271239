"""From a caret to a menu or an action."""

from __future__ import annotations

import functools

import sublime
import sublime_plugin

from ... import _core
from ...editor import index, jobs, launch, navigation, panels
from ...editor.settings import Setting
from . import actions
from . import config as settings
from .config import Config, Entry

_ASK_ABOVE = 20
_MOST_NAMESAKES = 100


class OpenUrlCommand(sublime_plugin.TextCommand):
    def run(self, edit: sublime.Edit, url: str | None = None, show_menu: bool = True, show_input: bool = False) -> None:
        request = Request(Config(self.view), show_menu)
        if show_input:
            request.ask("")
        elif url is not None and _core.has_scheme(url):
            # This command hides the editor's own, which its menus and other packages call so.
            launch.open_url(url)
        else:
            request.start(url)


def shown(window: sublime.Window, path: str) -> str:
    """From its open folder, if it is in one."""
    inside = (_core.path_inside(folder, path) for folder in window.folders())
    return next(filter(None, inside), path)


class Request:
    def __init__(self, config: Config, shows_menu: bool) -> None:
        self._config, self._window, self._shows_menu = config, config.window, shows_menu

    def ask(self, text: str) -> None:
        self._window.show_input_panel("URL or path:", text, self.start, None, None)

    def start(self, given: str | None) -> None:
        workspace, document, options = index.workspace(), index.document(self._config.view), self._config.for_core()
        jobs.start(
            "Open URL: looking",
            lambda task: _core.find_targets(workspace, document(), options, given, task),
            self._handle,
            key=__name__,
        )

    def _handle(self, all_found: list[_core.Found]) -> None:
        targets = [found.target for found in all_found]
        if not any(target.text for target in targets):
            self._window.status_message("Open URL: there is nothing to open here; select a path or an address")
        elif len(targets) == 1:
            self.open(all_found[0], is_alone=True)
        elif sum(it.kind != "nothing" for it in targets) <= _ASK_ABOVE or sublime.ok_cancel_dialog(
            f"Open all {len(targets):,}?", "Open"
        ):
            self._shows_menu = False
            for found in all_found:
                self.open(found, is_alone=False)

    def open(self, found: _core.Found, *, is_alone: bool) -> None:
        if is_alone and (found.namesakes or found.creatable):
            self._offer_files(found)
        else:
            self._open(found.target, is_alone=is_alone)

    def _offer_files(self, found: _core.Found) -> None:
        window, namesakes, creatable = self._window, found.namesakes[:_MOST_NAMESAKES], found.creatable
        choices = [
            (f"open {shown(window, path)}", functools.partial(navigation.open_at, window, path, found.namesakes_spot))
            for path in namesakes
        ]
        if creatable:
            choices.append((f"create {shown(window, creatable)}", functools.partial(self._create, creatable)))
        choices.append(("search...", functools.partial(self._open, found.target, is_alone=True)))
        window.status_message(f'Open URL: "{found.target.text}" does not exist')
        panels.choose(window, [sublime.QuickPanelItem(label) for label, _ in choices], lambda row: choices[row][1]())

    def _create(self, path: str) -> None:
        jobs.start(
            "Open URL: creating", lambda _: _core.create_path(path, False), lambda _: self._window.open_file(path)
        )

    def _open(self, target: _core.Target, *, is_alone: bool) -> None:
        if target.kind == "file":
            paths = target.places if is_alone else target.places[:1]
            panels.choose_file(
                self._window, paths, target.spot, lambda path: self._act(settings.FILE_COMMANDS, path, target)
            )
        elif target.kind == "folder":
            self._act(settings.FOLDER_COMMANDS, target.places[0], target)
        elif target.kind != "web" and self._entries(settings.OTHER_COMMANDS, target.text):
            self._act(settings.OTHER_COMMANDS, target.text, target)
        elif target.places:
            actions.browse(self._config, target.places[0])
        elif is_alone:
            self._offer_search(target.text)
        else:
            self._window.status_message(f'Open URL: "{target.text}" is no file, folder or address')

    def _entries(self, setting: Setting[list[Entry]], text: str) -> list[Entry]:
        return [entry for entry in self._config.get(setting) if actions.applies(entry, text)]

    def _act(self, setting: Setting[list[Entry]], text: str, target: _core.Target) -> None:
        config, entries = self._config, [actions.EDIT] * (target.kind == "file") + self._entries(setting, text)
        labels = [str(entry.get("label")) for entry in entries]
        rules = [] if setting is settings.OTHER_COMMANDS else self._entries(settings.AUTOACTIONS, text)
        rules = [
            it for it in rules if (it.get("pattern") or it.get("endswith")) and it.get("action") in ("auto", "menu")
        ]
        rule = next((rule for rule in rules if rule.get("label") in labels), None)
        default = labels.index(rule["label"]) if rule else 0

        def on_pick(row: int) -> None:
            if row < len(entries):
                actions.run(config, entries[row], text, target.spot, setting)
            else:
                self._offer_search(target.text)

        if rule and rule["action"] == "auto":
            actions.run(config, entries[default], text, target.spot, setting, settings.AUTOACTIONS)
        elif self._shows_menu:
            rows = [sublime.QuickPanelItem(label) for label in [*labels, "search..."]]
            panels.choose(self._window, rows, on_pick, placeholder=text, selected=default)
        elif target.kind == "folder" and (config.is_shipped(setting) or not entries):
            actions.run(config, actions.REVEAL, text, None)
        else:
            on_pick(0)

    def _offer_search(self, term: str) -> None:
        searchers = self._config.get(settings.SEARCHERS)

        def on_pick(row: int) -> None:
            if row == len(searchers):
                self.ask(term)
                return
            encoding = searchers[row].get("encoding", "utf-8")
            encoded = _core.encode_term(term, encoding)
            if encoded is None:
                sublime.error_message(f'Open URL: "{encoding}" in "web_searchers" is no known encoding')
            else:
                actions.browse(self._config, searchers[row].get("url", "") + encoded)

        labels = [searcher.get("label", "search") for searcher in searchers] + ["modify path"]
        panels.choose(self._window, [sublime.QuickPanelItem(f"{label} ({term[:200]})") for label in labels], on_pick)
