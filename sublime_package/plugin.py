"""The only file that the editor loads itself. It exports the commands and listeners of the features that are on."""

import sys
from typing import TYPE_CHECKING

# A reload executes only this file again; without this, an upgraded package would keep running its old modules.
for _name in [name for name in sys.modules if name.startswith(f"{__package__}.ferrite")]:
    del sys.modules[_name]

if TYPE_CHECKING:
    from ferrite.lifecycle import Lifecycle
else:
    from .ferrite.lifecycle import Lifecycle

_lifecycle = Lifecycle()
_plugins = _lifecycle.plugins()
globals().update(_plugins)
__all__ = list(_plugins)


def plugin_loaded() -> None:
    _lifecycle.start()


def plugin_unloaded() -> None:
    _lifecycle.stop()
