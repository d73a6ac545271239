"""The sheet of the first start: what is on, what stands down, and which of the editor's keys are hidden."""

from __future__ import annotations

import os
from typing import Any

import sublime

from .. import _core, keys, switches
from ..features import FEATURES, Feature
from ..starts import WELCOME_SHEET

TITLE = "Welcome to Ferrite"
_STYLE = """
    body { margin: 1.5rem; font-family: system }
    h2 { margin: 1.2rem 0 0.4rem 0 }
    .feature { margin-top: 0.4rem }
    .note { margin-left: 1.2rem; color: color(var(--foreground) alpha(0.7)) }
    .on { color: var(--greenish) }
    .off { color: var(--orangish) }
"""


def show(window: sublime.Window, *, is_asked_for: bool) -> None:
    sheet: sublime.Sheet | None = sheet_in(window)
    if sheet is None:
        # An empty window is waiting for a file, which may then take the sheet's place.
        is_passing = not is_asked_for and not window.sheets()
        flags = sublime.NewFileFlags.TRANSIENT if is_passing else sublime.NewFileFlags.NONE
        sheet = window.new_html_sheet(TITLE, _page(), flags)
        window.settings().set(WELCOME_SHEET, _mark_of(sheet))
    else:
        redraw()
        window.focus_sheet(sheet)


def redraw() -> None:
    for sheet in filter(None, map(sheet_in, sublime.windows())):
        sheet.set_contents(_page())


def sheet_in(window: sublime.Window) -> sublime.HtmlSheet | None:
    mark = window.settings().get(WELCOME_SHEET)
    sheets = [*window.sheets(), window.active_sheet()] if mark else []
    return next((it for it in sheets if isinstance(it, sublime.HtmlSheet) and _mark_of(it) == mark), None)


def _mark_of(sheet: sublime.Sheet) -> str:
    """A window's settings outlast the process, and the ids of sheets do not."""
    return f"{os.getpid()}:{sheet.id()}"


def _page() -> str:
    originals = switches.enabled_originals()
    on = switches.features_on(originals)
    sections = {
        "On": [_on(it, originals) for it in on],
        "Standing down": [_standing_down(it) for it in originals],
        "Switched off": [_switched_off(it) for it in FEATURES if it not in on and it not in originals],
        "AltGr and option": _character_keys([it for it in on if switches.keys_are_on(it.name)]),
    }
    body = "".join(f"<h2>{title}</h2>{''.join(rows)}" for title, rows in sections.items() if rows)
    tools = [_link("Status", "ferrite_status"), _link("Self Check", "ferrite_self_check")]
    return (
        f'<body id="ferrite-welcome"><style>{_STYLE}</style><h1>{TITLE}</h1>'
        "<p>Ferrite takes the place of these packages, with their commands, keys and settings. "
        "Each link acts at once, and <code>Ferrite: Welcome</code> in the palette shows this sheet again.</p>"
        f"{body}<h2>More</h2><p>{' · '.join(tools)}</p></body>"
    )


def _on(feature: Feature, originals: list[Feature]) -> str:
    name, has_keys = feature.original, switches.keys_are_on(feature.name)
    links = [_switch("switch off", feature, on=False)]
    if any(keys.bindings_in(feature.resources)):
        links.append(_switch(f"switch its keys {'off' if has_keys else 'on'}", feature, on=not has_keys, keys=True))
    notes = [_hidden(it) for it in keys.hidden_by(feature, originals)] if has_keys else []
    return _row(name, '<span class="on">on</span>' + ("" if has_keys else ", without its keys"), links, notes)


def _standing_down(feature: Feature) -> str:
    link = _switch("disable that and use Ferrite's", feature, on=True)
    return _row(feature.original, '<span class="off">the original is installed</span>', [link], [])


def _switched_off(feature: Feature) -> str:
    return _row(feature.original, '<span class="off">off</span>', [_switch("switch on", feature, on=True)], [])


def _hidden(hidden: keys.Hidden) -> str:
    editors = hidden.editors
    details = [key if value is True else str(value) for key, value in editors.args.items() if value]
    # A macro is known by its file's name.
    words = ", ".join(os.path.splitext(it.rpartition("/")[2])[0] for it in details)
    use = f"{editors.command}{f': {words}' if words else ''}".replace("_", " ")
    where = "everywhere" if hidden.ours.is_everywhere else "where the feature applies"
    chord = _core.escape_html(", ".join(map(str, editors.presses)))
    return f"hides <code>{chord}</code> ({_core.escape_html(use)}) {where}"


def _character_keys(features: list[Feature]) -> list[str]:
    presses = ", ".join(f"<code>{_core.escape_html(str(it))}</code>" for it in keys.character_keys(features))
    if not presses:
        return []
    if switches.frees_character_keys():
        link = _link("Give them back to Ferrite", "ferrite_free_character_keys", free=False)
        return [f"<p>These keys are left to your keyboard: {presses}. {link}</p>"]
    link = _link("Free these keys", "ferrite_free_character_keys", free=True)
    return [
        f"<p>On some keyboards these type a character, such as @, ó or ñ, and Ferrite takes them: {presses}. {link}</p>"
    ]


def _row(name: str, state: str, links: list[str], notes: list[str]) -> str:
    head = f'<div class="feature"><b>{_core.escape_html(name)}</b>: {" · ".join([state, *links])}</div>'
    return head + "".join(f'<div class="note">{note}</div>' for note in notes)


def _switch(text: str, feature: Feature, **args: bool) -> str:
    return _link(text, "ferrite_switch", feature=feature.name, **args)


def _link(text: str, command: str, **args: Any) -> str:
    return f'<a href="{sublime.command_url(command, args or None)}">{_core.escape_html(text)}</a>'
