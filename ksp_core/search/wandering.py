"""A random walk from packing to packing, which gets out of a local optimum by going sideways.

Most moves pack a *loop*, a set that meets just one packed set, and unpack that one. The size stays
the same, but other elements fall free, and any set that then fits is a gain. Now and then a move
is a *jump*, which may give up two sets for one. A set that has just left may not return at once.
"""

import random

from ksp_core.search.budget import WorkBudget
from ksp_core.search.reductions import Kernel

_CHANCE_OF_A_JUMP = 0.006
_MOVES_BEFORE_A_RETURN = 8
_WORK_PER_MOVE = 4


class Wanderer:
    """A packing of the kernel, and each set's *degree*: the number of packed sets that it meets."""

    def __init__(self, kernel: Kernel, start: set[int], budget: WorkBudget, seed: int) -> None:
        self._kernel, self._budget, self._random = kernel, budget, random.Random(seed)
        self._sets = list(kernel.members)
        self._rivals: dict[int, list[int]] = {}
        self._packed: set[int] = set()
        self._degree = [0] * (max(self._sets) + 1)
        for c in start:
            self._pack(c)
        #: Every loop, and some sets that were loops. A list, so that one can be drawn at random.
        self._loops = [c for c in self._sets if self._degree[c] == 1]
        self._listed = set(self._loops)
        self._moves = 0
        self._barred_until = [0] * len(self._degree)

    def wander(self, work: int) -> set[int]:
        """Move for this much work. Returns the largest packing on the way."""
        budget, packed = self._budget, self._packed
        end, best = budget.spent + work, set[int]()
        while budget.spent < end:
            budget.spend(_WORK_PER_MOVE)
            self._moves += 1
            if (c := self._draw()) is not None:
                # Only a jump can lose a set, so only then is there a record to save.
                if self._degree[c] > 1 and len(packed) > len(best):
                    best = packed.copy()
                self._force_in(c)
        return max(packed.copy(), best, key=len)

    def _draw(self) -> int | None:
        draw, loops = self._random.random, self._loops
        if not loops or draw() < _CHANCE_OF_A_JUMP:
            c = self._sets[int(draw() * len(self._sets))]
            return c if c not in self._packed and self._degree[c] <= 2 else None
        index = int(draw() * len(loops))
        c = loops[index]
        if self._degree[c] == 1:
            return c if self._barred_until[c] < self._moves else None
        loops[index] = loops[-1]
        loops.pop()
        self._listed.remove(c)
        return None

    def _force_in(self, c: int) -> None:
        """Pack c, unpack what it meets, and fill the room that this leaves."""
        degree, uncovered = self._degree, []
        self._pack(c)
        for a in sorted(self._packed.intersection(self._rivals[c])):
            self._packed.remove(a)
            self._barred_until[a] = self._moves + _MOVES_BEFORE_A_RETURN
            uncovered.append(a)
            for other in self._rivals[a]:
                degree[other] -= 1
                if degree[other] < 2:
                    uncovered.append(other)
        for other in uncovered:
            if other not in self._packed:
                if not degree[other]:
                    self._pack(other)
                elif other not in self._listed:
                    self._listed.add(other)
                    self._loops.append(other)

    def _pack(self, c: int) -> None:
        if c not in self._rivals:
            self._rivals[c] = sorted(self._kernel.rivals(c))
            self._budget.spend(2 * len(self._rivals[c]))
        self._packed.add(c)
        degree, rivals = self._degree, self._rivals[c]
        self._budget.spend(20 + len(rivals))
        for other in rivals:
            degree[other] += 1
