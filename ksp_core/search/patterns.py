"""Canonical improvements, searched directly: first a shape of links, then tails that fit it.

`auxiliary.py` says what a link is, and `walks.py` finds the shapes.
"""

from collections.abc import Mapping, Sequence

from ksp_core.model.settings import Settings, Sizes
from ksp_core.search.auxiliary import AuxiliaryGraph, Link
from ksp_core.search.budget import WorkBudget
from ksp_core.search.finder import PAUSE, Finder, NoneFound, StepSearch
from ksp_core.search.graph import NumberedEdge, NumberedGraph, NumberedTail
from ksp_core.search.walks import ShapeSearch

_WORK_PER_LINK = 10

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
