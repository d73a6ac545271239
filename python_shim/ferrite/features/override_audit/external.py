"""Opens an override's diff in another tool."""

from __future__ import annotations

import os
import re
from typing import Any, Dict

import sublime

from ... import _core
from ...editor.settings import checked
from . import config, tracking, work
from .targets import Subject, SubjectCommand

_SUBLIMERGE = ("Sublimerge 3", "Sublimerge Pro")
# `${file/pattern/replacement/}`.
_REWRITTEN = re.compile(r"(?<!\\)\$\{\w+/(?:\\.|[^\\/])*/(?:\\.|[^\\/])*/?\w*\}")


def _has_sublimerge() -> bool:
    return any(resource.split("/")[1] in _SUBLIMERGE for resource in sublime.find_resources("version"))


class OverrideAuditDiffExternallyCommand(SubjectCommand):
    caption = "Open External Diff of"

    def accepts(self, subject: Subject) -> bool:
        tool = config.EXTERNAL_DIFF.get()
        is_ready = _has_sublimerge() if tool == "sublimerge" else isinstance(tool, dict)
        return is_ready and subject.is_override

    def act(self, view: sublime.View, window: sublime.Window, subjects: list[Subject]) -> None:
        tool = config.EXTERNAL_DIFF.get()
        for subject in subjects:
            if isinstance(tool, dict):
                _run_program(window, subject, tool)
            else:
                _open_sublimerge(subject)


def _run_program(window: sublime.Window, subject: Subject, setting: dict[str, Any]) -> None:
    def value(key: str, shape: object, among: dict[str, Any]) -> Any:
        return checked(among.get(key), shape, key, f'"external_diff" of {config.FILE.name}')

    chosen = {**setting, **(value(sublime.platform(), Dict[str, Any], setting) or {})}
    line, folder = value("shell_cmd", str, chosen), value("working_dir", str, chosen)
    if not line:
        work.complain(f'"external_diff" in {config.FILE.name} needs a "shell_cmd"')
        return
    variables = {name: str(text) for name, text in window.extract_variables().items()}
    line, names = _with_markers(line, variables)
    tool: _core.DiffTool = {
        "shell_cmd": line,
        "names": names,
        "working_dir": str(sublime.expand_variables(folder, {**variables, "override": subject.path}) if folder else "")
        or None,
        "env": {name: os.path.expandvars(text) for name, text in (value("env", Dict[str, str], chosen) or {}).items()},
    }
    work.run("External diff", lambda auditor, task: auditor.diff_externally(subject.target, tool, task))


def _with_markers(line: str, variables: dict[str, str]) -> tuple[str, dict[str, str]]:
    """The line with a marker for each variable, since most hold a file's name; and what each marker stands for."""
    markers = _core.diff_file_markers()
    base, override = markers.packed, markers.own
    names: dict[str, str] = {}

    def marked(value: str) -> str:
        if value in ("", base, override):
            return value
        marker = chr(ord(override) + 1 + len(names))
        names[marker] = value
        return marker

    variables = {**variables, "base": base, "override": override}
    line = _REWRITTEN.sub(lambda found: marked(str(sublime.expand_variables(found[0], variables))), line)
    return str(sublime.expand_variables(line, {name: marked(value) for name, value in variables.items()})), names


def _open_sublimerge(subject: Subject) -> None:
    def compare(copy: _core.BaseCopy) -> None:
        sublime.run_command("new_window")
        window = sublime.active_window()
        tracking.base_copies[window.open_file(copy.path).id()] = copy
        window.open_file(subject.path)
        window.run_command("sublimerge_diff_views", {"left_read_only": True, "right_read_only": False})

    work.run("External diff", lambda auditor, _: auditor.copy_base(subject.target), compare)
