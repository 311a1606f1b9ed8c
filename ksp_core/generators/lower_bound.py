"""Section 5's construction: a packing (k+1)/3 times too small that no small change improves."""

import math
import random
from itertools import count, islice

from ksp_core.generators.parameters import Parameter
from ksp_core.model.instance import Instance

K = Parameter("k", "Set size k", 3, 3, 20)
N = Parameter("n", "Size n", 4, 1, 1000)


def lower_bound_instance(k: int, n: int, seed: int) -> Instance:
    """A is the `start`: 3n sets a1, a2, …. B is the `reference`: (k+1)n sets.

    The 3n sets b1, b2, … link A into a ring. The (k−2)n sets t1, t2, … split the other elements
    of A into random triples. Fresh elements pad every set of B to size k.

    >>> instance = lower_bound_instance(k=3, n=2, seed=0)
    >>> len(instance.start), len(instance.reference), instance.shared("b1", "a6")
    (6, 8, (17,))
    """
    elements = count(1)
    packed = [tuple(islice(elements, k)) for _ in range(3 * n)]
    links = [(packed[index - 1][1], packed[index][0]) for index in range(3 * n)]
    spare = [element for members in packed for element in members[2:]]
    random.Random(seed).shuffle(spare)
    triples = sorted(sorted(spare[index : index + 3]) for index in range(0, len(spare), 3))

    start = {f"a{number}": members for number, members in enumerate(packed, 1)}
    reference = {
        f"{letter}{number}": (*members, *islice(elements, k - len(members)))
        for letter, family in (("b", links), ("t", triples))
        for number, members in enumerate(family, 1)
    }
    return Instance(
        {**start, **reference},
        name=f"Lower bound (k = {k}, n = {n}, seed {seed})",
        description=(
            f"A ring through {len(start)} packed sets, with random triples across it. "
            f"The ring and the triples together pack {len(reference)} sets."
        ),
        start=tuple(start),
        reference=tuple(reference),
    )


def theorem_size(k: int, n: int) -> float:
    """The theorem's t: for large n, some seed has no improvement that adds up to t sets.

    >>> round(theorem_size(k=3, n=20), 2)
    3.32
    """
    return math.pow(3 * math.e**3 * n / k, 1 / 5)
