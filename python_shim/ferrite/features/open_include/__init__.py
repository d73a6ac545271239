"""Open-Include: opens what an include, an import or any path at the caret means."""

from __future__ import annotations

from .environments import OpenFileFromEnvCommand, claims
from .opening import FerriteCreateIncludeCommand, OpenIncludeCommand

__all__ = ["PLUGINS", "claims"]

PLUGINS = [FerriteCreateIncludeCommand, OpenFileFromEnvCommand, OpenIncludeCommand]
