"""Seeded instances, small enough for the oracle, on which every shape turns up."""

import random
from itertools import count, pairwise

from ksp_core.model.instance import Instance
from ksp_core.model.shapes import SHAPES

#: Each shape's branches between junctions 0 and 1, and how many of its vertices tails must free.
_SKELETONS = {
    "figure-eight": ([(0, 0), (0, 0)], 0),
    "dumbbell": ([(0, 0), (0, 1), (1, 1)], 0),
    "theta": ([(0, 1), (0, 1), (0, 1)], 0),
    "path": ([(0, 1)], 2),
    "lollipop": ([(0, 0), (0, 1)], 1),
    "cycle": ([(0, 0)], 1),
}


def small_instance(seed):
    """An instance, and sizes to search it at."""
    rng = random.Random(seed)
    instance = scattered(rng) if seed % 3 == 0 else planted(rng, rng.choice(SHAPES))
    sizes = {
        "swap_size": rng.choice([1, 1, 2, 2, 3]),
        "tail_size": rng.choice([0, 1, 2, 2, 3, 3, 4]),
        "pattern_size": rng.choice([2, 3, 4, 5, 6, 6, 8]),
    }
    return instance, sizes


def crowded_instance(seed):
    """Random sets enough for a run of several patterns, and sizes that the oracle can afford."""
    rng = random.Random(seed)
    k = rng.choice([3, 3, 4])
    rows = [tuple(rng.sample(range(8 * k), rng.choice([k - 1, k, k]))) for _ in range(26)]
    sizes = {"swap_size": 1, "tail_size": rng.randint(1, 3), "pattern_size": rng.randint(3, 4)}
    return Instance({f"s{index}": row for index, row in enumerate(rows)}), sizes


def scattered(rng):
    """Random sets with k from 1 to 5, often of mixed sizes, some of them repeated."""
    k = rng.randint(1, 5)
    universe = range(rng.randint(2 * k, 5 * k))
    least = rng.choice([1, max(k - 1, 1), k, k])
    rows = [tuple(rng.sample(universe, rng.randint(least, k))) for _ in range(rng.randint(5, 16))]
    rows += rng.sample(rows, rng.randint(0, 2))
    return Instance({f"s{index}": row for index, row in enumerate(rows)})


def planted(rng, shape):
    """The shape with random tails, some stray sets, and now and then a clash that spoils it."""
    fresh = count(2)
    branches, overlaps = _SKELETONS[shape]
    edges = []
    for first, last in branches:
        inner = [next(fresh) for _ in range(rng.randint(0, 5 - len(branches)))]
        edges += [set(ends) for ends in pairwise([first, *inner, last])]
    vertices = sorted(set().union(*edges))
    # Most often the tails free the loose ends, but any vertices will do.
    wanted = [1, 0] if rng.random() < 0.6 else rng.sample(vertices, min(2, len(vertices)))
    chains = [[vertex] for vertex in wanted[:overlaps]]
    if len(chains) == 2 and rng.random() < 0.3:
        chains = [chains[0] + chains[1]]
    chains += [[next(fresh)] for _ in range(rng.randint(0, 1))]
    outside = list(edges)
    for chain in chains:
        chain[:0] = [next(fresh) for _ in range(rng.randint(0, 1))]
        owners = [edge for edge in edges if len(edge) > 1 and edge.isdisjoint(chain)]
        rng.choice(owners or edges).add(chain[0])
        outside += [*map(set, pairwise(chain)), {chain[-1]}]
    return _with_elements(rng, outside)


def _with_elements(rng, outside):
    """Turn each outside set's list of packed neighbors into elements."""
    element = count()
    packed = {a: [] for a in sorted(set().union(*outside))}
    rows = []
    for met in outside:
        rows.append([next(element) for _ in met])
        for a, shared in zip(sorted(met), rows[-1], strict=True):
            packed[a].append(shared)
    for _ in range(rng.randint(0, 3)):
        met = rng.sample(list(packed), min(rng.randint(1, 3), len(packed)))
        rows.append([rng.choice(packed[a]) for a in met])
    if rng.random() < 0.2 and len(rows) > 1:
        for row in rng.sample(rows, 2):
            row.append("clash")
    named = [(f"a{a}", row) for a, row in packed.items()]
    named += [(f"c{index}", row) for index, row in enumerate(rows)]
    rng.shuffle(named)
    sets = {name: tuple(row) for name, row in named}
    return Instance(sets, start=tuple(f"a{a}" for a in packed))
