"""Where each set's name goes: on its shape, clear of other labels, and if it can, of other sets."""

from collections.abc import Collection, Mapping
from functools import cache

import numpy as np
import shapely
from numpy.typing import NDArray

from ksp_core.scenes.layout.plane import width_of
from ksp_core.scenes.metrics import NODE_HEIGHT, node_width
from ksp_core.scenes.world.ground import Ground
from ksp_core.scenes.world.web import Places, Reals

_GRID = 4
_GAP = 2
_MOST_SPOTS = 400
#: A name may lie this far beside its shape, which counts as being `_ASTRAY` off its middle.
_BESIDE, _ASTRAY = 19, 100


class Namer:
    def __init__(self, ground: Ground) -> None:
        self._ground = ground
        nodes = ground.nodes()
        self._labels = np.array([complex(node.x, node.y) for node in nodes])
        self._widths = np.array([node_width(node.label) for node in nodes])
        self._spots = cache(self._find_spots)
        self._shared = cache(self._find_shared)

    def places(self, solid: Mapping[str, bool], marked: Collection[str]) -> dict[str, complex]:
        """For the sets drawn, the most important first. A name without room is left out.

        Only a marked set's name may stand beside its shape.
        """
        placed: dict[str, complex] = {}
        for name in solid:
            spots, costs = self._spots(name)
            allowed = (costs < _ASTRAY) | (name in marked)
            if not len(spots):
                continue
            members = set(self._ground.instance.sets[name])
            for other, is_solid in solid.items():
                if other != name and not members.isdisjoint(self._ground.instance.sets[other]):
                    costs = costs + 0.7 * _ASTRAY * self._shared(name, other, is_solid)
            taken = np.array(list(placed.values())), np.array(list(map(width_of, placed)))
            free = allowed & _clear(spots, width_of(name), *taken)
            if free.any():
                placed[name] = complex(spots[free][costs[free].argmin()])
        return placed

    def _find_spots(self, name: str) -> tuple[Places, Reals]:
        ground, width = self._ground, width_of(name)
        shape = ground.shape(name, True) if width <= ground.widest_name else None
        if shape is None:
            return np.zeros(0, complex), np.zeros(0)
        middle = complex(*shapely.get_coordinates(shapely.centroid(shape))[0].round(1))
        left, top, right, bottom = shapely.bounds(shape) + np.array([-1, -1, 1, 1]) * _BESIDE
        xs = _steps(middle.real, max(left, width / 2), min(right, ground.size.real - width / 2))
        half = NODE_HEIGHT / 2
        ys = _steps(middle.imag, max(top, half), min(bottom, ground.size.imag - half))
        spots = (xs[:, None] + 1j * ys).ravel()
        spots = spots[_within(shapely.buffer(shape, _BESIDE), spots)]
        spots = spots[_clear(spots, width, self._labels, self._widths)]
        spots = spots[ground.suits_name(name, spots, complex(width / 2, half))]
        costs = np.abs(spots - middle) / 2 + _ASTRAY * ~_within(shapely.buffer(shape, -2), spots)
        best = costs.argsort(kind="stable")[:_MOST_SPOTS]
        return spots[best], costs[best]

    def _find_shared(self, name: str, other: str, solid: bool) -> NDArray[np.bool_]:
        """Which of the name's spots would put its label on the other set."""
        return _within(shapely.buffer(self._ground.shape(other, solid), 10), self._spots(name)[0])


def _steps(middle: float, low: float, high: float) -> Reals:
    return middle + _GRID * np.arange(-((middle - low) // _GRID), (high - middle) // _GRID + 1)


def _within(shape: shapely.Geometry | None, spots: Places) -> NDArray[np.bool_]:
    return np.asarray(shapely.contains_xy(shape, spots.real, spots.imag))


def _clear(spots: Places, width: float, labels: Places, widths: Reals) -> NDArray[np.bool_]:
    offsets = spots[:, None] - labels
    beside = np.abs(offsets.real) >= (width + widths) / 2 + _GAP
    return np.asarray((beside | (np.abs(offsets.imag) >= NODE_HEIGHT + _GAP)).all(axis=1))
