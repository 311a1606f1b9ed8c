"""Canonical improvements, searched directly: first a shape of links, then tails that fit it.

Pick any edge of a shape, and call it the *root*. Walk away from one of its ends, and then from the
other. A walk either *closes*, by running into a vertex already visited, or stops at a *loose end*.
If both close, the shape is a binocular. If one does, it is a lollipop or a cycle. If neither does,
it is a path.

The *gain* of a shape is the sets that it adds less those that it removes. The root alone adds one
set and removes two, so its gain is −1. An edge to a new vertex changes nothing: one in, one out.
Two things add 1, and an improvement needs two of them:

- a walk closes, since its last edge removes no further set;
- a vertex is *free*: a tail change of the shape removes it anyway. Tails are chosen later, so here
  a vertex counts as free if it is in the reach of one of the shape's links.

A tail and its owner take two elements of a free vertex. If it has only three, one edge can still
end there, so it must be a loose end. Most of the pruning below rests on that.

`auxiliary.py` explains *link* and *reach*, and `worklist.py` explains *stamp* and *newest*.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ksp_core.model.settings import Settings, Sizes
from ksp_core.search.auxiliary import AuxiliaryGraph, Link
from ksp_core.search.budget import WorkBudget
from ksp_core.search.finder import PAUSE, Finder, NoneFound, StepSearch
from ksp_core.search.graph import NumberedEdge, NumberedGraph, NumberedTail

_WORK_PER_LINK = 10
_WORK_PER_NODE = 18

#: A place that needs a tail change: an edge's set, and the neighbor to be freed.
_Slot = tuple[int, int]
_Slots = Mapping[_Slot, Sequence[NumberedTail]]


class DirectFinder(Finder):
    """Finds a canonical improvement with the fewest edges, once no plain swap is left."""

    def __init__(self, graph: NumberedGraph, budget: WorkBudget, settings: Settings) -> None:
        super().__init__(graph, budget, settings)
        self._auxiliary = AuxiliaryGraph(graph, budget)

    def search(self, sizes: Sizes) -> StepSearch:
        if not sizes.pattern_size:
            return None
        auxiliary = self._auxiliary
        yield from auxiliary.catching_up(sizes.tail_size)
        for root, size in auxiliary.worklist.due(sizes.pattern_size):
            if self.budget.wants_pause:
                yield PAUSE
            search = ShapeSearch(auxiliary, self.budget, root, size)
            for links in search.shapes():
                if edges := self._with_tails(links):
                    yield self.graph.canonical(edges)
                    return None
                if self.budget.wants_pause:
                    yield PAUSE
            if not search.cut_short:
                auxiliary.worklist.exhaust()
        return NoneFound("local-optimum", sizes.pattern_size)

    def patterns_ruled_out(self) -> tuple[int, int]:
        size = self._auxiliary.worklist.next_size()
        if size is None or size <= 2 or not self._auxiliary.is_current:
            return 0, 0
        return self._auxiliary.tail_size, size - 1

    def _with_tails(self, links: Sequence[Link]) -> list[NumberedEdge]:
        """The links as edges, with tails that make them an improvement, if any tails do."""
        vertices = frozenset(end for link in links for end in link.ends)
        used = frozenset[int]().union(*(self.graph.members[link.set] for link in links))
        slots: _Slots = {(link.set, t[0].at): t for link in links for t in link.choices}
        stack: list[tuple[dict[_Slot, NumberedTail], _Slots, frozenset[int], frozenset[int]]]
        stack = [({}, slots, used, frozenset())]
        while stack:
            chosen, slots, used, removed = stack.pop()
            self.budget.spend(_WORK_PER_LINK * len(links) + sum(map(len, slots.values())))
            slots = {
                slot: _fitting(tails, used, removed)
                for slot, tails in slots.items()
                if slot not in chosen
            }
            improves = len(links) > len(vertices - removed)
            if improves and not slots:
                return [_edge(link, chosen) for link in links]
            for slot, tail in reversed(_next_tails(slots, None if improves else vertices)):
                self.budget.spend(_WORK_PER_LINK)
                taken, freed = used | tail.elements, removed.union(tail.remove)
                stack.append(({**chosen, slot: tail}, slots, taken, freed))
        return []


def _fitting(
    tails: Sequence[NumberedTail], used: frozenset[int], removed: frozenset[int]
) -> list[NumberedTail]:
    return [t for t in tails if used.isdisjoint(t.elements) and removed.isdisjoint(t.remove)]


def _next_tails(slots: _Slots, wanted: frozenset[int] | None) -> list[tuple[_Slot, NumberedTail]]:
    """The options for the scarcest need: a tail that removes a `wanted` vertex, else any tail."""
    if not all(slots.values()):
        return []
    if wanted is None:
        slot = min(slots, key=lambda slot: len(slots[slot]))
        return [(slot, tail) for tail in slots[slot]]
    return [(slot, t) for slot in slots for t in slots[slot] if not wanted.isdisjoint(t.remove)]


def _edge(link: Link, chosen: Mapping[_Slot, NumberedTail]) -> NumberedEdge:
    return NumberedEdge(
        link.set, link.ends, tuple(chosen[link.set, tails[0].at] for tails in link.choices)
    )


class _Partial(NamedTuple):
    """A shape in the making, whose walk in progress stands at `tip`."""

    links: tuple[Link, ...]
    vertices: frozenset[int]
    elements: frozenset[int]
    reach: frozenset[int]
    tip: int
    #: Where the other walk stands, or None if it has closed.
    other: int | None
    #: Whether the other walk is still to come.
    is_first: bool


class ShapeSearch:
    """Shapes of exactly `size` edges whose newest set is `root`, when no smaller one improves."""

    def __init__(self, auxiliary: AuxiliaryGraph, budget: WorkBudget, root: int, size: int) -> None:
        self._auxiliary, self._budget, self._root, self._size = auxiliary, budget, root, size
        self._newest = auxiliary.worklist.stamp[root]
        #: Whether a walk ever ran into the size. If not, a larger size finds nothing.
        self.cut_short = False

    def shapes(self) -> Iterator[tuple[Link, ...]]:
        """Those that would gain a set, if their tails removed all that is in their reach."""
        stack = [_begin(link) for link in reversed(self._auxiliary.links[self._root])]
        while stack:
            partial = stack.pop()
            self._budget.spend(_WORK_PER_NODE + len(self._auxiliary.exits[partial.tip]) // 2)
            links, vertices, elements, reach, tip, other, is_first = partial
            if is_first and other is not None and self._may_stop(partial):
                stack.append(_Partial(links, vertices, elements, reach, other, tip, False))
            if len(links) + 1 < self._size:
                self._extend(partial, stack)
            else:
                self.cut_short = True
                yield from self._completions(partial)

    def _may_stop(self, partial: _Partial) -> bool:
        """A loose end must be free, or its edge's tails must free a vertex: else drop that edge."""
        if partial.links[-1].reach and self._auxiliary.large_vertices:
            return True
        return partial.tip in partial.reach or self._may_be_reached(partial.tip, partial.elements)

    def _may_be_reached(self, vertex: int, used: frozenset[int]) -> bool:
        """Whether a link that still fits has this vertex in its reach."""
        for stamp, _, elements, _, _ in self._auxiliary.reaching[vertex].values():
            if stamp >= self._newest:
                break
            if used.isdisjoint(elements):
                return True
        return False

    def _is_hopeless(self, other: int | None, reach: frozenset[int]) -> bool:
        """Whether no vertex could be free, other than the one at which the first walk ends."""
        auxiliary = self._auxiliary
        return not (
            auxiliary.large_vertices or other is None or other in reach or auxiliary.reaching[other]
        )

    def _extend(self, partial: _Partial, stack: list[_Partial]) -> None:
        links, vertices, used, reach, tip, other, is_first = partial
        reaching = self._auxiliary.reaching
        # With one edge to spare and an other end that cannot be free, a first walk has to end now.
        must_end = is_first and len(links) + 2 == self._size and self._is_hopeless(other, reach)
        self.cut_short |= must_end
        for stamp, far, elements, more, link in self._auxiliary.exits[tip].values():
            if stamp >= self._newest:
                break
            if must_end and far not in vertices and far not in reach and not reaching[far]:
                continue
            if used.isdisjoint(elements):
                longer, taken, wider = (*links, link), used.union(elements), reach.union(more)
                if far not in vertices:
                    visited = vertices | {far}
                    stack.append(_Partial(longer, visited, taken, wider, far, other, is_first))
                elif is_first and other is not None:
                    stack.append(_Partial(longer, vertices, taken, wider, other, None, False))

    def _completions(self, partial: _Partial) -> list[tuple[Link, ...]]:
        """With a last edge, which can gain by where it lands, and by what its tails remove."""
        links, vertices, used, reach, tip, other, _ = partial
        freeable = vertices & self._auxiliary.large_vertices
        if other is not None and (other in reach or self._may_be_reached(other, used)):
            freeable |= {other}
        if other is not None and not freeable:
            return []
        gain = -1 + (other is None) + len(freeable & reach)
        hoped_for, landings = freeable - reach, vertices | reach
        found, newest = [], self._newest
        for stamp, far, elements, more, link in self._auxiliary.exits[tip].values():
            if stamp >= newest:
                break
            total = gain + (far in landings)
            if more and hoped_for:
                total += len(hoped_for.intersection(more))
            if total > 0 and used.isdisjoint(elements):
                found.append((*links, link))
        return found


def _begin(root: Link) -> _Partial:
    """A loop is a first walk that has closed already."""
    tip, other = root.ends
    shape = (root,), frozenset(root.ends), frozenset(root.elements), frozenset(root.reach)
    if tip == other:
        return _Partial(*shape, tip, None, is_first=False)
    return _Partial(*shape, tip, other, is_first=True)
