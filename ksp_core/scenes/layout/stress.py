"""Labeled points in a box: linked ones near each other, each group compact, and no two touching.

Stress majorization gives each component its shape, and a crowd is spread over a lattice. The
points then come to rest under the forces of `energy`.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, shortest_path
from scipy.spatial.distance import cdist

from ksp_core.scenes.layout.energy import relaxed
from ksp_core.scenes.layout.web import (
    CROWDED,
    GAP,
    LONG_LINK,
    MARGIN,
    SIDE,
    Places,
    Reals,
    Web,
    even_spacing,
    symmetric,
)
from ksp_core.scenes.metrics import NODE_HEIGHT

_MOST_STRETCH = 2.2
_STARTS = 4


def seats(width: float, size: complex) -> Places:
    """As many places as the box has for labels of this width, in rows."""
    reach = complex(width, NODE_HEIGHT) / 2 + complex(MARGIN, MARGIN)
    across = int((size.real - 2 * reach.real) // (width + GAP)) + 1
    down = int((size.imag - 2 * reach.imag) // (NODE_HEIGHT + GAP)) + 1
    xs = np.linspace(reach.real, size.real - reach.real, max(across, 0))
    ys = np.linspace(reach.imag, size.imag - reach.imag, max(down, 0))
    return np.asarray(xs[:, None] + 1j * ys).ravel()


@lru_cache(maxsize=256)
def laid_out(web: Web, size: complex, given: tuple[complex, ...]) -> tuple[complex, ...]:
    """There must be `seats` for all. Points with `given` places move only if they would touch."""
    room = size - complex(max(web.widths), NODE_HEIGHT) - 2 * complex(MARGIN, MARGIN)
    if given:
        most_stretch = 1.3 if size.real > size.imag else 1.8
        points = size / 2 + _fitted(np.array(given), room, most_stretch)
        if _touching(points, web):
            points = relaxed(points, web._replace(links=(), groups=()), size)[1]
    else:
        points = np.zeros(len(web.widths), complex)
        for members, shape, center, box in _tiled(_components(web), size / 2, room):
            points[members] = center + _fitted(shape, box, _MOST_STRETCH)
        spacing = even_spacing(len(points), size)
        starts = [points] if spacing >= CROWDED else []
        if not starts or (web.thorough and spacing < 1.3 * SIDE):
            starts.append(_on_a_lattice(_fitted(points, room, math.inf), web, room) + size / 2)
        points = min((relaxed(start, web, size) for start in starts), key=lambda one: one[0])[1]
    if _touching(points, web):
        free = seats(max(web.widths), size)
        points = free[linear_sum_assignment(np.abs(points[:, None] - free) ** 2)[1]]
    return tuple(map(complex, points.round(1)))


class _Component(NamedTuple):
    members: NDArray[np.intp]
    shape: Places


@lru_cache(maxsize=16)
def _components(web: Web) -> list[_Component]:
    lengths = symmetric(len(web.widths), (web.links, LONG_LINK), (web.sides, 1))
    count, labels = connected_components(lengths)
    distances = shortest_path(lengths)
    parts = (np.flatnonzero(labels == label) for label in range(count))
    return [_Component(part, _shape(distances[np.ix_(part, part)])) for part in parts]


def _shape(distances: Reals) -> Places:
    """The best of a few runs of stress majorization, with its long axis across."""
    count = len(distances)
    if count == 1:
        return np.zeros(1, complex)
    weights = 1 / (distances + np.diag(np.full(count, np.inf))) ** 2
    solver = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / count)
    # A third dimension that shrinks to nothing lets a twisted part turn over.
    points = np.random.default_rng(0).normal(size=(_STARTS, count, 3)) / 10
    # Each axis of the start runs between two far points, as in Faloutsos and Lin's FastMap.
    squares = distances**2
    for axis in range(2):
        one = squares[0].argmax()
        other = squares[one].argmax()
        along = (squares[one] - squares[other]) / (2 * math.sqrt(max(squares[one, other], 1)))
        points[:, :, axis] += along
        squares = squares - (along[:, None] - along) ** 2
    points *= np.array([1, 1, 10])
    for depth in np.linspace(1.2, -0.6, 50).clip(0, 1):
        points[:, :, 2] *= depth
        apart = np.array([cdist(start, start) for start in points]) + 1e-6
        pull = weights * distances / apart
        points = solver @ (pull.sum(axis=2)[:, :, None] * points - pull @ points)
    best = points[(weights * (apart - distances) ** 2).sum(axis=(1, 2)).argmin()]
    shape = best[:, 0] + 1j * best[:, 1]
    shape *= np.exp(-0.5j * np.angle((shape**2).sum()))
    return np.asarray(-shape if shape[0].real > 0 else shape)


def _tiled(
    parts: Sequence[_Component], center: complex, box: complex
) -> Iterator[tuple[NDArray[np.intp], Places, complex, complex]]:
    """Each component with a box as large as its share of the points, turned to lie along it."""
    if len(parts) == 1:
        members, shape = parts[0]
        yield members, shape * (1j if box.imag > box.real else 1), center, box
        return
    sizes = np.cumsum([len(part.members) for part in parts])
    cut = int(np.abs(sizes[:-1] - sizes[-1] / 2).argmin()) + 1
    share = sizes[cut - 1] / sizes[-1]
    along = complex(box.real, 0) if box.real > box.imag else complex(0, box.imag)
    aisle = along * min(40 / abs(along), min(share, 1 - share))
    for half, part, side in ((parts[:cut], share, -1), (parts[cut:], 1 - share, 1)):
        lost = along * (1 - part) + aisle / 2
        yield from _tiled(half, center + side * lost / 2, box - lost)


def _fitted(points: Places, box: complex, most_stretch: float) -> Places:
    """Centered on 0, and filling the box as far as the shape may be stretched."""
    xs, ys = points.real, points.imag
    scales = np.array([box.real, box.imag]) / np.maximum([np.ptp(xs), np.ptp(ys)], 1e-9)
    across, down = np.minimum(scales, most_stretch * scales.min())
    xs, ys = xs - (xs.min() + xs.max()) / 2, ys - (ys.min() + ys.max()) / 2
    return np.asarray(across * xs + 1j * down * ys)


def _on_a_lattice(points: Places, web: Web, room: complex) -> Places:
    """A crowd spread over a triangular lattice, where swaps then draw each group together."""
    count = len(points)
    rows = max(round(math.sqrt(1.3 * count * room.imag / room.real) + 0.5), 2)
    across = math.ceil(1.08 * count / rows)
    x, y = np.meshgrid(np.arange(across), np.arange(rows))
    lattice = room.real * (x + y % 2 / 2) / (across - 0.5) + 1j * room.imag * y / (rows - 1)
    sites: Places = np.ravel(lattice - room / 2)
    taken = linear_sum_assignment(np.abs(points[:, None] - sites) ** 2)[1]
    sites = np.concatenate([sites[taken], np.delete(sites, taken)])
    ties = symmetric(len(sites), (web.links, min(0.15, 0.3 * count / (len(web.links) + 1))))
    for group in web.groups:
        ties[np.ix_(group, group)] += 1 - np.eye(len(group))
    sparse_ties, lengths = csr_array(ties), np.abs(sites[:, None] - sites) ** 1.5
    for _ in range(4 * count):
        there = sparse_ties @ lengths  # the cost of each point at each site
        moved = there - there.diagonal()[:, None]
        change = moved + moved.T + 2 * ties * lengths
        one, other = np.unravel_index(change.argmin(), change.shape)
        if change[one, other] > -1:
            break
        for rows_of in (sites, lengths, lengths.T):
            rows_of[[one, other]] = rows_of[[other, one]]
    return np.asarray(sites[:count])


def _touching(points: Places, web: Web) -> bool:
    offsets, widths = points[:, None] - points, np.array(web.widths)
    across = np.abs(offsets.real) - (widths[:, None] + widths) / 2
    gaps = np.maximum(across, np.abs(offsets.imag) - NODE_HEIGHT)
    return bool((gaps < GAP / 2).sum() > len(points))  # each point touches itself
