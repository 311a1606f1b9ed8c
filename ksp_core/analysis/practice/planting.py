"""Build an exercise's 3-sets: plant the answer as a conflict graph, then hide it among decoys."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from ksp_core.analysis.practice.dice import Dice
from ksp_core.model.instance import Instance

K = 3
#: An outside set, as the numbers of the packed sets that it meets.
Neighbors = tuple[int, ...]
#: Judges a choice of pairwise disjoint outside sets.
Rule = Callable[[frozenset[str]], bool]

_DECOY_DEGREES = (1, 2, 2, 2, 3)
_DECOY_TRIES = 300
#: Decoys draw their uncovered elements from so few that some of them clash.
_DECOY_SPARES = 8


class Plot:
    """Packed set number v holds the elements K·v to K·v + K − 1."""

    def __init__(self, packed: int, dice: Dice) -> None:
        self.packed, self.dice = packed, dice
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
        dice, met = self.dice, self.neighbors(self.outside)
        first = dice.choice([vertex for vertex in range(self.packed) if vertex not in met] or near)
        others = dice.shuffled(vertex for vertex in range(self.packed) if vertex != first)
        neighbors = [first, *others][: dice.choice(_DECOY_DEGREES)]
        covered = [K * vertex + dice.choice(range(K)) for vertex in neighbors]
        spares = dice.shuffled(range(K * self.packed, self._next_element + _DECOY_SPARES))
        return frozenset([*covered, *spares][:K])

    def _choices(
        self, names: frozenset[str], used: frozenset[int], candidates: list[str]
    ) -> Iterator[frozenset[str]]:
        """Every way to go on with disjoint candidates. Brute force, so no search has a say."""
        yield names
        free = [name for name in candidates if used.isdisjoint(self.outside[name])]
        for index, name in enumerate(free):
            yield from self._choices(names | {name}, used | self.outside[name], free[index + 1 :])
