"""Instances from their conflict graphs: for each outside set, the packed sets that it meets.

That is how examples are designed on a board. An element is a clique of conflicts: one packed set
with some of its rivals, or outside sets alone. The cliques are chosen greedily, so the sets are
small, though not always the smallest possible.
"""

import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count, islice

from ksp_core.model import limits
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Element, Instance

Clashing = Mapping[str, set[str]]

Neighbors = tuple[int, ...]


def instance_from_conflicts(
    meets: Mapping[str, Sequence[str]], clashes: Iterable[Sequence[str]] = (), k: int | None = None
) -> Instance:
    """Sets with exactly these conflicts, padded to `k` elements, starting from the packed ones.

    `meets` gives the packed neighbors of each outside set. The outside sets in one group of
    `clashes` all clash with each other.

    >>> instance_from_conflicts({"c1": ["a"], "c2": ["a"]}).sets
    {'a': (1, 2), 'c1': (1, 3), 'c2': (2, 4)}
    """
    packed = tuple(dict.fromkeys(name for met in meets.values() for name in met))
    limits.BOARD_SETS.check(len(packed) + len(meets))
    if both := [name for name in packed if name in meets]:
        raise InputError(
            f"{both[0]} is both an outside set and a packed one. "
            "If two outside sets share an element, list them as a clash."
        )
    members: dict[str, list[Element]] = {name: [] for name in (*packed, *meets)}
    elements = count(1)
    for clique in _cliques(packed, meets, _clashing(meets, clashes)):
        element = next(elements)
        for name in clique:
            members[name].append(element)
    size = _size(members, k)
    sets = {name: (*own, *islice(elements, size - len(own))) for name, own in members.items()}
    return Instance(sets, name="From a conflict graph", start=packed)


def _clashing(meets: Mapping[str, Sequence[str]], clashes: Iterable[Sequence[str]]) -> Clashing:
    clashing: dict[str, set[str]] = {name: set() for name in meets}
    for group in clashes:
        if unknown := [name for name in group if name not in meets]:
            raise InputError(f"A clash names {unknown[0]}, which is not an outside set.")
        if len(set(group)) == 1:
            raise InputError(f"A clash needs two sets, but {group[0]} stands alone.")
        for name in set(group):
            clashing[name].update(other for other in group if other != name)
    return clashing


def _cliques(
    packed: Sequence[str], meets: Mapping[str, Sequence[str]], clashing: Clashing
) -> Iterator[list[str]]:
    """Cliques that cover every conflict."""
    uncovered = {name: set(others) for name, others in clashing.items()}

    def grow(first: str, candidates: Iterable[str]) -> list[str]:
        clique = [first]
        for name in candidates:
            if clashing[name].issuperset(clique):
                clique.append(name)
        for name in clique:
            uncovered[name].difference_update(clique)
        return clique

    for hub in packed:
        rivals = [name for name, met in meets.items() if hub in met]
        while rivals:
            clique = grow(rivals[0], rivals[1:])
            rivals = [name for name in rivals if name not in clique]
            yield [hub, *clique]
    for first in meets:
        while uncovered[first]:
            yield grow(first, [name for name in meets if name in uncovered[first]])


def _size(members: Mapping[str, list[Element]], k: int | None) -> int:
    needed = max([1, *map(len, members.values())])
    if k is not None and k < needed:
        fullest = max(members, key=lambda name: len(members[name]))
        raise InputError(
            f"{fullest} takes {needed} elements here, but k is {k}. Raise k, or let some of "
            "its neighbors clash, so that they can share an element."
        )
    return k or needed


def packings_from_conflicts(k: int, conflicts: Sequence[Neighbors], rng: random.Random) -> Instance:
    """The packed sets a1, a2, … are the start. The others, b1, b2, … in random order, are
    pairwise disjoint and are the reference. No vertex may be in more than k of the conflicts.
    """
    elements = count(1)
    vertices = sorted({vertex for neighbors in conflicts for vertex in neighbors})
    packed = {vertex: tuple(islice(elements, k)) for vertex in vertices}
    untaken = {vertex: iter(members) for vertex, members in packed.items()}
    start = {f"a{number}": members for number, members in enumerate(packed.values(), start=1)}
    outside = {}
    for number, neighbors in enumerate(rng.sample(conflicts, len(conflicts)), start=1):
        shared = sorted(next(untaken[vertex]) for vertex in neighbors)
        outside[f"b{number}"] = (*shared, *islice(elements, k - len(shared)))
    return Instance(start | outside, start=tuple(start), reference=tuple(outside))


def random_design(k: int, packed: int, rng: random.Random) -> Instance:
    """Up to `packed` packed sets, and one set more outside, each meeting one to three of them.

    Sets that are drawn element by element mostly clash with each other. These never do, so the
    rarer shapes turn up far more often.
    """
    room = dict.fromkeys(range(packed), k)
    conflicts = []
    for _ in range(packed + 1):
        vacant = [vertex for vertex, left in room.items() if left]
        degree = min(rng.choice((1, 2, 2, 2, 3, 3)), k, len(vacant))
        conflicts.append(tuple(rng.sample(vacant, degree)))
        for vertex in conflicts[-1]:
            room[vertex] -= 1
    return packings_from_conflicts(k, conflicts, rng)
