"""Shrink an instance by decisions that cannot be wrong. What is left is called the *kernel*.

Call two sets *rivals* if they share an element. Three rules each look at one set c:

1. *Take.* If c has no rival, every largest packing holds it.
2. *Drop.* If a rival d of c meets all other rivals of c, then c fits wherever d does. Some
   largest packing does without d.
3. *Fold.* If c has just two rivals, and they do not meet, some largest packing holds either c or
   both of them. Count one set now, and merge the two rivals: packing the merged set then stands
   for the two, and leaving it out stands for c.

Each decision leaves other sets with fewer rivals, so the rules go on until they find nothing.
They are the usual ones for independent sets, and are not in Fürer and Yu's paper.
"""

from collections.abc import Iterable

from ksp_core.search.budget import WorkBudget
from ksp_core.search.graph import NumberedGraph

#: Comparing rivals in pairs is slow, and seldom pays for a set that has more than this many.
_FEW = 4
_WORK_PER_SET = 20


class Kernel:
    """The sets still undecided. A largest packing of them lifts to one of the whole instance.

    >>> from ksp_core.model.instance import Instance
    >>> ring = NumberedGraph(Instance({str(n): (n, (n + 1) % 5) for n in range(5)}), [])
    >>> kernel = Kernel(ring, WorkBudget(10_000))
    >>> kernel.members, kernel.settled, len(kernel.lift([]))
    ({}, 2, 2)
    """

    def __init__(self, graph: NumberedGraph, budget: WorkBudget) -> None:
        self._budget = budget
        #: The undecided sets of each element.
        self.holders = [set(holders) for holders in graph.holders]
        lone = {element for element, holders in enumerate(graph.holders) if len(holders) == 1}
        #: The elements of each undecided set, without those that no other set wants.
        self.members = {c: set(members - lone) for c, members in enumerate(graph.members)}
        self._taken: list[int] = []
        #: A folded set, the rival whose number the merged set has, and the other rival.
        self._folds: list[tuple[int, int, int]] = []
        self._waiting = set(self.members)
        while self._waiting:
            self._sweep()

    @property
    def settled(self) -> int:
        """The number of sets that `lift` adds to any packing of the kernel."""
        return len(self._taken) + len(self._folds)

    def lift(self, packing: Iterable[int]) -> set[int]:
        """The packing of the whole instance for which a packing of the kernel stands."""
        packed = {*packing, *self._taken}
        for c, kept, other in reversed(self._folds):
            packed.add(other if kept in packed else c)
        return packed

    def rivals(self, c: int) -> set[int]:
        rivals = set[int]().union(*map(self.holders.__getitem__, self.members[c]))
        rivals.discard(c)
        return rivals

    def _sweep(self) -> None:
        """Small sets first, since they decide the most."""
        members, waiting = self.members, self._waiting
        for c in sorted(sorted(waiting), key=lambda c: len(members[c])):
            if c in waiting:
                waiting.remove(c)
                self._try_rules(c)

    def _try_rules(self, c: int) -> None:
        members = self.members
        groups = sorted(map(self.holders.__getitem__, members[c]), key=len)
        if not groups:
            self._taken.append(c)
            self._remove(c)
            return
        self._budget.spend(_WORK_PER_SET + len(groups) + len(groups[0]) // 4)
        # The quick case of rule 2: d holds every element of c.
        needless = set.intersection(*groups) - {c}
        if not needless and len(groups[-1]) <= _FEW and len(rivals := self.rivals(c)) <= _FEW:
            self._budget.spend(_WORK_PER_SET + 3 * len(rivals))
            sets = [members[d] for d in rivals]
            needless = {d for d in rivals if not any(map(members[d].isdisjoint, sets))}
            if not needless and len(rivals) == 2:
                self._fold(c, *sorted(rivals, key=lambda d: (-len(members[d]), d)))
        for d in needless:
            self._remove(d)

    def _fold(self, c: int, kept: int, other: int) -> None:
        self._folds.append((c, kept, other))
        self._remove(c)
        self.members[kept] |= self.members[other]
        for element in self.members[other]:
            self.holders[element].add(kept)
        self._remove(other)
        self._waiting.add(kept)

    def _remove(self, c: int) -> None:
        """The sets that now may have few rivals wait for another look."""
        elements = self.members.pop(c)
        self._waiting.discard(c)
        self._budget.spend(_WORK_PER_SET + 3 * len(elements))
        for element in elements:
            holders = self.holders[element]
            holders.remove(c)
            if len(holders) <= _FEW:
                self._waiting |= holders
            if len(holders) == 1:
                self.members[holders.pop()].remove(element)
