"""Seeded exercises: three kinds at three levels.

Classes keep links to these, so the same kind, level and seed must always give the same sets.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ksp_core.analysis.practice.dice import Dice, disguised
from ksp_core.analysis.practice.planting import K, Neighbors, Plot
from ksp_core.analysis.practice.tasks import FindImprovement, FindLayer, FindTailChange, Task
from ksp_core.model.errors import InputError
from ksp_core.model.settings import Sizes

KINDS = {"improvement": "An improvement", "tail": "A tail change", "layer": "The next B₁ layer"}
LEVELS = (1, 2, 3)
MOST_SEED = 999_999

_SIZES = Sizes(swap_size=2, tail_size=2, pattern_size=6)

#: By level, answers to plant. Each word is an outside set, and its digits are its neighbors.
_IMPROVEMENTS = {
    1: ("0 0",),
    2: ("01 01 01", "01 01 02 12", "0 01 1", "0 01 12 2", "0 01 12 12", "0 01 01", "0 01 12 02"),
    3: ("013 3 01 02 12", "0 013 3 12 2", "0 013 3 12 02", "0 012 23 3 13", "012 23 3 01 01"),
}
#: These free the packed set 0 for a set that meets 0, 1 and 2.
_TAILS = {1: ("0",), 2: ("03 3", "03 03"), 3: ("03 34 4", "034 3 4", "03 34 34", "03 04 34")}
#: By level, the number of packed sets and of outside sets.
_IMPROVEMENT_COUNTS = {1: (4, 8), 2: (6, 11), 3: (8, 14)}
_TAIL_COUNTS = {1: (4, 6), 2: (6, 9), 3: (7, 12)}


@dataclass(frozen=True)
class SeededExercise:
    kind: str = "improvement"
    level: int = 1
    seed: int = 1

    def __post_init__(self) -> None:
        numbers = type(self.level) is int and type(self.seed) is int
        if not (
            numbers
            and self.kind in tuple(KINDS)
            and self.level in LEVELS
            and 0 <= self.seed <= MOST_SEED
        ):
            raise InputError(
                f"An exercise has a kind ({', '.join(KINDS)}), a level from 1 to {LEVELS[-1]} "
                f"and a number from 0 to {MOST_SEED:,}."
            )

    @property
    def title(self) -> str:
        return f"{KINDS[self.kind]}, level {self.level}, exercise {self.seed}"

    def task(self) -> Task:
        return _MAKERS[self.kind](self.level, Dice(f"{self.kind} {self.level} {self.seed}"))


def _improvement(level: int, dice: Dice) -> Task:
    """One or two answers, so that a student cannot tell beforehand when the optimum is reached."""
    packed, outside = _IMPROVEMENT_COUNTS[level]
    plot = Plot(packed, dice)
    answers = [
        plot.plant(*_design(dice.choice(_IMPROVEMENTS[level]), shift))
        for shift in (0, packed // 2)[: dice.choice((1, 2, 2))]
    ]

    def is_shortcut(names: frozenset[str]) -> bool:
        improves = len(names) > len(plot.neighbors(names))
        return improves and not any(answer <= names for answer in answers)

    plot.add_decoys(outside - len(plot.outside), is_shortcut, near=range(packed))
    instance, _ = disguised(plot.instance(), dice, "c")
    return FindImprovement(instance, instance.start or (), _SIZES)


def _tail(level: int, dice: Dice) -> Task:
    packed, outside = _TAIL_COUNTS[level]
    plot, design = Plot(packed, dice), _design(dice.choice(_TAILS[level]))
    (owner,), answer = plot.plant((0, 1, 2)), plot.plant(*design)

    def is_shortcut(names: frozenset[str]) -> bool:
        if owner not in names:
            return len(names) > len(plot.neighbors(names))
        met = plot.neighbors(names - {owner})
        is_tail = len(met) == len(names) - 1 and met & {0, 1, 2} == {0}
        return is_tail and not answer <= names

    near = [vertex for neighbors in design for vertex in neighbors]
    plot.add_decoys(outside - len(plot.outside), is_shortcut, near)
    instance, names = disguised(plot.instance(), dice, "c")
    example = instance.in_order(names[name] for name in answer)
    return FindTailChange(instance, instance.start or (), names[owner], names["a0"], example)


def _layer(level: int, dice: Dice) -> Task:
    """Set number v of B keeps the neighbor v to the last, except on a ring that never peels."""
    design: list[Neighbors] = []
    previous = range(0)
    for _ in range(level + dice.choice((0, 1))):
        layer = range(len(design), len(design) + dice.choice((2, 2, 3)))
        for vertex in layer:
            needed = _vacant(design, previous, dice)[:1]
            extra = _vacant(design, range(previous.start), dice)[: dice.choice((0, 1))]
            design.append((vertex, *needed, *extra))
        previous = layer
    ring = range(len(design), len(design) + 3)
    for vertex in ring:
        extra = _vacant(design, range(ring.start), dice)[: dice.choice((0, 1, 1))]
        design.append((vertex, vertex + 1 if vertex + 1 in ring else ring.start, *extra))
    plot = Plot(len(design), dice)
    plot.plant(*design)
    instance, _ = disguised(plot.instance(), dice, "b")
    return FindLayer.of(instance, depth=level - 1)


def _vacant(design: list[Neighbors], vertices: range, dice: Dice) -> list[int]:
    """Those of the packed sets that have an element left, in random order."""
    return dice.shuffled(v for v in vertices if sum(v in neighbors for neighbors in design) < K)


def _design(words: str, shift: int = 0) -> list[Neighbors]:
    return [tuple(int(digit) + shift for digit in word) for word in words.split()]


_MAKERS: Mapping[str, Callable[[int, Dice], Task]] = {
    "improvement": _improvement,
    "tail": _tail,
    "layer": _layer,
}
