"""CoffeeComplete Plus: members, definitions and signatures in CoffeeScript."""

from __future__ import annotations

from ...editor import deferred
from . import request, triggers

PLUGINS = [
    triggers.FerriteCoffeeTriggerListener,
    *deferred.commands(f"{__name__}.commands", text="coffee_goto_definition ferrite_coffee_describe"),
]

LANGUAGE = request.LANGUAGE
claims = request.is_coffee


def start() -> None:
    triggers.start()


def stop() -> None:
    request.forget_types()
    triggers.stop()
