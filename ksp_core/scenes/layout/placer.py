"""The one label placer: of the spots that a label may take, it finds the best that is clear.

>>> placer = Placer(100 + 100j)
>>> placer.block([Box(50 + 50j, 30)])
>>> placer.take([55 + 50j, 95 + 50j, 50 + 20j], 30)  # on the box, off the edge, clear
2
>>> placer.take([50 + 25j], 30) is None
True
"""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from ksp_core.scenes.layout.plane import Box
from ksp_core.scenes.metrics import NODE_HEIGHT

Spots = Sequence[complex] | NDArray[np.complex128]


class Placer:
    """Takes the labels one by one, the most important first."""

    def __init__(self, room: complex, gap: float = 2) -> None:
        """A spot is clear if it leaves this `gap` to all that is in the way."""
        self._room, self._gap = room, gap
        self._centers = np.zeros(0, complex)
        self._sizes = np.zeros(0, complex)

    def block(self, boxes: Iterable[Box]) -> None:
        """Put these in the way. A line is a few small boxes along it."""
        new = [(box.center, complex(box.width, box.height)) for box in boxes]
        self._centers = np.append(self._centers, [center for center, _ in new])
        self._sizes = np.append(self._sizes, [size for _, size in new])

    def clearance(
        self, spots: Spots, width: float, height: float = NODE_HEIGHT
    ) -> NDArray[np.float64]:
        """For each spot, how far a label there is from the nearest box. Negative if it is on one.

        A label that would stick out of the room has none at all.
        """
        centers, half = np.asarray(spots, complex), complex(width, height) / 2
        offsets, reach = centers[:, None] - self._centers, self._sizes / 2 + half
        gaps = np.maximum(np.abs(offsets.real) - reach.real, np.abs(offsets.imag) - reach.imag)
        off_center, most = centers - self._room / 2, self._room / 2 - half + (0.01 + 0.01j)
        is_inside = (np.abs(off_center.real) <= most.real) & (np.abs(off_center.imag) <= most.imag)
        return np.where(is_inside, gaps.min(axis=1, initial=np.inf), -np.inf)

    def take(
        self, spots: Spots, width: float, height: float = NODE_HEIGHT, insist: bool = False
    ) -> int | None:
        """The index of the first clear spot, which is then in the way too.

        If none is clear, that is None, or with `insist` the one with the most clearance.
        """
        for tried in (spots[:1], spots):  # the first is mostly clear, and there may be hundreds
            clearance = np.minimum(self.clearance(tried, width, height), self._gap)
            if is_clear := self._gap in clearance:
                break
        if not (is_clear or (insist and len(spots))):
            return None
        best = int(clearance.argmax())
        self.block([Box(complex(spots[best]), width, height)])
        return best
