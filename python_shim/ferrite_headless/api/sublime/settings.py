"""Settings. Every read gives a fresh copy, so changing one stores nothing."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Callable

from ...editor import values

if TYPE_CHECKING:
    from ...editor.settings import Layers


class Settings:
    def __init__(self, id: Layers) -> None:
        self._layers = id

    @property
    def settings_id(self) -> int:
        return id(self._layers)

    def __getitem__(self, key: str) -> Any:
        if key not in self:
            raise KeyError(key)
        return self.get(key)

    def __setitem__(self, key: str, value: Any) -> None:
        self.set(key, value)

    def __delitem__(self, key: str) -> None:
        self.erase(key)

    def __contains__(self, key: str) -> bool:
        return self.has(key)

    def to_dict(self) -> dict[str, Any]:
        return dict(values.copy(self._layers.merged()))

    def setdefault(self, key: str, value: Any) -> Any:
        if key not in self:
            self.set(key, value)
        return self.get(key)

    def update(self, other: Any = (), /, **kwargs: Any) -> None:
        for key, value in dict(other.to_dict() if isinstance(other, Settings) else other, **kwargs).items():
            self.set(key, value)

    def get(self, key: str, default: Any = None) -> Any:
        is_found, value = self._layers.lookup(key)
        return values.copy(value) if is_found else default

    def has(self, key: str) -> bool:
        return self._layers.lookup(key)[0]

    def set(self, key: str, value: Any) -> None:
        self._layers.set(key, values.copy(value))

    def erase(self, key: str) -> None:
        self._layers.own.pop(key, None)
        self._layers.changed()

    def add_on_change(self, tag: str, callback: Callable[[], object]) -> None:
        self._layers.watchers.append((tag, callback))

    def clear_on_change(self, tag: str) -> None:
        self._layers.watchers[:] = [watcher for watcher in self._layers.watchers if watcher[0] != tag]
