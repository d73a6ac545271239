"""CoffeeComplete Plus: members, definitions and signatures in CoffeeScript."""

from __future__ import annotations

from . import request, triggers
from .completing import FerriteCoffeeCompletionListener
from .definitions import CoffeeGotoDefinitionCommand, FerriteCoffeeDefinitionListener, FerriteCoffeeDescribeCommand
from .triggers import FerriteCoffeeTriggerListener

PLUGINS = [
    CoffeeGotoDefinitionCommand,
    FerriteCoffeeCompletionListener,
    FerriteCoffeeDefinitionListener,
    FerriteCoffeeDescribeCommand,
    FerriteCoffeeTriggerListener,
]

claims = request.is_coffee


def start() -> None:
    triggers.start()


def stop() -> None:
    request.forget_types()
    triggers.stop()
