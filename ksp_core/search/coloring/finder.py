"""Algorithms RLI and DLI, and Sviridenko and Ward's: CITC on one coloring after another."""

import random
from collections.abc import Iterator, Sequence

from ksp_core.model.settings import Sizes
from ksp_core.search.coloring.citc import citc
from ksp_core.search.coloring.family import perfect_family
from ksp_core.search.coloring.odds import color_count, most_elements, sizes_covered
from ksp_core.search.finder import Finder, NoneFound, StepSearch
from ksp_core.search.graph import NumberedGraph

#: Seeding a generator or setting up a search costs this much even on a tiny instance.
_WORK_OF_A_COLORING = 200


def random_coloring(graph: NumberedGraph, colors: int, seed: int, trial: int) -> list[int]:
    """A uniformly random color for each element. It is fresh in each round: the packing grows."""
    rng = random.Random(f"{seed} {colors} {len(graph.packed)} {trial}")
    return rng.choices(range(colors), k=len(graph.holders))


class ColorCodingFinder(Finder):
    """DLI and sw, which has no tails, walk a perfect hash family. RLI draws colorings at random.

    It never pauses for a shortcut: what the colorings show, and at what cost, is the point of
    choosing them.
    """

    def search(self, sizes: Sizes) -> StepSearch:
        if not sizes.pattern_size:
            return None
        instance, settings = self.graph.instance, self.settings
        colors = color_count(instance, settings)
        at_random = settings.record.colors_at_random
        for coloring in self._trials(colors) if at_random else self._family(colors, sizes):
            self.budget.spend(_WORK_OF_A_COLORING)
            if found := citc(self.graph, self.budget, coloring, sizes).found:
                yield found.step
                return None
        if at_random:
            return NoneFound("trials", 0)
        if colors < len(instance.elements):
            return NoneFound("colors", sizes_covered(instance, sizes, colors).pattern_size)
        return NoneFound("local-optimum", sizes.pattern_size)

    def _trials(self, colors: int) -> Iterator[Sequence[int]]:
        for trial in range(1, self.settings.trials + 1):
            yield random_coloring(self.graph, colors, self.settings.seed, trial)

    def _family(self, colors: int, sizes: Sizes) -> Iterator[Sequence[int]]:
        """Only the elements of outside sets can be in an improvement, so only they are hashed."""
        graph = self.graph
        hashed = sorted(set().union(*(graph.members[c] for c in graph.outside())))
        size = min(colors, most_elements(graph.instance, sizes))
        for member in perfect_family(len(hashed), colors, size):
            self.budget.spend(3 * len(hashed))
            coloring = [0] * len(graph.holders)
            for element, color in zip(hashed, member, strict=True):
                coloring[element] = color
            yield coloring
