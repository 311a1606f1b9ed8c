"""Plain swaps: one outside set, plus a closure of its neighbors."""

from collections.abc import Generator, Iterator

from ksp_core.model.improvement import Improvement
from ksp_core.search.agenda import Agenda
from ksp_core.search.budget import WorkBudget
from ksp_core.search.closure import ClosureSearch
from ksp_core.search.finder import PAUSE, Pause, without_pauses
from ksp_core.search.graph import NumberedGraph
from ksp_core.search.pathwidth import has_pathwidth


class SwapFinder:
    """Finds a smallest plain swap, or with `pathwidth` a smallest one of that pathwidth at most."""

    def __init__(
        self, graph: NumberedGraph, budget: WorkBudget, pathwidth: int | None = None
    ) -> None:
        self._graph, self._budget, self._pathwidth = graph, budget, pathwidth
        self._changed = graph.watch()
        self._agenda = Agenda(len(graph.names))
        #: Improvements passed over for their pathwidth, each with the stamps its sets had then.
        self._too_wide: dict[tuple[int, ...], list[int]] = {}

    def find(self, swap_size: int) -> Improvement | None:
        """A set that meets nothing is found without work, so `find(1)` needs no budget."""
        return next(without_pauses(self.search(swap_size)), None)

    def search(self, swap_size: int) -> Iterator[Pause | Improvement]:
        """Pauses, and then the swap if there is one."""
        self._catch_up()
        for root, size in self._agenda.due(swap_size):
            if add := (yield from self._search_from(root, size)):
                yield self._graph.swap(add)
                return

    def ruled_out(self, most: int) -> int:
        """The size, `most` at most, up to which no improvement of any kind is left."""
        self._catch_up()
        left = [len(add) for add, then in self._too_wide.items() if self._stamps(add) == then]
        return min([most + 1, self._agenda.next_size() or most + 1, *left]) - 1

    def _catch_up(self) -> None:
        """Put changed sets back on the agenda. A swap with a set of degree d adds over d sets."""
        for c in sorted(self._changed, reverse=True):
            if c in self._graph.packed or self._graph.is_dominated(c):
                self._agenda.drop(c)
            else:
                self._agenda.renew(c, size=len(self._graph.neighbors[c]) + 1)
        self._changed.clear()

    def _search_from(self, root: int, size: int) -> Generator[Pause, None, tuple[int, ...]]:
        """A swap of `size` sets in which `root` is the newest, or () if there is none."""
        graph, stamp = self._graph, self._agenda.stamp
        newest = stamp[root]
        search = ClosureSearch(graph, self._budget, size - 1, lambda c: 0 < stamp[c] < newest)
        for closure in search.search(graph.neighbors[root], graph.members[root]):
            if closure is PAUSE:
                yield PAUSE
            elif self._narrow_enough(add := tuple(sorted((root, *closure.add)))):
                return add
        if not search.cut_short:
            self._agenda.exhaust()
        return ()

    def _narrow_enough(self, add: tuple[int, ...]) -> bool:
        """Minimal improvements suffice here too: a part is never wider than the whole."""
        if self._pathwidth is None:
            return True
        if self._too_wide.get(add) != self._stamps(add):
            conflicts = [(c, a) for c in add for a in self._graph.neighbors[c]]
            if has_pathwidth(conflicts, self._pathwidth, self._budget):
                return True
            self._too_wide[add] = self._stamps(add)
        return False

    def _stamps(self, add: tuple[int, ...]) -> list[int]:
        return [self._agenda.stamp[c] for c in add]
