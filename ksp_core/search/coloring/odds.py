"""How likely a random coloring is to show an improvement, and what the paper pays to be sure."""

import math
from bisect import bisect_left
from typing import NamedTuple

from ksp_core.model.settings import RANGES, paper_sizes

MOST_COLORS = int(RANGES["colors"][1])


def colorful_chance(elements: int, colors: int) -> float:
    """The probability that this many elements all get different colors: the paper's equation (4).

    >>> colorful_chance(3, 4), colorful_chance(5, 4)
    (0.375, 0.0)
    """
    if elements > colors:
        return 0.0
    return math.prod(((colors - taken) / colors for taken in range(elements)), start=1.0)


def miss_chance(elements: int, colors: int, trials: int) -> float:
    """The probability that these elements are colorful in none of the trials.

    >>> round(miss_chance(3, 4, trials=2), 6)
    0.390625
    """
    hit = colorful_chance(elements, colors)
    return 0.0 if hit == 1 else math.exp(trials * math.log1p(-hit))


def colors_for(elements: int, chance: float) -> int:
    """The fewest colors that make these elements colorful with this chance, up to `MOST_COLORS`.

    The birthday problem: 23 people tip the odds in a year of 365 days.

    >>> colors_for(22, 0.5) <= 365 < colors_for(23, 0.5)
    True
    """
    choices = range(1, MOST_COLORS)
    return 1 + bisect_left(choices, chance, key=lambda colors: colorful_chance(elements, colors))


class PaperCounts(NamedTuple):
    """The number of trials overflows a float, so it is kept as a logarithm."""

    colors: int
    #: RLI runs 2 · n^exponent · ln n trials.
    exponent: float
    log10_trials: float


def paper_counts(k: int, set_count: int, epsilon: float) -> PaperCounts:
    """The colors and trials of section 4, for n = `set_count` sets.

    The paper's count has a factor k − 2, the tail changes of an edge. Below k = 3 there are
    none, and we count the edge's own set.

    >>> counts = paper_counts(k=3, set_count=32, epsilon=0.5)
    >>> counts.colors, counts.exponent, round(counts.log10_trials)
    (960, 864.0, 1301)
    """
    n = max(set_count, 2)
    sizes = paper_sizes(k, n, epsilon)
    sets = sizes.pattern_size * max(sizes.tail_size * (k - 2), 1)
    exponent = 8 * k**3 / epsilon**2
    return PaperCounts(k * sets, exponent, exponent * math.log10(n) + math.log10(2 * math.log(n)))
