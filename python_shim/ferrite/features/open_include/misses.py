"""What is offered when a text leads to no file: its namesakes, and creating it."""

from __future__ import annotations

import os

import sublime

from ... import _core
from ...editor import jobs, panels, project
from .showing import label, open_file

_POPUP_WIDTH = 720
_MOST_FOLDERS = 20
_MOST_NAMESAKES = 1000


def quoted(include: _core.Include) -> str:
    return f'"{include.target.text[:200]}"'


def describe(include: _core.Include) -> str:
    if not include.target.text:
        return "there is no path here"
    return f"{quoted(include)} {include.reason or 'was not found'}"


def offer_namesakes(view: sublime.View, window: sublime.Window, include: _core.Include) -> None:
    """There is no preview, which would open the first of them unasked."""
    paths = include.target.places[:_MOST_NAMESAKES]
    panels.choose(
        window,
        [sublime.QuickPanelItem(label(window, path)) for path in paths],
        lambda row: open_file(window, paths[row], include.target.spot),
        placeholder=f"{describe(include)}. These are guesses from its name",
        on_cancel=lambda: offer_to_create(view, window, include),
    )


def offer_to_create(view: sublime.View, window: sublime.Window, include: _core.Include) -> None:
    """The pop-up also lists where the file was looked for."""
    path, places = include.creatable, include.tried[:_MOST_FOLDERS]
    if len(include.tried) > len(places):
        places.append(f"{len(include.tried) - len(places)} more folders")
    if include.searched_project and not include.target.places:
        places.append("the rest of the project")
    # A mere word is not worth a pop-up, but a header that is in none of the compiler's folders is.
    is_like_a_path = include.is_quoted or "." in include.target.text
    if not view.is_valid() or not (path or (places and is_like_a_path)):
        return
    link = f'<a href="create">Create {_core.escape_html(path)}</a>' if path else ""
    where = f"<p>It is not in:<br>{'<br>'.join(map(_core.escape_html, places))}</p>" if places else ""

    def follow(_: str) -> None:
        view.hide_popup()
        if path:
            create(view, window, path)

    view.show_popup(link + where, max_width=_POPUP_WIDTH, on_navigate=follow)


def create(view: sublime.View, window: sublime.Window, path: str) -> None:
    """Only its folders: saving the buffer makes the file."""
    is_near = _core.path_inside(os.path.dirname(view.file_name() or path), path) is not None
    if (
        is_near
        or project.folder_of(window, path)
        or sublime.ok_cancel_dialog(f"Create this outside the project?\n\n{path}", "Create")
    ):
        jobs.start(
            "Open-Include: creating",
            lambda _: _core.create_path(os.path.dirname(path), True),
            lambda _: open_file(window, path),
        )
