"""An explicit perfect hash family: colorings such that every small subset is colorful in one.

Three constructions call each other, and each keeps the family perfect:

- a small universe is covered greedily, until no subset is left;
- a large one is hashed into a much smaller one, by polynomials over a prime field;
- any other is cut in two halves, which share the colors in every way that a subset may need.

Any such family grows exponentially with the subsets, so its members are made one at a time.
"""

from collections.abc import Iterator
from functools import cache
from itertools import count
from math import comb, isqrt

#: A member of a family: the color of each element, by the element's number.
Hash = tuple[int, ...]

# The greedy cover holds a bit for every subset: these keep it to a few hundredths of a second.
_GREEDY_ELEMENTS = 24
_GREEDY_SUBSETS = 13_000


def perfect_family(elements: int, colors: int, size: int) -> Iterator[Hash]:
    """Colorings of `range(elements)`, in one of which any `size` ≤ `colors` elements all differ.

    >>> list(perfect_family(3, colors=5, size=2))
    [(0, 1, 2)]
    >>> list(perfect_family(4, colors=2, size=2))
    [(0, 1, 0, 1), (0, 0, 1, 1)]
    """
    if elements <= colors:
        yield tuple(range(elements))
    elif size <= 1:
        yield (0,) * elements
    elif elements <= _GREEDY_ELEMENTS and comb(elements, size) <= _GREEDY_SUBSETS:
        yield from _greedy_cover(elements, colors, size)
    elif (field := _field_size(elements, size)) <= elements // 2:
        yield from _through_polynomials(elements, colors, size, field)
    else:
        yield from _by_halves(elements, colors, size)


def _by_halves(elements: int, colors: int, size: int) -> Iterator[Hash]:
    """Some share of a subset lies in the left half, which then needs that many of the colors."""
    left, right = elements // 2, elements - elements // 2
    shares = range(max(size - right, 0), min(size, left) + 1)
    # Most subsets split about evenly, so those colorings come first.
    for share in sorted(shares, key=lambda share: abs(2 * share - size)):
        left_colors = min(share + (colors - size) * share // size, left)
        for first in perfect_family(left, left_colors, share):
            for second in perfect_family(right, colors - left_colors, size - share):
                yield first + tuple((left_colors + color) % colors for color in second)


def _through_polynomials(elements: int, colors: int, size: int, field: int) -> Iterator[Hash]:
    """Read an element's digits as a polynomial, and color the element by its value at a point.

    Two polynomials of degree d agree on at most d points. So the pairs of a subset cannot spoil
    all the points, and at one of them its values are all different.
    """
    for coloring in perfect_family(field, colors, size):
        for point in range(_points_needed(elements, size, field)):
            values = [0] * elements
            for element in range(1, elements):  # Horner's rule, on the digits above the last
                values[element] = (element + point * values[element // field]) % field
            yield tuple(coloring[value] for value in values)


def _field_size(elements: int, size: int) -> int:
    """The smallest prime with enough points, unless that is no smaller than the universe."""
    return next(
        field
        for field in count(max(comb(size, 2), 2))
        if field >= elements
        or (_is_prime(field) and _points_needed(elements, size, field) <= field)
    )


def _points_needed(elements: int, size: int, field: int) -> int:
    degree = next(degree for degree in count() if field ** (degree + 1) >= elements)
    return comb(size, 2) * degree + 1


def _is_prime(number: int) -> bool:
    return all(number % divisor for divisor in range(2, isqrt(number) + 1))


@cache
def _greedy_cover(elements: int, colors: int, size: int) -> tuple[Hash, ...]:
    """Add colorings until every subset is colorful in one. A set of subsets is a bit mask."""
    holding = _subsets_holding(elements, size)
    uncovered = (1 << comb(elements, size)) - 1
    family = []
    while uncovered:
        coloring, covered = _greedy_coloring(holding, colors, uncovered)
        family.append(coloring)
        uncovered &= ~covered
    return tuple(family)


def _greedy_coloring(holding: tuple[int, ...], colors: int, wanted: int) -> tuple[Hash, int]:
    """A coloring, and those of the wanted subsets that it makes colorful.

    The first wanted subset is made colorful outright, so there is always one. Each other element
    then takes the color that spoils the fewest.
    """
    first = wanted & -wanted
    seed = [element for element, subsets in enumerate(holding) if subsets & first]
    color_of = {element: color for color, element in enumerate(seed)}
    # For each color, the subsets that have an element of that color.
    showing = [holding[element] for element in seed] + [0] * (colors - len(seed))
    for element, subsets in enumerate(holding):
        if element not in color_of:
            spoiled = [wanted & subsets & shown for shown in showing]
            color_of[element] = color = spoiled.index(min(spoiled, key=int.bit_count))
            showing[color] |= subsets
            wanted &= ~spoiled[color]
    return tuple(color_of[element] for element in range(len(holding))), wanted


@cache
def _subsets_holding(elements: int, size: int) -> tuple[int, ...]:
    """For each element, the subsets of this size that hold it. Those with the last come last."""
    if size in (0, elements):
        return (int(size > 0),) * elements
    without = _subsets_holding(elements - 1, size)
    with_last = _subsets_holding(elements - 1, size - 1)
    shift = comb(elements - 1, size)
    earlier = (low | high << shift for low, high in zip(without, with_last, strict=True))
    return (*earlier, ((1 << comb(elements - 1, size - 1)) - 1) << shift)
