"""A scout for `deepen`, which finds improvements too large for a complete search to reach.

The scout makes packings of its own. It packs greedily (`greedy.py`), shrinks the instance
(`reductions.py`), and then wanders through what is left (`wandering.py`). Wherever one of its
packings does better than the real one, the sets in which the two differ hold an improvement. So
the real packing never takes a step sideways or down.
"""

import math
from collections.abc import Callable, Iterator
from itertools import chain

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.hall import improvements_among
from ksp_core.model.improvement import Improvement
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings
from ksp_core.search.budget import WorkBudget
from ksp_core.search.graph import NumberedGraph
from ksp_core.search.greedy import pack_quietest_first
from ksp_core.search.recognition import explain_at
from ksp_core.search.reductions import Kernel
from ksp_core.search.wandering import Wanderer

#: Gives a size that no packing of the instance exceeds, or None. It may be slow.
FindBound = Callable[[Instance], int | None]

_LEAST_TURN = 100_000
_WORK_PER_COMPARED_SET = 30
_WORK_PER_ADDED_SET = 300
_WORK_FOR_A_NAME = 20_000


class Scout:
    """It works in turns. The longer they gain nothing, the more it leaves to the complete search.

    It reads the real packing and never changes it. `deepening.py` decides when it sets out, and
    `shortcuts.py` checks and applies the improvements that it brings back.
    """

    def __init__(
        self,
        graph: NumberedGraph,
        budget: WorkBudget,
        settings: Settings,
        find_bound: FindBound | None = None,
    ) -> None:
        self._graph, self._budget, self._find_bound = graph, budget, find_bound
        self._seed, self._swap_size = settings.seed, settings.sizes(graph.instance).swap_size
        self._turn = _LEAST_TURN + 10 * len(graph.names)
        self._due = math.inf
        self._kernel: Kernel | None = None
        self._wanderer: Wanderer | None = None
        self._turns = self._turn_of_last_gain = 0
        #: No packing has more sets.
        self.bound = len(graph.names)
        #: Whether `find_bound` has answered.
        self.has_found_bound = False

    def set_out(self, after: int = _LEAST_TURN) -> None:
        """Take the first turn when this much more work has been spent."""
        self._due = self._budget.spent + after

    @property
    def is_due(self) -> bool:
        return self._budget.spent >= self._due

    def take_turn(self, real: ConflictGraph) -> Iterator[Improvement]:
        """Minimal improvements of the real packing. Apply each before asking for the next."""
        if not self.is_due:
            return
        self._turns += 1
        for packed in self._packings():
            for step in self._improvements(packed, real):
                self._turn_of_last_gain = self._turns
                yield step
        # A bound can only end the run, so it waits until half of the turns have gained nothing.
        if self._turns >= 2 * self._turn_of_last_gain:
            self.ask_for_bound()
        if fruitless := self._turns - self._turn_of_last_gain:
            self._due = self._budget.spent + min(self._turn * fruitless // 20, self._turn // 3)

    def ask_for_bound(self) -> None:
        """Once in a run. The kernel's bound comes sooner than the instance's, and may be lower."""
        find_bound, self._find_bound = self._find_bound, None
        if find_bound is None or len(self._graph.packed) >= self.bound:
            return
        settled, rest = 0, self._graph.instance
        if kernel := self._kernel:
            sets = {str(c): tuple(sorted(members)) for c, members in kernel.members.items()}
            settled, rest = kernel.settled, Instance(sets)
        with self._budget.watching():
            bound = find_bound(rest)
        if bound is not None:
            self.bound, self.has_found_bound = min(self.bound, settled + bound), True

    def _packings(self) -> Iterator[set[int]]:
        """Those of one turn, the quickest to make first."""
        graph, budget = self._graph, self._budget
        if self._kernel is None:
            yield pack_quietest_first(dict(enumerate(graph.members)), budget)
            self._kernel = kernel = Kernel(graph, budget)
            self.bound = kernel.settled + len(kernel.members)
            start = pack_quietest_first(kernel.members, budget)
            yield kernel.lift(start)
            if kernel.members:
                self._wanderer = Wanderer(kernel, start, budget, self._seed)
        if self._wanderer:
            yield self._kernel.lift(self._wanderer.wander(self._turn))

    def _improvements(self, packed: set[int], real: ConflictGraph) -> Iterator[Improvement]:
        ahead = self._graph.named(packed - self._graph.packed)
        while ahead:
            self._budget.spend(_WORK_PER_COMPARED_SET * len(ahead))
            found = sorted(improvements_among(real, ahead), key=len)
            for add in found:
                # Two of them that share no set share no neighbor either.
                if real.packed.isdisjoint(add):
                    self._budget.spend(_WORK_PER_ADDED_SET * len(add))
                    yield self._named(add, real)
            # What is left to gain lies among those that overlapped.
            ahead = real.instance.in_order(set(chain(*found)) - real.packed)

    def _named(self, add: tuple[str, ...], real: ConflictGraph) -> Improvement:
        """As the complete search would: a plain swap if it is small enough, else by its shape."""
        graph = self._graph
        if len(add) <= self._swap_size:
            return graph.swap(graph.numbered(add))
        return explain_at(real, add, tail_size=0, work=_WORK_FOR_A_NAME)
