"""Queries to the core, and the download of the built-ins."""

from __future__ import annotations

import functools
import os
from typing import TYPE_CHECKING, Callable, TypeVar

import sublime
import sublime_plugin

from ... import _core, package
from ...editor import deferred, index, jobs, messages
from ...editor.languages.language import Language

if TYPE_CHECKING:
    from . import settings
else:
    (settings,) = deferred.modules(__package__, "settings")

T = TypeVar("T")
Query = Callable[[_core.Task], _core.CfmlQuery]

_ENDINGS = (".cfc", ".CFC", ".cfm", ".CFM")
_ADVICE = 'Set "cfdocs_path" in "CFML: Settings" to the data/en folder of github.com/foundeo/cfdocs.'
_tried_urls: set[str] = set()


def is_cfml(view: sublime.View) -> bool:
    syntax = view.syntax()
    return syntax is not None and syntax.scope in ("embedding.cfml", "embedding.cfml.script")


class _Cfml(Language):
    name = "CFML"
    marks_key = "ferrite_cfml"
    has_checks = True
    signature_triggers = ("(", ",")

    def serves(self, view: sublime.View) -> bool:
        return is_cfml(view)

    def query(self, view: sublime.View, point: int) -> Query:
        provide_built_ins()
        return query(view, point)

    def query_to_check(self, view: sublime.View) -> Query:
        """Opening a file starts no download."""
        return query(view, 0)

    def underlines_problems(self, view: sublime.View) -> bool:
        return settings.of_project(view.window(), settings.PROBLEMS_WHILE_TYPING)

    def shows_hovers(self) -> bool:
        return settings.HOVER_DOCS.get()

    def shows_signatures(self) -> bool:
        return settings.COMPLETION_DOCS.get()

    def outlines_what_is_described(self) -> bool:
        return settings.HIGHLIGHT.get()


LANGUAGE = _Cfml()
say = LANGUAGE.say


def query(view: sublime.View, point: int) -> Query:
    """Reads the editor's state now, and the buffers when a job calls the result."""
    return _query(view.window(), index.buffers(view, _ENDINGS), point)


def query_about(window: sublime.Window, path: str) -> Query:
    """For what does not depend on a file's text."""
    return _query(window, lambda: [{"path": path, "text": "", "is_current": True}], 0)


def provide_built_ins(*, retries: bool = False) -> None:
    """Once for each address, unless it `retries`. A request does not wait for the download."""
    url, folder, docs = (
        settings.CFDOCS_URL.get() if settings.CFDOCS_ENABLED.get() else "",
        settings.CFDOCS_PATH.get(),
        _docs(),
    )
    if folder and os.path.isdir(os.path.expanduser(folder)):
        return
    url = "" if folder else url
    if retries or url not in _tried_urls:
        _tried_urls.add(url)

        def failed(reason: str) -> None:
            text = (
                f"the built-ins are unknown without cfdocs: {f'{folder} is no folder' if folder else reason}. {_ADVICE}"
            )
            messages.log(f"CFML: {text}")
            say(text)

        jobs.start("CFML: getting cfdocs", lambda task: docs.provide(url, retries, task), key=__name__, failed=failed)


class CfmlCommand(sublime_plugin.TextCommand):
    def is_enabled(self) -> bool:
        return is_cfml(self.view) and len(self.view.sel()) > 0

    def ask(
        self, question: Callable[[_core.CfmlQuery], T], done: Callable[[T], object], point: int | None = None
    ) -> None:
        from ...editor.languages import asking

        view, at = self.view, asking.caret(self.view) if point is None else point
        asking.ask(view, LANGUAGE, lambda: query(view, at), question, done, key=(type(self), view.id()))


def _query(window: sublime.Window | None, buffers: Callable[[], list[_core.Buffer]], point: int) -> Query:
    docs, workspace, folders, values = _docs(), index.workspace(), index.folders(window), settings.for_the_core(window)
    return lambda task: _core.CfmlQuery(
        docs, workspace, {"folders": folders, "buffers": buffers(), "point": point, "settings": values}, task
    )


@functools.lru_cache(maxsize=None)
def _docs() -> _core.CfmlDocs:
    return _core.CfmlDocs(
        os.path.join(package.FOLDER, "cfml"), os.path.join(sublime.cache_path(), package.NAME, "cfml")
    )
