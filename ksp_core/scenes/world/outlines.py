"""Smooth outlines around some labeled points that take in none of the others."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import cast

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry, MultiLineString

from ksp_core.model.instance import Element
from ksp_core.scenes.layout.plane import Mask, Points, width_of
from ksp_core.scenes.metrics import NODE_HEIGHT

Rings = tuple[tuple[tuple[float, float], ...], ...]

_RADIUS = NODE_HEIGHT / 2
_ARC_STEPS = 6
_STRIDE = 9
_SWERVES = np.linspace(-60, 60, 31)


def xy(points: Iterable[complex]) -> list[tuple[float, float]]:
    return [(point.real, point.imag) for point in points]


def boxes(centers: Points, reach: complex) -> NDArray[np.object_]:
    low, high = centers - reach, centers + reach
    return np.asarray(shapely.box(low.real, low.imag, high.real, high.imag))


def within(shape: Geometry | None, spots: Points) -> Mask:
    return np.asarray(shapely.contains_xy(shape, spots.real, spots.imag))


def grown(shape: Geometry, *distances: float) -> Geometry:
    """Grown by each distance in turn. Out and in again rounds dents; in and out, corners."""
    for distance in distances:
        # Each buffer multiplies the corners, and the next one pays for them.
        shape = shapely.buffer(_thinned(shape), distance, quad_segs=_ARC_STEPS)
    return shape


def _joined(lines: NDArray[np.object_]) -> Geometry:
    return cast(Geometry, shapely.multilinestrings(lines))


def _thinned(shape: Geometry) -> Geometry:
    return shapely.simplify(shape, 0.2, preserve_topology=False)


def rings_of(shape: Geometry) -> Rings:
    rings = shapely.get_rings(shapely.get_parts(_thinned(shape)))
    corners = (shapely.get_coordinates(ring)[:-1].round(1).T.tolist() for ring in rings)
    return tuple(tuple(zip(xs, ys, strict=True)) for xs, ys in corners)


class Outliner:
    """Draws outlines among these labeled points."""

    def __init__(self, places: Mapping[Element, complex]) -> None:
        self._index = {element: at for at, element in enumerate(places)}
        self._points = np.array(list(places.values()))
        self._reach = np.array([width_of(element) / 2 - _RADIUS + 0.01 for element in places])
        # A label is all that lies within its radius of a short level line, its spine.
        ends = np.column_stack([self._points - self._reach, self._points + self._reach])
        self._spines = np.asarray(shapely.linestrings(ends.real, ends.imag))
        # A set's solid outline and its offer follow the same bands.
        self._bands = cache(self._find_bands)

    def around(
        self, members: Sequence[Element], pad: float, route: Sequence[complex] = ()
    ) -> Geometry | None:
        """One shape that reaches `pad` beyond the members' labels, or None if others cut it apart.

        It is their hull where that is free of other points. Else bands join the members, along
        `route` if there is one.
        """
        own = self._mask(members)
        spines = _joined(self._spines[own])
        hull = shapely.convex_hull(spines)
        if route or shapely.dwithin(hull, self._spines[~own], 1.4 * _RADIUS).any():
            lines = MultiLineString([xy(route)]) if route else self._bands(tuple(members))
            bands = grown(lines, 2 + pad / 2)
            shape = grown(shapely.union(bands, grown(spines, _RADIUS + pad)), 14, -14)
        else:
            # The hull of two short spines is a sliver, which `grown` would thin to nothing.
            shape = shapely.buffer(hull, _RADIUS + pad, quad_segs=_ARC_STEPS)
        # Where it can, it also keeps clear of the outlines that the others may have.
        spaced = self._dented(shape, own, _RADIUS + pad + 1.5, spared=_RADIUS + 2)
        if spaced is shape:
            return shape
        tries = (self._dented(one, own, _RADIUS + 1) for one in (spaced, shape) if one)
        return next(filter(None, tries), None)

    def _mask(self, members: Sequence[Element]) -> Mask:
        own = np.zeros(len(self._points), bool)
        own[[self._index[member] for member in members]] = True
        return own

    def _dented(
        self, shape: Geometry, own: Mask, reach: float, spared: float = 0
    ) -> Geometry | None:
        """What lies beyond `reach` of all others, or within `spared` of a member.

        None unless one piece of it holds the members.
        """
        others = self._spines[~own]
        hit = others[shapely.dwithin(shape, others, reach)]
        if not len(hit):
            return shape
        spines = _joined(self._spines[own])
        cut = shapely.difference(shape, grown(_joined(hit), reach))
        if spared:
            cut = shapely.union(cut, grown(spines, spared))
        parts = shapely.get_parts(grown(cut, -1.5, 1.5))
        labels = grown(spines, _RADIUS - 2)
        return next((part for part in parts if shapely.covers(part, labels)), None)

    def _find_bands(self, members: tuple[Element, ...]) -> Geometry:
        """A shortest tree on the members, by Prim's method."""
        own = self._mask(members)
        first, *waiting = self._points[own].tolist()
        tree, bands = [first], [xy([first, first])]
        while waiting:
            pairs = ((one, other) for one in tree for other in waiting)
            start, end = min(pairs, key=lambda pair: abs(pair[0] - pair[1]))
            waiting.remove(end)
            tree.append(end)
            bands.append(xy(self._swerving(start, end, own)))
        return MultiLineString(bands)

    def _swerving(self, start: complex, end: complex, own: Mask) -> Sequence[complex]:
        """The way that best avoids sharp turns and other points, by dynamic programming."""
        line = np.linspace(start, end, int(abs(end - start) / _STRIDE) + 3)
        spots = line[:, None] + 1j * (end - start) / abs(end - start) * _SWERVES
        near = ~own & (np.abs(self._points[:, None] - line).min(axis=1) < 90)
        offsets = spots[:, :, None] - self._points[near]
        apart = np.hypot((np.abs(offsets.real) - self._reach[near]).clip(0), offsets.imag)
        costs = ((2 * _RADIUS - apart).clip(0) ** 3).sum(axis=2)
        middle = len(_SWERVES) // 2
        if not costs[:, middle].any():
            return start, end
        turns = (_SWERVES[:, None] - _SWERVES) ** 2
        total, before = turns[middle], []
        for cost in costs[1:-1]:
            ways = turns + total + cost
            before.append(ways.argmin(axis=1))
            total = ways.min(axis=1)
        chosen = [middle]
        for best in reversed(before):
            chosen.append(best[chosen[-1]])
        path = spots[np.arange(len(line)), [middle, *reversed(chosen)]]
        for _ in range(2):
            path[1:-1] = (path[:-2] + 2 * path[1:-1] + path[2:]) / 4
        return list(path.tolist())
