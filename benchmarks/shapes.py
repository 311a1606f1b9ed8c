"""Awkward shapes of input. Each takes a size, and its text is about as long as that size."""

import math
import random
from collections.abc import Callable
from itertools import combinations

from ksp_core import Instance


def huge_set(size: int) -> Instance:
    """It is packed first, and then gives way to its elements, one step for each."""
    elements = range(size)
    return Instance({"huge": tuple(elements)} | {f"s{element}": (element,) for element in elements})


def huge_rival(size: int) -> Instance:
    """The same sets, with the singletons packed and the huge one to compare them with."""
    sets = huge_set(size).sets
    return Instance(sets, start=tuple(sets)[1:], reference=("huge",))


def four_sets(size: int) -> Instance:
    """One step, which brings in the huge one."""
    return Instance({"a": (0, -1), "huge": tuple(range(size)), "b": (-1, -2), "c": (-2, 1)})


def common_element(size: int) -> Instance:
    """Every set has the element 0, but for two that can replace the first."""
    sets = {f"s{number}": (0, 2 * number + 1, 2 * number + 2) for number in range(size)}
    return Instance(sets | {"left": (1,), "right": (2,)})


def singletons(size: int) -> Instance:
    """Two copies of each, and an empty start."""
    return Instance({f"s{number}": (number // 2,) for number in range(size)}, start=())


def dense_graph(size: int) -> Instance:
    """About half of all possible edges in random order, and an empty start."""
    edges = list(combinations(range(2 * math.isqrt(size) + 2), 2))
    chosen = random.Random(0).sample(edges, size)
    return Instance({f"e{number}": edge for number, edge in enumerate(chosen)}, start=())


def long_names(size: int) -> Instance:
    """Paths of three sets, whose names differ only in the middle of 900 characters."""

    def name(kind: str, number: int) -> str:
        return f"{'long name ' * 45}{kind}{number}{' of a thing' * 40}"

    sets = {}
    for path in range(max(1, size // 100)):
        for place in (1, 0, 2):
            members = (name("x", 4 * path + place + end) for end in (0, 1))
            sets[name("s", 3 * path + place)] = tuple(members)
    return Instance(sets)


SHAPES: dict[str, Callable[[int], Instance]] = {
    "One huge set and its singletons": huge_set,
    "The same, with the huge set as B": huge_rival,
    "Four sets, one of them huge": four_sets,
    "One element in every set": common_element,
    "Singletons": singletons,
    "A dense graph": dense_graph,
    "Long names": long_names,
}
