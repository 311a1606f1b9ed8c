"""Instances designed as a conflict graph: for each outside set, the packed sets that it meets."""

import random
from collections.abc import Sequence
from itertools import count, islice

from ksp_core.model.instance import Instance

Neighbors = tuple[int, ...]


def from_conflicts(k: int, conflicts: Sequence[Neighbors], rng: random.Random) -> Instance:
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
    return from_conflicts(k, conflicts, rng)
