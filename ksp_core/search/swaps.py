"""Plain swaps: one outside set, plus a closure of its neighbors."""

from collections.abc import Generator

from ksp_core.model.settings import Settings, Sizes
from ksp_core.search.budget import WorkBudget
from ksp_core.search.closure import ClosureSearch
from ksp_core.search.finder import PAUSE, Finder, Pause, StepSearch
from ksp_core.search.graph import NumberedGraph
from ksp_core.search.worklist import Worklist


class SwapFinder(Finder):
    """Finds a smallest plain swap. A set that meets nothing is found without any work."""

    def __init__(self, graph: NumberedGraph, budget: WorkBudget, settings: Settings) -> None:
        super().__init__(graph, budget, settings)
        self._changed = graph.watch()
        self._worklist = Worklist(len(graph.names))

    def search(self, sizes: Sizes) -> StepSearch:
        self._catch_up()
        for root, size in self._worklist.due(sizes.swap_size):
            if add := (yield from self._search_from(root, size)):
                yield self.graph.swap(add)
                break
        return None

    def swaps_ruled_out(self, most: int) -> int:
        self._catch_up()
        return min(most + 1, self._worklist.next_size() or most + 1) - 1

    def _accepts(self, add: tuple[int, ...]) -> bool:
        """A subclass may pass over some swaps."""
        return True

    def _catch_up(self) -> None:
        """Put changed sets back on the worklist. A swap with a set of degree d adds over d sets."""
        for c in sorted(self._changed, reverse=True):
            if c in self.graph.packed or self.graph.is_dominated(c):
                self._worklist.drop(c)
            else:
                self._worklist.renew(c, size=len(self.graph.neighbors[c]) + 1)
        self._changed.clear()

    def _search_from(self, root: int, size: int) -> Generator[Pause, None, tuple[int, ...]]:
        """A swap of `size` sets in which `root` is the newest, or () if there is none."""
        graph, stamp = self.graph, self._worklist.stamp
        newest = stamp[root]
        search = ClosureSearch(graph, self.budget, size - 1, lambda c: 0 < stamp[c] < newest)
        for closure in search.search(graph.neighbors[root], graph.members[root]):
            if closure is PAUSE:
                yield PAUSE
            elif self._accepts(add := tuple(sorted((root, *closure.add)))):
                return add
        if not search.cut_short:
            self._worklist.exhaust()
        return ()
