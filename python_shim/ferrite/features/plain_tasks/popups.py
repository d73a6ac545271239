"""The date picker, and the actions on a bullet."""

from __future__ import annotations

import sublime

from ...editor import edits
from . import lists

# Each link's caption, command and arguments.
_ACTIONS: dict[str, tuple[str, str, dict[str, bool]]] = {
    "complete": ("✔ Toggle complete", "plain_tasks_complete", {}),
    "cancel": ("✘ Toggle cancel", "plain_tasks_cancel", {}),
    "archive": ("Archive", "plain_tasks_archive", {"partial": True}),
    "file": ("Archive to file", "plain_tasks_archive_org", {}),
}
_OFFERS = {"OpenBullet": ["complete", "cancel", "file"], "FinishedBullet": list(_ACTIONS)}


class PlainTasksCalendarCommand(lists.ListCommand):
    def run(self, edit: sublime.Edit, point: int | None = None) -> None:
        view, reader = self.view, self.reader
        at = lists.caret(view) if point is None else point
        change_id = view.change_id()

        def on_navigate(link: str) -> None:
            page, _, stamp = link.partition(":")
            if page != "pick":
                view.update_popup(reader.calendar(link))
                return
            view.hide_popup()
            edits.select(view, [view.transform_region_from(sublime.Region(at), change_id).to_tuple()])
            from . import editing

            editing.perform(view, "set_date", date=[int(part) for part in stamp.split("-")], region=None)

        view.show_popup(reader.calendar(""), sublime.PopupFlags.COOPERATE_WITH_AUTO_COMPLETE, at, 560, 560, on_navigate)


def offer_calendar(view: sublime.View) -> None:
    if lists.option(view, "show_calendar_on_tags", False) and not view.has_non_empty_selection_region():
        point = lists.caret(view)
        if lists.place_at(view, point) in ("Tag", "InDue", "BareDateTag"):
            view.run_command("plain_tasks_calendar", {"point": point})


def offer_actions(view: sublime.View, point: int) -> None:
    offers = _OFFERS.get(lists.place_at(view, point))
    if not offers:
        return

    def on_navigate(link: str) -> None:
        _, command, arguments = _ACTIONS[link]
        view.hide_popup()
        edits.select(view, [(point, point)])
        view.run_command(command, dict(arguments))

    links = "".join(f'<p><a href="{name}">{_ACTIONS[name][0]}</a></p>' for name in offers)
    content = f'<body id="ferrite-task"><style>p{{margin:.3em}}a{{text-decoration:none}}</style>{links}</body>'
    flags = sublime.PopupFlags.HIDE_ON_MOUSE_MOVE_AWAY | sublime.PopupFlags.HIDE_ON_CHARACTER_EVENT
    view.show_popup(content, flags, point, on_navigate=on_navigate)
