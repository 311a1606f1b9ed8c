"""Points to be laid out, what ties them together, and the distances that a layout aims for."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Places = NDArray[np.complex128]
Reals = NDArray[np.float64]
Pair = tuple[int, int]

#: The least space between two labels.
GAP = 6
#: Between a label and the side of the box, for an outline.
MARGIN = 8
#: A link outside the groups is this many times as long as one inside.
LONG_LINK = 1.6
#: The length of a group's sides when there is room.
SIDE = 64
#: Points that have a smaller square than this each are a crowd, and stay near a lattice.
CROWDED = 54


class Web(NamedTuple):
    """What is to be laid out. Points are numbered from 0."""

    widths: tuple[float, ...]
    links: tuple[Pair, ...]
    #: The sets that will be drawn.
    groups: tuple[tuple[int, ...], ...]
    #: Whether the links are drawn, so that other points should keep off them.
    lines_show: bool
    #: Whether it is worth a second try from a lattice.
    thorough: bool = True

    @property
    def sides(self) -> list[Pair]:
        return sorted({pair for group in self.groups for pair in combinations(sorted(group), 2)})


def even_spacing(count: int, size: complex) -> float:
    """How far apart the points would be if they were spread evenly."""
    return math.sqrt(size.real * size.imag / count)


def symmetric(count: int, *valued: tuple[Sequence[Pair], float]) -> Reals:
    """Symmetric, with the last value given for each pair."""
    matrix = np.zeros((count, count))
    for pairs, value in valued:
        for one, other in pairs:
            matrix[one, other] = matrix[other, one] = value
    return matrix
