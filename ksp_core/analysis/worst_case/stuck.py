"""Conflict graphs at which LI is stuck, on bit masks, grown one outside set at a time.

Outside sets that are pairwise disjoint are all that a bad case needs: drop every set that is in
neither the packing nor an optimum, and the search is still stuck. Such a set is just the packed
sets that it meets, so one integer holds it, and a union of neighborhoods is one `|`.

Taking a set away never makes an improvement, and one that a new set makes must contain that set.
So only the swaps and the walks through the new set are tried.

This is LI written a third time, after `search/paper.py` and `search/rounds.py`, because annealing
needs a very small check for each set. The tests hold its answers to those of `paper.py`.
"""

from collections.abc import Iterator
from itertools import combinations, count
from typing import NamedTuple

from ksp_core.model.settings import Sizes
from ksp_core.search.budget import WorkBudget

#: An end's edges in the auxiliary multigraph: the far end, then the outside sets of the edge with
#: its tails, the packed sets that these meet, and the packed sets that its tails remove.
_Edge = tuple[int, int, int, int]
#: Outside sets, and the packed sets that they meet.
_Exchange = tuple[int, int]

#: A check that would take more steps than this counts as failed.
_MOST_STEPS = 20_000
_WORK_PER_CHECK = 12


def bits(mask: int) -> list[int]:
    """
    >>> bits(0b1010)
    [1, 3]
    """
    return [place for place in range(mask.bit_length()) if mask >> place & 1]


class StuckGraph(NamedTuple):
    """Never changed, so that going back to an earlier graph costs nothing."""

    #: For each outside set, by its own bit: the packed sets that it meets.
    meets: dict[int, int]
    #: For each packed set: the bits of the outside sets that meet it.
    rivals: tuple[tuple[int, ...], ...]
    edges: tuple[tuple[_Edge, ...], ...]

    @classmethod
    def empty(cls, packed: int) -> "StuckGraph":
        return cls({}, ((),) * packed, ((),) * packed)

    def without(self, dropped: int) -> "StuckGraph":
        return StuckGraph(
            {bit: met for bit, met in self.meets.items() if not bit & dropped},
            tuple([tuple([bit for bit in row if not bit & dropped]) for row in self.rivals]),
            tuple([tuple([one for one in row if not one[1] & dropped]) for row in self.edges]),
        )


class StuckGraphBuilder:
    """Adds sets to stuck graphs, and counts the work on a budget."""

    def __init__(self, sizes: Sizes, budget: WorkBudget) -> None:
        self._sizes, self._budget, self._steps = sizes, budget, 0

    def grown(self, graph: StuckGraph, ends: tuple[int, ...]) -> StuckGraph | None:
        """With one more outside set, which meets these packed sets. None if LI could then move."""
        self._steps = _WORK_PER_CHECK
        grown = self._grown(graph, ends)
        self._budget.spend(self._steps)
        return grown if self._steps <= _MOST_STEPS else None

    def _grown(self, graph: StuckGraph, ends: tuple[int, ...]) -> StuckGraph | None:
        new = next(1 << place for place in count() if 1 << place not in graph.meets)
        met = sum(1 << end for end in ends)
        if any(self._closures(graph, new, met, 0, self._sizes.swap_size - 1)):
            return None
        rivals, edges = list(graph.rivals), list(graph.edges)
        for end in ends:
            rivals[end] += (new,)
        grown = StuckGraph({**graph.meets, new: met}, tuple(rivals), graph.edges)
        for first, second, sets, reached, freed in self._edges_using(grown, new):
            # Two new edges share the new set, so a walk holds only one of them.
            if self._has_pattern(graph, first, second, sets, reached, freed):
                return None
            edges[first] += ((second, sets, reached, freed),)
            if first != second:
                edges[second] += ((first, sets, reached, freed),)
        return grown._replace(edges=tuple(edges))

    def _closures(
        self, graph: StuckGraph, taken: int, to_free: int, barred: int, size: int
    ) -> Iterator[_Exchange]:
        """As in `search.closure`: `taken`, with a further set for each packed set that leaves."""
        stack = [(taken, to_free, to_free)] if to_free.bit_count() <= size else []
        while stack and self._steps <= _MOST_STEPS:
            sets, leaving, pending = stack.pop()
            self._steps += 2
            if not pending:
                yield sets, leaving
                continue
            packed = pending.bit_length() - 1
            for rival in graph.rivals[packed]:
                met = graph.meets[rival]
                if not (rival & sets or met & barred) and (leaving | met).bit_count() <= size:
                    more = pending ^ (1 << packed) | met & ~leaving
                    stack.append((sets | rival, leaving | met, more))

    def _edges_using(self, graph: StuckGraph, new: int) -> Iterator[tuple[int, int, int, int, int]]:
        """The edges that the new set is, or in whose tails it lies: their ends, then as `_Edge`."""
        _, tail_size, pattern_size = self._sizes
        met = graph.meets[new]
        if pattern_size and met.bit_count() <= 2:
            yield (met & -met).bit_length() - 1, met.bit_length() - 1, new, met, 0
        if pattern_size and tail_size:
            # A tail that holds the new set lies within `tail_size` packed sets of it.
            near = met
            for _ in range(min(tail_size - 1, len(graph.rivals))):
                near = self._around(graph, near)
            for owner in graph.meets if met.bit_count() <= tail_size else (new,):
                if graph.meets[owner].bit_count() > 2 and graph.meets[owner] & near:
                    yield from (edge for edge in self._tail_edges(graph, owner) if edge[2] & new)

    def _around(self, graph: StuckGraph, packed: int) -> int:
        around, tail_size = packed, self._sizes.tail_size
        for met in graph.meets.values():
            if met & packed and met.bit_count() <= tail_size:
                around |= met
        self._steps += 1 + len(graph.meets) // 8
        return around

    def _tail_edges(
        self, graph: StuckGraph, owner: int
    ) -> Iterator[tuple[int, int, int, int, int]]:
        met, size = graph.meets[owner], self._sizes.tail_size
        tails = {
            at: sorted(set(self._closures(graph, owner, 1 << at, met ^ 1 << at, size)))
            for at in bits(met)
        }
        for first, second in combinations(tails, 2):
            groups = [(owner, 0)]
            for at in tails:
                if at not in (first, second) and self._steps <= _MOST_STEPS:
                    self._steps += 3 + len(groups) * len(tails[at])
                    groups = [
                        (sets | more, freed | leaving)
                        for sets, freed in groups
                        for more, leaving in tails[at]
                        if not freed & leaving
                    ]
            for sets, freed in groups:
                yield first, second, sets, met | freed, freed

    def _has_pattern(
        self, graph: StuckGraph, first: int, second: int, sets: int, met: int, freed: int
    ) -> bool:
        """Whether a walk through this edge gains. It grows at one end, and then at the other."""
        edges, steps = graph.edges, self._steps
        left = self._sizes.pattern_size - 1
        walks = [(second, first, sets, met, freed, left)] if left else []
        gains = sets.bit_count() > met.bit_count()
        # The list grows while it is read, so the shortest walks come first.
        for end, other_end, sets, met, freed, left in walks:
            steps += 1
            if gains or steps > _MOST_STEPS:
                break
            for far_end, more, reached, leaving in edges[end]:
                if not (more & sets or leaving & freed):
                    entering, meeting = sets | more, met | reached
                    if entering.bit_count() > meeting.bit_count():
                        gains = True
                    elif left > 1:
                        walks.append(
                            (far_end, other_end, entering, meeting, freed | leaving, left - 1)
                        )
            if other_end >= 0:
                walks.append((other_end, -1, sets, met, freed, left))
        self._steps = steps
        return gains or steps > _MOST_STEPS
