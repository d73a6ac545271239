"""Commands about the cell at the caret."""

from __future__ import annotations

import functools

import sublime

from ... import _core
from ...editor import edits, jobs, navigation, panels
from . import request
from .base import RobotCommand, say


class JumpToKeywordCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        self.ask(_core.RobotQuery.definition, self._go)

    def _go(self, window: sublime.Window, place: _core._PlaceRow) -> None:
        if window.active_view() == self.view:
            navigation.go(window, panels.destination(self.view, place, selects=True))


class ShowKeywordDocumentationCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        self.ask(
            _core.RobotQuery.documentation,
            lambda window, texts: panels.show_output(window, "kw_documentation", texts[0]),
        )


class SettingImporterCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        self.ask(_core.RobotQuery.importable, self._choose)

    def _choose(self, window: sublime.Window, choices: list[tuple[str, str]]) -> None:
        def insert(index: int) -> None:
            begin, end = edits.selection_of(self.view)[0]
            begin, end, text = min(begin, end), max(begin, end), choices[index][1]
            edits.apply(self.view, [(begin, end, text)], [(begin + len(text),) * 2])

        if choices:
            panels.choose(window, [panels.plain_item(*choice) for choice in choices], insert)
        else:
            say("the workspace has nothing of that kind to import")


class FerriteRobotReferencesCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        self.ask(
            _core.RobotQuery.references,
            lambda _, rows: panels.choose_place(self.view, rows, "References") if rows else say("nothing calls it"),
        )


class FerriteRobotSymbolsCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        self.ask(
            _core.RobotQuery.symbols,
            lambda _, rows: panels.choose_place(self.view, rows, "Symbols") if rows else say("there are no symbols"),
        )


class FerriteRobotRenameCommand(RobotCommand):
    """It changes buffers and saves none, so each file can be read over and undone."""

    def run(self, edit: sublime.Edit, name: str = "") -> None:
        if name:
            self._rename(name)
        else:
            self.ask(
                _core.RobotQuery.name_to_rename,
                lambda window, old: window.show_input_panel("New name:", old, self._rename, None, None),
            )

    def _rename(self, name: str) -> None:
        self.ask(lambda query: query.rename(name.strip()), self._apply)

    def _apply(self, window: sublime.Window, changes: list[tuple[_core._PlaceRow, str, str]]) -> None:
        by_file: dict[str | None, list[tuple[edits.Span, str, str]]] = {}
        for (path, _, _, span), old, new in changes:
            by_file.setdefault(path, []).append((span, old, new))
        say(f"renamed in {len(changes)} places in {len(by_file)} files, which are not saved yet")
        for path, own in by_file.items():
            opened = (it.find_open_file(path) for it in [window, *sublime.windows()]) if path else [self.view]
            view = next((it for it in opened if it is not None), None) or window.open_file(path or "")
            navigation.when_loaded(view, functools.partial(_replace, own))
        window.focus_view(self.view)


def _replace(changes: list[tuple[edits.Span, str, str]], view: sublime.View) -> None:
    if not view.is_read_only() and all(view.substr(sublime.Region(*span)) == old for span, old, _ in changes):
        edits.apply(view, [(*span, new) for span, _, new in changes])
    else:
        sublime.error_message(f"Nothing was renamed in {view.file_name()}: it has just changed, or is read-only.")


class FerriteRobotRunTestCommand(RobotCommand):
    def run(self, edit: sublime.Edit) -> None:
        window = self.view.window()
        config = request.Config(window)
        if window is None or not self.view.file_name():
            say("save the file first")
        elif not config.projects_python() or config.ask_for_trust():
            # After this command, since saving may edit the buffer.
            sublime.set_timeout(lambda: self._start(window))

    def _start(self, window: sublime.Window) -> None:
        for view in window.views():
            if view.is_dirty() and view.file_name() and request.is_robot(view):
                view.run_command("save")
        query = request.query(self.view, self.view.sel()[0].begin())
        jobs.start(
            "Robot Framework: running",
            lambda task: query(task).run_test(),
            lambda text: panels.show_output(window, "ferrite_robot", text, result_file_regex=r"^(.+?):(\d+): ()(.*)$"),
            key=(__name__, window.id()),
        )
