"""Where each set's name goes: on its shape, clear of other labels, and if it can, of other sets."""

from collections.abc import Collection, Mapping
from functools import cache

import numpy as np
import shapely
from numpy.typing import NDArray

from ksp_core.scenes.layout.placer import Placer
from ksp_core.scenes.layout.plane import width_of
from ksp_core.scenes.layout.web import Places, Reals
from ksp_core.scenes.metrics import NODE_HEIGHT, node_width
from ksp_core.scenes.world.ground import Ground

_GRID = 4
_GAP = 2
_MOST_SPOTS = 400
#: A name may lie this far beside its shape, which counts as being `_ASTRAY` off its middle.
_BESIDE, _ASTRAY = 19, 100
#: A name this near another set's shape seems to be on it.
_NEAR = 10


class Namer:
    def __init__(self, ground: Ground) -> None:
        self._ground = ground
        nodes = ground.nodes()
        self._labels = np.array([complex(node.x, node.y) for node in nodes])
        self._widths = np.array([node_width(node.label) for node in nodes])
        self._spots = cache(self._find_spots)
        self._ranked = cache(self._rank)
        self._rough = cache(self._roughen)

    def places(self, solid: Mapping[str, bool], marked: Collection[str]) -> dict[str, complex]:
        """For the sets drawn, the most important first. A name without room is left out.

        Only a marked set's name may stand beside its shape.
        """
        sets = self._ground.instance.sets
        placer = Placer(self._ground.size, _GAP)
        placed: dict[str, complex] = {}
        for name in solid:
            members = set(sets[name])
            crossing = (one for one in solid.items() if not members.isdisjoint(sets[one[0]]))
            spots = self._ranked(name, frozenset(crossing) - {(name, solid[name])}, name in marked)
            if (best := placer.take(spots, width_of(name))) is not None:
                placed[name] = complex(spots[best])
        return placed

    def _rank(self, name: str, crossing: frozenset[tuple[str, bool]], is_marked: bool) -> Places:
        """The best spot first, given the other sets that lie across this one."""
        spots, costs = self._spots(name)
        allowed = (costs < _ASTRAY) | is_marked
        shared = sum(_within(self._rough(*other, _NEAR), spots) for other in crossing)
        order = (costs + 0.7 * _ASTRAY * shared)[allowed].argsort(kind="stable")
        return spots[allowed][order]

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
        # A label blocks a rectangle of the grid, so rows and columns can be tested apart.
        across = np.abs(xs[:, None] - self._labels.real) < (width + self._widths) / 2 + _GAP
        down = np.abs(ys - self._labels.imag[:, None]) < NODE_HEIGHT + _GAP
        spots = (xs[:, None] + 1j * ys)[~(across @ down)]
        spots = spots[_within(self._rough(name, True, _BESIDE), spots)]
        spots = spots[ground.suits_name(name, spots, complex(width / 2, half))]
        costs = np.abs(spots - middle) / 2 + _ASTRAY * ~_within(self._rough(name, True, -2), spots)
        best = costs.argsort(kind="stable")[:_MOST_SPOTS]
        return spots[best], costs[best]

    def _roughen(self, name: str, solid: bool, reach: float) -> shapely.Geometry | None:
        """The set's shape grown by `reach`, to about a pixel. A smooth one takes far longer."""
        rough = shapely.simplify(self._ground.shape(name, solid), 0.7, preserve_topology=False)
        return shapely.buffer(rough, reach, quad_segs=3)


def _steps(middle: float, low: float, high: float) -> Reals:
    return middle + _GRID * np.arange(-((middle - low) // _GRID), (high - middle) // _GRID + 1)


def _within(shape: shapely.Geometry | None, spots: Places) -> NDArray[np.bool_]:
    return np.asarray(shapely.contains_xy(shape, spots.real, spots.imag))
