"""What a request file's view gets: a link above each request, its environment in the status bar, and completions."""

from __future__ import annotations

import sublime

from ... import _core
from ...editor import views
from .responses import IS_RESPONSE

_KEY = "ferrite_rester_send"
ENVIRONMENT_STATUS = "ferrite_rester_environment"
_MOST_CHARACTERS = 1 << 20
_PAUSE_MS = 200


def erase_all() -> None:
    for view in views.everywhere():
        view.erase_phantoms(_KEY)
        view.erase_status(ENVIRONMENT_STATUS)


class FerriteSendLinkListener(views.EveryViewListener):
    @classmethod
    def is_applicable(cls, settings: sublime.Settings) -> bool:
        return str(settings.get("syntax")).endswith("/rester/HTTP.sublime-syntax") and not settings.get(IS_RESPONSE)

    def __init__(self, view: sublime.View) -> None:
        super().__init__(view)
        self._links = sublime.PhantomSet(view, _KEY)
        self._drawn = view.change_id()
        sublime.set_timeout(self._draw)

    def on_load(self) -> None:
        self._draw_every_view()
        self.on_activated()

    def on_activated(self) -> None:
        from . import surroundings

        surroundings.show_environment(self.view, ENVIRONMENT_STATUS)

    def on_query_completions(self, prefix: str, locations: list[int]) -> sublime.CompletionList | None:
        from . import surroundings

        return surroundings.complete(self.view, locations[0]) if self.view.size() < _MOST_CHARACTERS else None

    def on_reload(self) -> None:
        self._draw_every_view()

    def on_modified(self) -> None:
        count = self.view.change_count()
        sublime.set_timeout(lambda: self._draw_every_view() if count == self.view.change_count() else None, _PAUSE_MS)

    def _draw_every_view(self) -> None:
        for listener in self.with_clones():
            listener._draw()

    def _draw(self) -> None:
        view = self.view
        if not view.is_valid() or not self.is_applicable(view.settings()):
            return
        points = (
            _core.request_points(view.substr(sublime.Region(0, view.size()))) if view.size() < _MOST_CHARACTERS else []
        )
        self._drawn = view.change_id()
        self._links.update([self._link(point) for point in points])

    def _link(self, point: int) -> sublime.Phantom:
        """Under the line before the request, or at the start of the file, before the request itself."""
        layout = sublime.PhantomLayout.BLOCK if point else sublime.PhantomLayout.INLINE
        region = sublime.Region(self.view.line(max(0, point - 1)).begin())
        return sublime.Phantom(region, f'<a href="{point}">Send Request</a> ', layout, self._send)

    def _send(self, point: str) -> None:
        window = self.view.window()
        if window is not None:
            window.focus_view(self.view)
            window.run_command(
                "rester_http_request",
                {"pos": self.view.transform_region_from(sublime.Region(int(point)), self._drawn).a},
            )


PLUGINS = [FerriteSendLinkListener]
