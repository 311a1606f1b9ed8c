"""Annealing towards as many outside sets as a stuck packing of a given size can have."""

import random
from itertools import combinations

from ksp_core.analysis.worst_case.stuck import Grower, StuckGraph, bits
from ksp_core.generators.designs import Neighbors
from ksp_core.model.settings import Sizes
from ksp_core.search.budget import Budget

#: How late a set that meets one, two or three packed sets tends to be tried. Plain edges do best
#: against short patterns, and loops among triples against long ones.
Taste = tuple[float, float, float]
TASTES: tuple[Taste, ...] = ((4, 1, 30), (1, 2, 2))

#: The chance of going on from a graph that has one set fewer.
_SETBACK = 0.03
#: A move ends after this many sets in a row did not fit.
_MISSES = 10
#: New sets are drawn among this many of the packed sets that have an element to spare.
_MOST_VACANT = 7
_WORK_PER_MOVE = 25


class Annealer:
    """A move takes a few outside sets away, and adds others for as long as LI stays stuck."""

    def __init__(
        self, k: int, packed: int, taste: Taste, sizes: Sizes, budget: Budget, seed: int
    ) -> None:
        self._k, self._taste, self._budget = k, taste, budget
        self._grower, self._rng = Grower(sizes, budget), random.Random(f"{seed} {packed} {taste}")
        self.packed = packed
        self._graph = self._best = StuckGraph.empty(packed)
        self.work = 0

    @property
    def most(self) -> int:
        """The most outside sets so far."""
        return len(self._best.meets)

    @property
    def conflicts(self) -> list[Neighbors]:
        return [tuple(bits(met)) for met in self._best.meets.values()]

    def move(self) -> None:
        rng, before, sets = self._rng, self._budget.spent, list(self._graph.meets)
        dropped = rng.sample(sets, min(len(sets), rng.choice((1, 2, 2, 3))))
        graph = self._filled(self._graph.without(sum(dropped)))
        if rng.random() < _SETBACK ** (len(sets) - len(graph.meets)):
            self._graph = graph
        if len(graph.meets) > self.most:
            self._best = graph
        self._budget.spend(_WORK_PER_MOVE + 3 * self.packed)
        self.work += self._budget.spent - before

    def _filled(self, graph: StuckGraph) -> StuckGraph:
        rng, k, misses = self._rng, self._k, 0
        vacant = [packed for packed, rivals in enumerate(graph.rivals) if len(rivals) < k]
        vacant = sorted(rng.sample(vacant, min(len(vacant), _MOST_VACANT)))
        options = [
            ends
            for size in range(1, min(k, len(self._taste)) + 1)
            for ends in combinations(vacant, size)
        ]
        self._budget.spend(len(options))
        options.sort(key=lambda ends: rng.random() * self._taste[len(ends) - 1])
        for ends in options:
            while misses < _MISSES and all(len(graph.rivals[end]) < k for end in ends):
                if (grown := self._grower.grown(graph, ends)) is None:
                    misses += 1
                    break
                graph, misses = grown, 0
        return graph
