"""Instances whose start is exactly as far from the optimum as an algorithm's guarantee allows.

Each is designed as a conflict graph. Its outside sets are the optimum, and the `reference`.
"""

import random
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, count

from ksp_core.generators.from_conflicts import Neighbors, packings_from_conflicts
from ksp_core.generators.parameters import Parameter
from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted

K = Parameter("k", "Set size k", 3, 3, 10)
COPIES = Parameter("copies", "Copies", 1, 1, 10)
# Past 5, the edges between the trees' leaves would close binoculars small enough to be swaps.
SWAP_SIZE = Parameter("swap_size", "Swap size", 3, 1, 5)
GROUPS = Parameter("groups", "Groups of three", 2, 1, 1_000)


def swap_worst_case(k: int, copies: int, swap_size: int, seed: int) -> Instance:
    """No swap of up to `swap_size` sets improves the start, at the Hurkens–Schrijver ratio.

    >>> instance = swap_worst_case(k=3, copies=1, swap_size=3, seed=0)
    >>> len(instance.reference), len(instance.start)
    (9, 5)
    """
    rng, vertices = random.Random(seed), count()
    conflicts = [edge for _ in range(copies) for edge in _forest(k, swap_size, vertices, rng)]
    return replace(
        packings_from_conflicts(k, conflicts, rng),
        name=f"Worst case for swaps, seed {seed}",
        description=f"No swap of up to {counted(swap_size, 'set')} improves the start, which meets "
        f"the Hurkens–Schrijver bound for k = {k} exactly.",
        settings={"algorithm": "hs", "swap_size": swap_size},
    )


def binocular_worst_case(k: int, groups: int, seed: int) -> Instance:
    """Each packed set has one loop, and all its other rivals have degree 3: the ratio is (k+2)/3.

    >>> instance = binocular_worst_case(k=3, groups=2, seed=0)
    >>> len(instance.reference), len(instance.start)
    (10, 6)
    """
    rng, packed = random.Random(seed), 3 * groups
    conflicts: list[Neighbors] = [(vertex,) for vertex in range(packed)]
    for _ in range(k - 1):
        order = rng.sample(range(packed), packed)
        conflicts += [tuple(order[first : first + 3]) for first in range(0, packed, 3)]
    return replace(
        packings_from_conflicts(k, conflicts, rng),
        name=f"Worst case for binoculars, seed {seed}",
        description="Without tail changes the auxiliary multigraph is only separate loops, so "
        "binoculars leave the start at exactly (k+2)/3 from the optimum.",
    )


def _forest(k: int, swap_size: int, vertices: Iterator[int], rng: random.Random) -> list[Neighbors]:
    """k trees with a loop at each root, joined so deep down that no swap reaches two loops."""
    edges: list[Neighbors] = []
    trees = []
    for _ in range(k):
        # A stub is an edge that still lacks an end. The first has no other end: it is the loop.
        stubs: list[Neighbors] = [()]
        for _ in range(swap_size // 2):
            level = [(*stub, next(vertices)) for stub in stubs]
            edges += level
            stubs = [edge[-1:] for edge in level for _ in range(k - 1)]
        if swap_size % 2 == 0:
            stubs = stubs[:: k - 1]  # a leaf's k − 1 stubs go together, one to each other tree
        trees.append(rng.sample(stubs, len(stubs)))
    for one_of_each in zip(*trees, strict=True):
        if swap_size % 2 == 0:
            edges += [first + second for first, second in combinations(one_of_each, 2)]
        else:
            hub = next(vertices)
            edges += [(*stub, hub) for stub in one_of_each]
    return edges
