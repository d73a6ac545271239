"""Descriptions, and signature help."""

from __future__ import annotations

import sublime

from ... import _core
from . import asking, lists
from .language import Language, is_on, may_volunteer

_SIZE = (768, 480)
_SIGNATURE_FLAGS = sublime.PopupFlags.COOPERATE_WITH_AUTO_COMPLETE | sublime.PopupFlags.KEEP_ON_SELECTION_MODIFIED

_signatures: dict[int, object] = {}
"""For each view that shows one, a token of that pop-up: an earlier one may report its end after the next has opened."""


def describe(view: sublime.View, language: Language, point: int, *, is_hover: bool = False) -> None:
    def show(found: _core.Description) -> None:
        def follow(href: str) -> None:
            view.hide_popup()
            if href == _core.DEFINITION_LINK and found.place:
                lists.go(view, found.place)
            elif href == found.link:
                sublime.run_command("open_url", {"url": href})

        flags = sublime.PopupFlags.HIDE_ON_MOUSE_MOVE_AWAY if is_hover else sublime.PopupFlags.NONE
        view.hide_popup()
        if language.outlines_what_is_described():
            view.show_popup(
                found.html, flags, point, *_SIZE, follow, lambda: view.erase_regions(f"{language.marks_key}_subject")
            )
            outline = sublime.RegionFlags.DRAW_NO_FILL
            view.add_regions(f"{language.marks_key}_subject", [sublime.Region(*found.span)], "source", flags=outline)
        else:
            view.show_popup(found.html, flags, point, *_SIZE, follow)

    asking.ask(
        view,
        language,
        lambda: language.query(view, point),
        lambda query: query.describe(not is_hover),
        show,
        key=describe,
        is_asked_for=not is_hover,
    )


def offers_signatures(view: sublime.View, language: Language) -> bool:
    return is_on("signature") and may_volunteer(view, "signature_while_typing") and language.shows_signatures()


def update_signature(view: sublime.View, language: Language, *, is_asked_for: bool) -> None:
    """Shows the signature at the caret, or takes the last one away."""

    def hide(reason: _core.CoreError) -> None:
        hide_signature(view)
        if is_asked_for:
            language.say(str(reason))

    asking.ask(
        view,
        language,
        lambda: language.query(view, asking.caret(view)),
        _core.Language.signature,
        lambda html: show_signature(view, html),
        key=update_signature,
        unanswered=hide,
        is_asked_for=is_asked_for,
    )


def show_signature(view: sublime.View, html: str) -> None:
    if shows_signature(view):
        view.update_popup(html)
        return
    token = _signatures[view.id()] = object()

    def forget() -> None:
        if _signatures.get(view.id()) is token:
            del _signatures[view.id()]
            # Or an answer that is on its way would bring back what the user has just dismissed.
            asking.cancel(update_signature)

    view.show_popup(html, _SIGNATURE_FLAGS, -1, *_SIZE, None, forget)


def shows_signature(view: sublime.View) -> bool:
    return view.id() in _signatures and view.is_popup_visible()


def hide_signature(view: sublime.View) -> None:
    if shows_signature(view):
        view.hide_popup()
