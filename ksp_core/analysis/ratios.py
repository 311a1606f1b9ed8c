"""The known bounds on optimum / size, as functions of k."""

from collections.abc import Callable, Mapping
from fractions import Fraction

from ksp_core.model.settings import Sizes

#: For k ≥ 3, what each method tends to as its sizes grow.
KNOWN_RATIOS: Mapping[str, Callable[[int], float]] = {
    "Greedy: k": float,
    "Swaps of two sets: (k+1)/2": lambda k: float(swap_ratio(k, 2)),
    "Hurkens–Schrijver: k/2": lambda k: k / 2,
    "Halldórsson, Sviridenko–Ward: (k+2)/3": lambda k: float(binocular_ratio(k)),
    "Cygan–Grandoni–Mastrolilli, Cygan, Fürer–Yu: (k+1)/3": lambda k: float(tail_ratio(k, 0)),
}


def swap_ratio(k: int, swap_size: int) -> Fraction:
    """Hurkens and Schrijver's bound, when no improvement adds `swap_size` ≥ 1 sets or fewer.

    >>> [str(swap_ratio(3, size)) for size in (1, 2, 3, 4)], str(swap_ratio(2, 3))
    (['3', '2', '9/5', '5/3'], '4/3')
    """
    if k <= 1:
        return Fraction(1)
    if k == 2:  # the formula reads 0/0; its limit is the bound for augmenting paths
        return Fraction(swap_size + 1, swap_size)
    growth = (k - 1) ** ((swap_size + 1) // 2)
    offset = k if swap_size % 2 else 2
    return Fraction(k * growth - offset, 2 * growth - offset)


def short_binocular_ratio(k: int) -> Fraction:
    """For k ≥ 3, when no binocular of up to 4 edges is left. docs/analysis.md has our proof.

    >>> [str(short_binocular_ratio(k)) for k in (3, 4)]
    ['5/3', '13/6']
    """
    return Fraction(3 * k + 1, 6)


def swaps_covered(k: int, sizes: Sizes) -> int:
    """The size up to which a search at these sizes leaves no improvement at all.

    A smallest improvement whose sets have degree 2 at most is a binocular. That holds for all of
    them if k ≤ 2, and otherwise for those that add up to three sets.
    """
    return max(sizes.swap_size, sizes.pattern_size if k <= 2 else min(sizes.pattern_size, 3))


def ratio_at_sizes(k: int, sizes: Sizes) -> Fraction:
    """The best bound that holds at these sizes, however many sets there are.

    >>> [str(ratio_at_sizes(3, Sizes(*sizes))) for sizes in ((2, 0, 0), (2, 0, 3), (2, 2, 6))]
    ['2', '9/5', '5/3']
    """
    ratio = swap_ratio(k, swaps_covered(k, sizes))
    return min(ratio, short_binocular_ratio(k)) if k >= 3 and sizes.pattern_size >= 4 else ratio


def binocular_ratio(k: int) -> Fraction:
    """Sviridenko and Ward's bound, when no binocular of up to 4 log n + 1 edges is left."""
    return Fraction(k + 2, 3)


def tail_ratio(k: int, epsilon: Fraction | int) -> Fraction:
    """What Fürer and Yu's last inequality gives, with ε′ = 3ε, for ε < 1/2.

    >>> str(tail_ratio(3, 0)), str(tail_ratio(3, Fraction(1, 10)))
    ('4/3', '43/24')
    """
    return Fraction(k + 1 + 3 * epsilon) / (3 - 6 * epsilon)
