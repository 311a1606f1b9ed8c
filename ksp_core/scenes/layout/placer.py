"""The one label placer: of the spots that a label may take, it finds the best that is clear.

>>> placer = Placer(100 + 100j)
>>> placer.block([Box(50 + 50j, 30)])
>>> placer.take([55 + 50j, 95 + 50j, 50 + 20j], 30)  # on the box, off the edge, clear
2
>>> placer.take([50 + 25j], 30) is None
True

What a label should only rather avoid, such as a line, is a cost.

>>> line = Boxes(Box(x + 80j, 8, 8) for x in (10, 20, 30))
>>> spots = [20 + 80j, 80 + 80j]
>>> placer.take(spots, 30, costs=line.overlaps(spots, 30).sum(axis=1))
1
"""

from collections.abc import Iterable, Sequence

import numpy as np

from ksp_core.scenes.layout.plane import Box, Mask, Points, Reals
from ksp_core.scenes.metrics import NODE_HEIGHT

Spots = Sequence[complex] | Points


class Boxes:
    """What is in the way. A label is tested against it at many spots at once."""

    def __init__(self, boxes: Iterable[Box] = ()) -> None:
        self._boxes = list(boxes)
        self._table = np.zeros((4, 0))

    def block(self, boxes: Iterable[Box]) -> None:
        """Put these in the way. A line is a few small boxes along it."""
        self._boxes += boxes

    def _columns(self) -> Reals:
        """A column for each box: its x and y, and half of its width and height."""
        if new := self._boxes[self._table.shape[1] :]:
            rows = [(at.real, at.imag, width / 2, height / 2) for at, width, height in new]
            self._table = np.concatenate([self._table, np.array(rows).T], axis=1)
        return self._table

    def gaps(self, spots: Spots, width: float, height: float = NODE_HEIGHT) -> Reals:
        """From a label at each spot to each box, in the order they came. See `Box.gap`."""
        centers = np.asarray(spots, complex)[..., None]
        x, y, across, down = self._columns()
        return np.asarray(
            np.maximum(
                np.abs(centers.real - x) - (across + width / 2),
                np.abs(centers.imag - y) - (down + height / 2),
            )
        )

    def overlaps(self, spots: Spots, width: float, height: float = NODE_HEIGHT) -> Mask:
        return self.gaps(spots, width, height) < 0

    def clearance(self, spots: Spots, width: float, height: float = NODE_HEIGHT) -> Reals:
        """For each spot, how far a label there is from the nearest box. Negative on one."""
        return np.asarray(self.gaps(spots, width, height).min(axis=-1, initial=np.inf))


class Placer(Boxes):
    """Takes the labels one by one, the most important first."""

    def __init__(self, room: complex | None, gap: float = 2) -> None:
        """A spot is clear if it lies in the room, if there is one, and leaves this `gap`."""
        super().__init__()
        self._room, self._gap = room, gap

    def is_inside(self, spots: Spots, width: float, height: float = NODE_HEIGHT) -> Mask:
        if self._room is None:
            return np.full(np.shape(spots), True)
        offsets = np.asarray(spots, complex) - self._room / 2
        most = (self._room - complex(width, height)) / 2 + (0.01 + 0.01j)
        return np.asarray((abs(offsets.real) <= most.real) & (abs(offsets.imag) <= most.imag))

    def clearance(self, spots: Spots, width: float, height: float = NODE_HEIGHT) -> Reals:
        """A label that would stick out of the room has none at all."""
        inside = super().clearance(spots, width, height)
        return np.where(self.is_inside(spots, width, height), inside, -np.inf)

    def clear_spots(
        self, xs: Reals, ys: Reals, width: float, height: float = NODE_HEIGHT
    ) -> Points:
        """The spots of this grid that are clear."""
        # A box blocks a rectangle of the grid, so rows and columns can be tested apart.
        x, y, across, down = self._columns()
        columns = np.abs(xs[:, None] - x) < across + width / 2 + self._gap
        rows = np.abs(ys[:, None] - y) < down + height / 2 + self._gap
        spots = (xs[:, None] + 1j * ys)[~(columns @ rows.T)]
        return np.asarray(spots[self.is_inside(spots, width, height)])

    def take(
        self,
        spots: Spots,
        width: float,
        height: float = NODE_HEIGHT,
        insist: bool = False,
        costs: Reals | None = None,
    ) -> int | None:
        """The index of the cheapest clear spot, or of the first. It is then in the way too.

        If none is clear, that is None, or with `insist` the one with the most clearance.
        """
        if not len(spots):
            return None
        costs = np.zeros(len(spots)) if costs is None else costs
        best = int(costs.argmin())
        # That one is mostly clear, and there may be hundreds.
        if not self._is_clear(Box(complex(spots[best]), width, height)):
            clearance = np.minimum(self.clearance(spots, width, height), self._gap)
            best = int(np.lexsort([costs, -clearance])[0])
            if clearance[best] < self._gap and not insist:
                return None
        self.block([Box(complex(spots[best]), width, height)])
        return best

    def _is_clear(self, label: Box) -> bool:
        is_inside = self._room is None or label.fits(self._room)
        return is_inside and min(map(label.gap, self._boxes), default=np.inf) >= self._gap
