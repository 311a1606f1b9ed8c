"""The six shapes in the auxiliary multigraph, grown by two walks.

Each shape is any one of its edges, the *root*, plus a walk from either end of that edge. A walk
*closes* when it runs into a vertex already visited, or else it just stops. Two closed walks make
a binocular, one makes a lollipop or a cycle, and none makes a path.

A tree has one edge fewer than it has vertices, so a shape needs two *points* to be an
improvement. A closed walk scores one, and so does each vertex that a tail removes anyway.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ksp_core.search.auxiliary import AuxiliaryGraph, Link
from ksp_core.search.budget import Budget

_WORK_PER_NODE = 16


class _Partial(NamedTuple):
    """A shape in the making. The walk in progress stands at `tip`."""

    links: tuple[Link, ...]
    vertices: frozenset[int]
    elements: frozenset[int]
    reach: frozenset[int]
    tip: int
    #: Where the second walk will start, or None once it has.
    waiting: int | None
    closed: bool


class ShapeSearch:
    """Shapes of exactly `size` edges whose newest set is `root`, when no smaller one improves."""

    def __init__(self, auxiliary: AuxiliaryGraph, budget: Budget, root: int, size: int) -> None:
        self._auxiliary, self._budget, self._root, self._size = auxiliary, budget, root, size
        self._newest = auxiliary.agenda.stamp[root]
        #: Whether a walk ever ran into the size. If not, a larger size finds nothing.
        self.cut_short = False

    def shapes(self) -> Iterator[tuple[Link, ...]]:
        """Those that score two points if each tail could remove all that is in its reach."""
        stack = [_begin(link) for link in reversed(self._auxiliary.links[self._root])]
        while stack:
            partial = stack.pop()
            self._budget.spend(_WORK_PER_NODE + len(self._auxiliary.exits[partial.tip]))
            if partial.waiting is not None and self._may_stop(partial):
                stack.append(_Partial(*partial[:4], partial.waiting, None, closed=False))
            if len(partial.links) + 1 < self._size:
                self._extend(partial, stack)
            else:
                self.cut_short = True
                yield from self._completions(partial)

    def _may_stop(self, partial: _Partial) -> bool:
        """Whether the first walk can end here. A loose end that does nothing could be cut off."""
        if partial.tip in partial.reach:
            return True
        if partial.links[-1].reach and self._auxiliary.k >= 4:
            # Its tails may score at inner vertices, which takes four elements of such a vertex.
            return True
        for carrier in self._auxiliary.carriers[partial.tip]:
            if carrier.stamp < self._newest and partial.elements.isdisjoint(carrier.elements):
                return True
        return False

    def _extend(self, partial: _Partial, stack: list[_Partial]) -> None:
        links, vertices, used, reach, tip, waiting, closed = partial
        for stamp, far, elements, more, link in self._auxiliary.exits[tip]:
            if stamp >= self._newest:
                break
            if used.isdisjoint(elements):
                longer, taken, wider = (*links, link), used | elements, reach | more
                if far not in vertices:
                    visited = vertices | {far}
                    stack.append(_Partial(longer, visited, taken, wider, far, waiting, closed))
                elif waiting is not None:
                    stack.append(_Partial(longer, vertices, taken, wider, waiting, None, True))

    def _completions(self, partial: _Partial) -> list[tuple[Link, ...]]:
        """With a last edge, which must score by itself or the shape would improve without it."""
        links, vertices, used, reach, tip, _, closed = partial
        found, newest = [], self._newest
        for stamp, far, elements, more, link in self._auxiliary.exits[tip]:
            if stamp >= newest:
                break
            lands = far in vertices or far in reach
            if (lands or more) and used.isdisjoint(elements):
                if closed + lands + len(vertices & (reach | more)) >= 2:
                    found.append((*links, link))
        return found


def _begin(root: Link) -> _Partial:
    """A loop is a first walk that has closed already."""
    first, second = root.ends
    waiting = None if first == second else second
    vertices = frozenset(root.ends)
    return _Partial((root,), vertices, root.elements, root.reach, first, waiting, waiting is None)
