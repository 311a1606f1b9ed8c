"""Two flags for each packed set: a walk has *passed* it, and a tail of the walk has *freed* it.

A vertex with both is an overlap. It is removed once but paid for twice, which is how a path, a
lollipop or a cycle comes to gain a set.
"""

from collections.abc import Iterable


class Flags:
    """The layout of a bit mask of flags: the passed in its low half, the freed in its high half.

    >>> flags = Flags([5, 7, 9])
    >>> flags.overlaps(flags.passed([5, 7]) | flags.freed([7, 9]))
    [7]
    """

    def __init__(self, packed: Iterable[int]) -> None:
        self._vertices = sorted(packed)
        self._bit = {vertex: bit for bit, vertex in enumerate(self._vertices)}
        self.half = len(self._vertices)
        self.width = 2 * self.half

    def passed(self, vertices: Iterable[int]) -> int:
        return sum({1 << self._bit[vertex] for vertex in vertices})

    def freed(self, vertices: Iterable[int]) -> int:
        return self.passed(vertices) << self.half

    def only_freed(self, flags: int) -> int:
        return flags >> self.half << self.half

    def overlaps(self, flags: int) -> list[int]:
        both = flags & flags >> self.half
        return [self._vertices[bit] for bit in range(both.bit_length()) if both >> bit & 1]
