"""Goto Usage: where the thing defined at the caret is used."""

from __future__ import annotations

from ...editor import deferred
from . import request

LANGUAGE = request.LANGUAGE
PLUGINS = deferred.commands(
    f"{__name__}.commands", text="goto_usage", window="goto_usage_build_graph goto_usage_clear_caches"
)
