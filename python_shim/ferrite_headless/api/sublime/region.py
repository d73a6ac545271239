"""Regions, and the live selection."""

from __future__ import annotations

from typing import TYPE_CHECKING, Iterable, Iterator

from ...editor import app

if TYPE_CHECKING:
    from ...editor.buffer import Buffer
    from ...editor.document import Span


class Region:
    """An empty one is falsy, and none can be hashed."""

    __slots__ = ("a", "b", "xpos")

    def __init__(self, a: int, b: int | None = None, xpos: float = -1) -> None:
        self.a, self.b, self.xpos = a, a if b is None else b, xpos

    def __repr__(self) -> str:
        return f"Region({self.a}, {self.b})"

    def __iter__(self) -> Iterator[int]:
        return iter(self.to_tuple())

    def __len__(self) -> int:
        return self.size()

    def __eq__(self, rhs: object) -> bool:
        return isinstance(rhs, Region) and self.to_tuple() == rhs.to_tuple()

    def __lt__(self, rhs: Region) -> bool:
        return (self.begin(), self.end()) < (rhs.begin(), rhs.end())

    def __contains__(self, v: Region | int) -> bool:
        return all(self.begin() <= point <= self.end() for point in span_of(v))

    def to_tuple(self) -> tuple[int, int]:
        return self.a, self.b

    def empty(self) -> bool:
        return self.a == self.b

    def begin(self) -> int:
        return min(self.a, self.b)

    def end(self) -> int:
        return max(self.a, self.b)

    def size(self) -> int:
        return abs(self.b - self.a)

    def contains(self, x: Region | int) -> bool:
        return x in self

    def cover(self, region: Region) -> Region:
        low, high = min(*self, *region), max(*self, *region)
        return Region(low, high) if self.a < self.b else Region(high, low)

    def intersection(self, region: Region) -> Region:
        is_apart = self.end() <= region.begin() or region.end() <= self.begin()
        return Region(0) if is_apart else Region(max(self.begin(), region.begin()), min(self.end(), region.end()))

    def intersects(self, region: Region) -> bool:
        return sorted(self) == sorted(region) or (self.begin() < region.end() and region.begin() < self.end())


def span_of(x: Region | int) -> Span:
    a, b = x.to_tuple() if isinstance(x, Region) else (x, x)
    if not (isinstance(a, int) and isinstance(b, int)):
        raise TypeError(f"a Region or a point is required, not {x!r}")
    return a, b


class Selection:
    def __init__(self, id: int) -> None:
        self.view_id = id

    @property
    def _buffer(self) -> Buffer:
        return app().tab(self.view_id).buffer

    def __iter__(self) -> Iterator[Region]:
        # By index, so that an edit during the loop moves the regions still to come.
        index = 0
        while index < len(self):
            yield self[index]
            index += 1

    def __len__(self) -> int:
        return len(self._buffer.selection) if self.is_valid() else 0

    def __getitem__(self, index: int) -> Region:
        return Region(*self._buffer.selection[index])

    def __delitem__(self, index: int) -> None:
        spans = list(self._buffer.selection)
        del spans[index]
        self._buffer.select(spans)

    def __eq__(self, rhs: object) -> bool:
        return isinstance(rhs, Selection) and list(self) == list(rhs)

    def __bool__(self) -> bool:
        return self.view_id != 0 and len(self) > 0

    def is_valid(self) -> bool:
        return self.view_id in app().tabs

    def clear(self) -> None:
        self._buffer.select([])

    def add(self, x: Region | int) -> None:
        self.add_all([x])

    def add_all(self, regions: Iterable[Region | int]) -> None:
        self._buffer.select([*self._buffer.selection, *map(span_of, regions)])

    def subtract(self, region: Region) -> None:
        kept = [it.to_tuple() for it in self if not it.intersects(region)]
        for cut in (it for it in self if it.intersects(region)):
            ends = [(cut.begin(), region.begin()), (region.end(), cut.end())]
            kept += [(begin, end) for begin, end in ends if begin < end]
        self._buffer.select(kept)

    def contains(self, region: Region) -> bool:
        return any(region in it for it in self)
