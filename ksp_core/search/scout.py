"""A scout for `deepen`, which finds improvements too large for a complete search to reach.

It wanders from packing to packing on a copy: mostly by trading one set for one, now and then by
giving two for one. Wherever it has done better than the real packing, the difference between the
two holds an improvement. The real packing never takes a step sideways or down.
"""

import math
import random
from collections.abc import Iterator

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.hall import improvements_among
from ksp_core.model.improvement import Improvement
from ksp_core.model.settings import Settings
from ksp_core.search.budget import Budget
from ksp_core.search.graph import NumberedGraph
from ksp_core.search.naming import explain_at

_CHANCE_OF_A_JUMP = 0.006
_MOVES_BEFORE_A_RETURN = 8
_WORK_PER_MOVE = 4
_LEAST_TURN = 100_000
_WORK_FOR_A_NAME = 20_000


class Scout:
    """Once it has set out, it spends three units of work for each of the complete search.

    It reads the real packing and never changes it. `deepening.py` decides when it sets out, and
    `shortcuts.py` checks and applies the improvements that it brings back.
    """

    def __init__(self, graph: NumberedGraph, budget: Budget, settings: Settings) -> None:
        self._graph, self._budget, self._seed = graph, budget, settings.seed
        self._walk: _Walk | None = None
        self._turn = _LEAST_TURN + 10 * len(graph.names)
        self._due = math.inf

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
        began = self._budget.spent
        self._walk = self._walk or _Walk(self._graph, self._budget, self._seed)
        self._walk.wander(self._turn, goal=len(real.packed) + 1)
        while found := self._improvements(self._walk.packed, real):
            for add in found:
                # Two of them that share no set share no neighbor either.
                if real.packed.isdisjoint(add):
                    yield explain_at(real, add, tail_size=0, work=_WORK_FOR_A_NAME)
        self._due += (self._budget.spent - began) * 4 // 3

    def _improvements(self, packed: set[int], real: ConflictGraph) -> list[tuple[str, ...]]:
        ahead = self._graph.named(packed - self._graph.packed)
        self._budget.spend(50 * len(ahead))
        return sorted(improvements_among(real, ahead), key=len)


class _Walk:
    """The scout's own packing, with the degree of every set in it."""

    def __init__(self, graph: NumberedGraph, budget: Budget, seed: int) -> None:
        self._graph, self._budget, self._random = graph, budget, random.Random(seed)
        self.packed = set(graph.packed)
        self._degree = [len(met) - (c in graph.packed) for c, met in enumerate(graph.neighbors)]
        #: Every loop, and some sets that were loops. A list, so that one can be drawn at random.
        self._loops = [c for c in graph.outside() if self._degree[c] <= 1]
        self._listed = set(self._loops)
        self._moves = 0
        self._barred_until = [0] * len(graph.names)
        self._conflicts: dict[int, list[int]] = {}

    def wander(self, work: int, goal: int) -> None:
        """Move for this much work, or until the packing has `goal` sets."""
        end = self._budget.spent + work
        while self._budget.spent < end and len(self.packed) < goal:
            self._budget.spend(_WORK_PER_MOVE)
            self._moves += 1
            if (c := self._draw()) is not None:
                self._force_in(c)

    def _draw(self) -> int | None:
        draw, loops = self._random.random, self._loops
        if not loops or draw() < _CHANCE_OF_A_JUMP:
            c = int(draw() * len(self._degree))
            return c if c not in self.packed and self._degree[c] <= 2 else None
        index = int(draw() * len(loops))
        c = loops[index]
        if self._degree[c] <= 1 and c not in self.packed:
            return c if self._barred_until[c] < self._moves else None
        loops[index] = loops[-1]
        loops.pop()
        self._listed.remove(c)
        return None

    def _force_in(self, c: int) -> None:
        """Pack c, unpack what it meets, and fill the room that this leaves."""
        degree, uncovered = self._degree, []
        self._pack(c)
        for a in sorted(self.packed.intersection(self._meeting(c))):
            self.packed.remove(a)
            self._barred_until[a] = self._moves + _MOVES_BEFORE_A_RETURN
            uncovered.append(a)
            for other in self._meeting(a):
                degree[other] -= 1
                if degree[other] < 2:
                    uncovered.append(other)
        for other in uncovered:
            if other not in self.packed:
                if not degree[other]:
                    self._pack(other)
                elif other not in self._listed:
                    self._listed.add(other)
                    self._loops.append(other)

    def _pack(self, c: int) -> None:
        self.packed.add(c)
        degree, meeting = self._degree, self._meeting(c)
        self._budget.spend(20 + len(meeting))
        for other in meeting:
            degree[other] += 1

    def _meeting(self, c: int) -> list[int]:
        if c not in self._conflicts:
            self._conflicts[c] = sorted(self._graph.meeting(self._graph.members[c]) - {c})
            self._budget.spend(2 * len(self._conflicts[c]))
        return self._conflicts[c]
