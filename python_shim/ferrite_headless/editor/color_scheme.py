"""Colours from a `.sublime-color-scheme` whose values are plain colours or variables."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any

from . import app, syntaxes

if TYPE_CHECKING:
    from .tab import Tab


def globals_of(tab: Tab) -> dict[str, str]:
    scheme = _scheme(tab)
    return {key: _resolved(value, scheme) for key, value in scheme.get("globals", {}).items()}


def style_for_scope(tab: Tab, scope: str) -> dict[str, Any]:
    scheme, style = _scheme(tab), {"foreground": globals_of(tab)["foreground"], "font_style": ""}
    for rule in sorted(scheme.get("rules", []), key=lambda rule: syntaxes.score(scope, rule["scope"])):
        if syntaxes.score(scope, rule["scope"]):
            style.update(
                {key: _resolved(rule[key], scheme) for key in ("foreground", "background", "font_style") if key in rule}
            )
    font = style.pop("font_style")
    return {**style, "bold": "bold" in font, "italic": "italic" in font}


def _scheme(tab: Tab) -> Any:
    name = str(tab.settings.get("color_scheme")).rpartition("/")[2]
    if not name.endswith(".sublime-color-scheme"):
        raise NotImplementedError(f"the headless editor does not read {name}")
    paths = app().packages.named(name)
    if not paths:
        raise FileNotFoundError(f"Error loading colour scheme {name}")
    return app().read_value(paths[-1], dict)


def _resolved(value: str, scheme: Any) -> str:
    return re.sub(r"var\((.*?)\)", lambda match: str(scheme["variables"][match[1]]), value)
