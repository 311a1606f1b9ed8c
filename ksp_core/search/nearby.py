"""The numbered conflict graph for questions about a few sets. It reads only what is near them."""

from collections.abc import Callable, Sequence
from itertools import count
from typing import TypeVar, cast

from ksp_core.search.graph import NumberedGraph

T = TypeVar("T")


class NearbyGraph(NumberedGraph):
    """Its lists are filled in entry by entry, as they are asked for. They cannot be run through."""

    def _index(self) -> tuple[list[frozenset[int]], list[list[int]]]:
        instance, names = self.instance, self.names
        number = dict(zip(instance.elements, count()))
        members = _as_asked(lambda c: frozenset(map(number.__getitem__, instance.sets[names[c]])))
        holders = _as_asked(lambda e: self.numbered(instance.holders[instance.elements[e]]))
        return members, holders

    def _all_neighbors(self) -> list[Sequence[int]]:
        return _as_asked(self._neighbors_of)


class _Entries(dict[int, T]):
    def __init__(self, make: Callable[[int], T]) -> None:
        self._make = make

    def __missing__(self, index: int) -> T:
        return self.setdefault(index, self._make(index))


def _as_asked(make: Callable[[int], T]) -> list[T]:
    return cast("list[T]", _Entries(make))
