"""The editor's icons for the core's words for kinds of symbols."""

from __future__ import annotations

import sublime

KINDS: dict[str, tuple[sublime.KindId, str, str]] = {
    "function": sublime.KIND_FUNCTION,
    "type": sublime.KIND_TYPE,
    "variable": sublime.KIND_VARIABLE,
    "namespace": sublime.KIND_NAMESPACE,
    "keyword": sublime.KIND_KEYWORD,
    "markup": sublime.KIND_MARKUP,
    "macro": (sublime.KindId.KEYWORD, "#", "Macro"),
    "": sublime.KIND_AMBIGUOUS,
}
