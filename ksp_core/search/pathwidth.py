"""Cygan's search: only swaps whose conflict graph has a small pathwidth.

The pathwidth is computed exactly, as the vertex separation number. Take the vertices one by one.
The *frontier* is those not yet taken that have a taken neighbor, and the pathwidth is the least,
over all orders, of the largest frontier.
"""

from collections.abc import Hashable, Iterable
from typing import TypeVar

from ksp_core.model.settings import Settings
from ksp_core.search.budget import WorkBudget
from ksp_core.search.graph import NumberedGraph
from ksp_core.search.swaps import SwapFinder

Vertex = TypeVar("Vertex", bound=Hashable)


class NarrowSwapFinder(SwapFinder):
    """Finds a smallest plain swap among those within the settings' pathwidth."""

    def __init__(self, graph: NumberedGraph, budget: WorkBudget, settings: Settings) -> None:
        super().__init__(graph, budget, settings)
        #: Improvements passed over for their pathwidth, each with the stamps its sets had then.
        self._too_wide: dict[tuple[int, ...], list[int]] = {}

    def swaps_ruled_out(self, most: int) -> int:
        searched = super().swaps_ruled_out(most)
        left = [add for add, then in self._too_wide.items() if self._stamps(add) == then]
        return min([searched, *(len(add) - 1 for add in left)])

    def _accepts(self, add: tuple[int, ...]) -> bool:
        """Minimal improvements suffice here too: a part is never wider than the whole."""
        if self._too_wide.get(add) != self._stamps(add):
            conflicts = [(c, a) for c in add for a in self.graph.neighbors[c]]
            if has_pathwidth(conflicts, self.settings.pathwidth, self.budget):
                return True
            self._too_wide[add] = self._stamps(add)
        return False

    def _stamps(self, add: tuple[int, ...]) -> list[int]:
        return [self._worklist.stamp[c] for c in add]


def has_pathwidth(edges: Iterable[tuple[Vertex, Vertex]], width: int, budget: WorkBudget) -> bool:
    """Whether the graph with these edges has pathwidth `width` or less.

    >>> ring = [(0, 1), (1, 2), (2, 3), (3, 0)]
    >>> has_pathwidth(ring, 1, WorkBudget(1000)), has_pathwidth(ring, 2, WorkBudget(1000))
    (False, True)
    """
    adjacent = _as_masks(edges)
    everything = (1 << len(adjacent)) - 1
    stack, seen = [(0, 0)], {0}
    while stack:
        taken, frontier = stack.pop()
        if taken == everything:
            return True
        budget.spend(2 * len(adjacent))
        moves = []
        for vertex, around in enumerate(adjacent):
            if not taken >> vertex & 1:
                more = taken | 1 << vertex
                ahead = (frontier | around) & ~more
                if ahead.bit_count() <= frontier.bit_count():
                    # Frontier size is submodular, so a vertex that does not raise it never hurts.
                    moves = [(more, ahead)]
                    break
                if ahead.bit_count() <= width:
                    moves.append((more, ahead))
        stack += [move for move in moves if move[0] not in seen]
        seen.update(more for more, _ in moves)
    return False


def _as_masks(edges: Iterable[tuple[Vertex, Vertex]]) -> list[int]:
    """For each vertex, numbered from 0, its neighbors as the bits of an integer."""
    number: dict[Vertex, int] = {}
    pairs = [[number.setdefault(end, len(number)) for end in edge] for edge in edges]
    adjacent = [0] * len(number)
    for first, second in pairs:
        adjacent[first] |= 1 << second
        adjacent[second] |= 1 << first
    return adjacent
