"""Explains a report's package names and marks under the pointer."""

from __future__ import annotations

import sys

import sublime

from ... import _core
from ...editor import launch
from . import output, work

_MARKS = {
    "expired": "<b>Expired.</b> The packed file is newer than this override, which may be hiding its changes, "
    "or a merge is unfinished. "
    "In a report, u shows them, m merges them in, and f accepts the override as it is.",
    "unknown": "<b>Unknown.</b> The package's archive has no such file, so it overrides nothing.",
    "archive": "<b>Expired.</b> The editor ships a newer archive than the installed one that hides it. "
    "In a report, d shows how they differ, and f accepts the installed one as it is.",
    "complete": "<b>Complete override.</b> An installed archive takes the place of the whole shipped one.",
    "letters": "<b>S</b>: shipped with the editor.<br><b>I</b>: an archive in Installed Packages."
    "<br><b>U</b>: unpacked, as a folder in Packages.",
}
_ORPHAN = (
    "<b>Left behind.</b> An upgrade has removed or moved the packed file, but this one still loads. "
    "In a report, u shows what became of it, m follows a move, f keeps the file as your own, and x deletes it."
)


def explain(view: sublime.View, point: int) -> None:
    line, column = view.rowcol(point)
    row = next((row for row in output.rows_of(view) if row.first == line), None)
    if row is None:
        return
    part = _core.report_part_at(view.substr(view.line(point)), column, row.package if row.file is None else None)
    if part == "name":
        selectors = [f"{sublime.platform()}-{sublime.arch()}", sublime.platform()]
        work.run(
            "Reading the package",
            lambda auditor, _: auditor.about(row.package, selectors, int(sublime.version())),
            lambda about: _show(view, point, _describe(row, about), row.package),
            key=__name__,
            failed=lambda reason: _show(view, point, _core.escape_html(reason), row.package),
        )
    elif part == "unknown" and row.mark is output.Mark.ORPHAN:
        _show(view, point, _ORPHAN, row.package)
    elif part:
        _show(view, point, _MARKS[part], row.package)


def _show(view: sublime.View, point: int, body: str, package: str) -> None:
    def follow(link: str) -> None:
        view.hide_popup()
        if link in ("override_audit_diff_package", "override_audit_context_create_override"):
            view.run_command(link, {"package": package})
        else:
            launch.open_url(link)

    flags = sublime.PopupFlags.HIDE_ON_MOUSE_MOVE_AWAY
    view.show_popup(f'<body id="ferrite-override">{body}</body>', flags, point, 600, 400, follow)


def _describe(row: output.Row, about: _core.About) -> str:
    escape, url = _core.escape_html, about["url"] or ""
    version = about["version"] or (f"of build {sublime.version()}" if about["is_shipped"] else "unknown")
    lines = [f"<b>{escape(row.package)}</b>, version {escape(version)}", escape(about["description"] or "")]
    is_link = url.startswith(("http://", "https://"))
    lines.append(f'<a href="{escape(url)}">{escape(url)}</a>' if is_link else escape(url))
    if about["python"] is not None:
        lines.append(f"Python host: {escape(_host(row.package, about['python']))}")
    if about["dependencies"]:
        lines.append(f"Depends on: {escape(', '.join(about['dependencies']))}")
    if row.mark is not output.Mark.NOT_PACKED:
        lines.append(f"Overrides: {about['overrides']}; expired: {about['expired']}; unknown: {about['unknown']}")
        lines.append(
            '<a href="override_audit_diff_package">Bulk diff</a> | '
            '<a href="override_audit_context_create_override">Create override</a>'
        )
    return "<br>".join(filter(None, lines))


def _host(package: str, declared: str) -> str:
    """Ferrite runs on the newest host, which also takes the packages that ask for 3.8."""
    newest = "{}.{}".format(*sys.version_info)
    if package == "Default":
        return "all"
    return newest if package == "User" or declared in ("3.8", newest) else declared or "3.3"
