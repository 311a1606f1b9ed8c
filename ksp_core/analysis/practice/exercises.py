"""Seeded exercises: three kinds at three levels.

Each plants its answer as a conflict graph of 3-sets, and then hides it among decoys. Classes keep
links to these, so the same kind, level and seed must always give the same sets.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from ksp_core.analysis.practice.disguise import StableRandom, disguised
from ksp_core.analysis.practice.tasks import FindImprovement, FindLayer, FindTailChange, Task
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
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

K = 3
#: An outside set, as the numbers of the packed sets that it meets.
Neighbors = tuple[int, ...]
#: Judges a choice of pairwise disjoint outside sets.
Rule = Callable[[frozenset[str]], bool]

_DECOY_DEGREES = (1, 2, 2, 2, 3)
_DECOY_TRIES = 300
#: Decoys draw their uncovered elements from so few that some of them clash.
_DECOY_SPARES = 8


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
        return _MAKERS[self.kind](self.level, StableRandom(f"{self.kind} {self.level} {self.seed}"))


class Planter:
    """Packed set number v holds the elements K·v to K·v + K − 1."""

    def __init__(self, packed: int, rng: StableRandom) -> None:
        self.packed, self.rng = packed, rng
        self.outside: dict[str, frozenset[int]] = {}
        self._untaken = [list(range(K * vertex, K * vertex + K)) for vertex in range(packed)]
        self._next_element = K * packed

    def plant(self, *sets: Neighbors) -> frozenset[str]:
        """Add sets that are disjoint from all planted so far, and give their names."""
        names = []
        for neighbors in sets:
            fresh = range(self._next_element, self._next_element + K - len(neighbors))
            self._next_element = fresh.stop
            names.append(
                self._add([*(self._untaken[vertex].pop() for vertex in neighbors), *fresh])
            )
        return frozenset(names)

    def add_decoys(self, count: int, spoils: Rule, near: Sequence[int]) -> None:
        """Add up to `count` random sets, each of them in no choice that `spoils` the exercise.

        A decoy meets a packed set that no outside set meets yet, or else one of `near`.
        """
        wanted = len(self.outside) + count
        for _ in range(_DECOY_TRIES):
            decoy = self._decoy(near)
            if decoy not in self.outside.values():
                name = self._add(list(decoy))
                others = [other for other in self.outside if other != name]
                if any(map(spoils, self._choices(frozenset([name]), decoy, others))):
                    del self.outside[name]
            if len(self.outside) == wanted:
                return

    def instance(self) -> Instance:
        packed = {f"a{v}": tuple(range(K * v, K * v + K)) for v in range(self.packed)}
        outside = {name: tuple(sorted(members)) for name, members in self.outside.items()}
        return Instance(packed | outside, start=tuple(packed))

    def neighbors(self, names: Iterable[str]) -> set[int]:
        elements = (element for name in names for element in self.outside[name])
        return {element // K for element in elements if element < K * self.packed}

    def _add(self, members: list[int]) -> str:
        name = f"c{len(self.outside)}"
        self.outside[name] = frozenset(members)
        return name

    def _decoy(self, near: Sequence[int]) -> frozenset[int]:
        rng, met = self.rng, self.neighbors(self.outside)
        first = rng.choice([vertex for vertex in range(self.packed) if vertex not in met] or near)
        others = rng.shuffled(vertex for vertex in range(self.packed) if vertex != first)
        neighbors = [first, *others][: rng.choice(_DECOY_DEGREES)]
        covered = [K * vertex + rng.choice(range(K)) for vertex in neighbors]
        spares = rng.shuffled(range(K * self.packed, self._next_element + _DECOY_SPARES))
        return frozenset([*covered, *spares][:K])

    def _choices(
        self, names: frozenset[str], used: frozenset[int], candidates: list[str]
    ) -> Iterator[frozenset[str]]:
        """Every way to go on with disjoint candidates. Brute force, so no search has a say."""
        yield names
        free = [name for name in candidates if used.isdisjoint(self.outside[name])]
        for index, name in enumerate(free):
            yield from self._choices(names | {name}, used | self.outside[name], free[index + 1 :])


def _improvement(level: int, rng: StableRandom) -> Task:
    """One or two answers, so that a student cannot tell beforehand when the optimum is reached."""
    packed, outside = _IMPROVEMENT_COUNTS[level]
    planter = Planter(packed, rng)
    answers = [
        planter.plant(*_design(rng.choice(_IMPROVEMENTS[level]), shift))
        for shift in (0, packed // 2)[: rng.choice((1, 2, 2))]
    ]

    def is_shortcut(names: frozenset[str]) -> bool:
        improves = len(names) > len(planter.neighbors(names))
        return improves and not any(answer <= names for answer in answers)

    planter.add_decoys(outside - len(planter.outside), is_shortcut, near=range(packed))
    instance, _ = disguised(planter.instance(), rng, "c")
    return FindImprovement(instance, instance.start or (), _SIZES)


def _tail(level: int, rng: StableRandom) -> Task:
    packed, outside = _TAIL_COUNTS[level]
    planter, design = Planter(packed, rng), _design(rng.choice(_TAILS[level]))
    (owner,), answer = planter.plant((0, 1, 2)), planter.plant(*design)

    def is_shortcut(names: frozenset[str]) -> bool:
        if owner not in names:
            return len(names) > len(planter.neighbors(names))
        met = planter.neighbors(names - {owner})
        is_tail = len(met) == len(names) - 1 and met & {0, 1, 2} == {0}
        return is_tail and not answer <= names

    near = [vertex for neighbors in design for vertex in neighbors]
    planter.add_decoys(outside - len(planter.outside), is_shortcut, near)
    instance, names = disguised(planter.instance(), rng, "c")
    example = instance.in_order(names[name] for name in answer)
    return FindTailChange(instance, instance.start or (), names[owner], names["a0"], example)


def _layer(level: int, rng: StableRandom) -> Task:
    """Set number v of B keeps the neighbor v to the last, except on a ring that never peels."""
    design: list[Neighbors] = []
    previous = range(0)
    for _ in range(level + rng.choice((0, 1))):
        layer = range(len(design), len(design) + rng.choice((2, 2, 3)))
        for vertex in layer:
            needed = _vacant(design, previous, rng)[:1]
            extra = _vacant(design, range(previous.start), rng)[: rng.choice((0, 1))]
            design.append((vertex, *needed, *extra))
        previous = layer
    ring = range(len(design), len(design) + 3)
    for vertex in ring:
        extra = _vacant(design, range(ring.start), rng)[: rng.choice((0, 1, 1))]
        design.append((vertex, vertex + 1 if vertex + 1 in ring else ring.start, *extra))
    planter = Planter(len(design), rng)
    planter.plant(*design)
    instance, _ = disguised(planter.instance(), rng, "b")
    return FindLayer.of(instance, depth=level - 1)


def _vacant(design: list[Neighbors], vertices: range, rng: StableRandom) -> list[int]:
    """Those of the packed sets that have an element left, in random order."""
    return rng.shuffled(v for v in vertices if sum(v in neighbors for neighbors in design) < K)


def _design(words: str, shift: int = 0) -> list[Neighbors]:
    return [tuple(int(digit) + shift for digit in word) for word in words.split()]


_MAKERS: Mapping[str, Callable[[int, StableRandom], Task]] = {
    "improvement": _improvement,
    "tail": _tail,
    "layer": _layer,
}
