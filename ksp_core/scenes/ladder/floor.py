"""Where things stand in a count: two rows on a wide screen, two columns on a phone.

A place is given `along` the rows and `across` them, from A's side to B's. The dots of a set lie
on its far side, clear of the lines.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from ksp_core.scenes.layout.plane import PAGE, widest
from ksp_core.scenes.metrics import DOT_SIZE, NODE_HEIGHT

PITCH = DOT_SIZE + 3
#: A pile of dots has two lines at most.
PILE_LINE = 6
#: The height of a line of text at the top or the bottom.
TEXT_LINE = 26

_PHONE_WIDTH = 350
_MOST_MAGNIFIED = 1.6
_UPRIGHT_SEAT, _LEAST_UPRIGHT, _LONGEST_UPRIGHT = 32, 250, 540
_MOST_SEATS = 13
_LEAST_GAP = 80


class LineUp(NamedTuple):
    """The tokens in one line and the slots in another, at the same pitch."""

    start: float
    pitch: float


@dataclass(frozen=True)
class Floor:
    upright: bool
    size: complex
    #: The ends of the rows, along them.
    first: float
    last: float
    #: The rows of A and of B, across.
    row_a: float
    row_b: float
    #: The room that a label takes along a row, and across it.
    label_along: float
    label_across: float

    def at(self, along: float, across: float) -> complex:
        return complex(across, along) if self.upright else complex(along, across)

    def seats(self, names: Sequence[str]) -> dict[str, float]:
        stride = (self.last - self.first) / max(len(names), 1)
        return {name: self.first + stride * (at + 0.5) for at, name in enumerate(names)}

    def seats_near(self, wishes: Mapping[str, float], row: int) -> dict[str, float]:
        """Each set as near its wish as the seats of a row of this many sets allow."""
        stride = (self.last - self.first) / row
        names = sorted(wishes, key=wishes.__getitem__)
        slack = [wishes[name] - at * stride for at, name in enumerate(names)]
        rising, falling = accumulate(slack, max), list(accumulate(slack[::-1], min))[::-1]
        low, high = self.first + stride / 2, self.last - stride * (len(names) - 0.5)
        return {
            name: min(max((one + other) / 2, low), high) + at * stride
            for at, (name, one, other) in enumerate(zip(names, rising, falling, strict=True))
        }

    def pile(self, seat: complex, count: int, *, of_a: bool) -> list[complex]:
        """Places for this many dots beside a set."""
        lines = math.ceil(count / PILE_LINE)
        length = math.ceil(count / lines) if count else 1
        outward, clear = -1 if of_a else 1, self.label_across / 2 + 11
        places = []
        for line, at in (divmod(number, length) for number in range(count)):
            if self.upright:
                across = clear + (length - 1 - at if of_a else at) * PITCH
                offset = complex(outward * across, (line - (lines - 1) / 2) * PITCH)
            else:
                offset = complex((at - (length - 1) / 2) * PITCH, outward * (clear + line * PITCH))
            places.append(seat + offset)
        return places

    def line_up(self, dots: int, smallest_group: int) -> LineUp | None:
        """None if this many dots do not fit in a line, with a label over each group."""
        room = self.last - self.first
        least = max(PITCH, (self.label_along + 4) / smallest_group)
        pitch = min(max(least, 2 * PITCH), room / max(dots, 1))
        return LineUp(self.first + (room - dots * pitch) / 2, pitch) if pitch >= least else None


def fits(side_a: Collection[str], side_b: Collection[str], dots: int) -> bool:
    """Whether both screens have room for these sets, with piles of up to this many dots."""
    seats = max(len(side_a), len(side_b))
    return seats <= _MOST_SEATS and seats * _wide_seat([*side_a, *side_b], dots) <= PAGE.real


def wide_floor(side_a: Collection[str], side_b: Collection[str], dots: int) -> Floor:
    """A floor smaller than the page is drawn with larger labels."""
    names = [*side_a, *side_b]
    needed = max(len(side_a), len(side_b)) * _wide_seat(names, dots)
    size = PAGE * min(1, max(1 / _MOST_MAGNIFIED, 1.1 * needed / PAGE.real))
    depth = TEXT_LINE + 22 + PITCH * (1 + (dots > PILE_LINE))
    return Floor(
        False, size, 6, size.real - 6, depth, size.imag - depth, widest(names), NODE_HEIGHT
    )


def upright_floor(side_a: Collection[str], side_b: Collection[str], dots: int) -> Floor:
    label = widest([*side_a, *side_b])
    depth = 10 + PITCH * min(dots, PILE_LINE) + label / 2
    width = max(_PHONE_WIDTH, 2 * depth + label + _LEAST_GAP)
    lined_up = min(len(side_a) * dots * PITCH, _LONGEST_UPRIGHT)
    length = max(max(len(side_a), len(side_b)) * _UPRIGHT_SEAT, lined_up, _LEAST_UPRIGHT)
    size = complex(width, length + 2 * TEXT_LINE)
    return Floor(
        True, size, TEXT_LINE, TEXT_LINE + length, depth, width - depth, NODE_HEIGHT, label
    )


def _wide_seat(names: Collection[str], dots: int) -> float:
    return max(widest(names), PITCH * min(dots, PILE_LINE)) + 16
