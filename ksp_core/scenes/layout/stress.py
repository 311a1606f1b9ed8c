"""The one layout of a graph: linked points lie near each other, and no two labels touch.

Stress majorization gives each component its shape, and a crowd is spread over a lattice. The
points then come to rest under the `forces`.

>>> path = Hypergraph(widths=(24, 24, 24), sets=((0, 1), (1, 2)))
>>> left, middle, right = stress_layout(path, 400 + 100j)
>>> left.real < middle.real < right.real
True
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

from ksp_core.scenes.layout.forces import (
    CROWDED,
    GAP,
    LONG_LINK,
    MARGIN,
    SIDE,
    Hypergraph,
    even_spacing,
    relaxed,
    symmetric,
)
from ksp_core.scenes.layout.plane import Points, Reals, extent, is_upright, stretched
from ksp_core.scenes.metrics import NODE_HEIGHT

#: How much more a shape may be stretched one way than the other, with compact sets and without.
_MOST_STRETCH, _MOST_LOOSE_STRETCH = 2.2, 2.8
#: Among more lines than these, a few crossings more or less go unseen.
_MOST_LINES_COUNTED = 60
#: The runs that start near one good guess, and those from anywhere, which may cross less.
_GUIDED_STARTS, _WILD_STARTS = 4, 12


def grid(width: float, room: complex) -> Points:
    """As many places as the room has for labels of this width, in rows."""
    reach = complex(width, NODE_HEIGHT) / 2 + MARGIN
    across = int((room.real - 2 * reach.real) // (width + GAP)) + 1
    down = int((room.imag - 2 * reach.imag) // (NODE_HEIGHT + GAP)) + 1
    xs = np.linspace(reach.real, room.real - reach.real, max(across, 0))
    ys = np.linspace(reach.imag, room.imag - reach.imag, max(down, 0))
    return np.asarray(xs[:, None] + 1j * ys).ravel()


@lru_cache(maxsize=256)
def stress_layout(
    graph: Hypergraph,
    room: complex,
    given: tuple[complex, ...] = (),
    margin: complex = MARGIN,
    thorough: bool = False,
) -> tuple[complex, ...]:
    """Points with `given` places are fitted to the room, and move only if they would touch.

    The `margin` is entered only for lack of room. A `thorough` layout has a second try from a
    lattice. Labels touch only if the room's `grid` has too few places.
    """
    box = room - complex(max(graph.widths), NODE_HEIGHT) - 2 * margin
    if given:
        points = room / 2 + _fitted(np.array(given), box, 1.8 if is_upright(room) else 1.3)
        if _touching(points, graph):
            points = relaxed(points, Hypergraph(graph.widths), room)[1]
    else:
        points = np.zeros(len(graph.widths), complex)
        most_stretch = _MOST_STRETCH if graph.is_compact else _MOST_LOOSE_STRETCH
        for members, shape, center, tile in _tiled(_components(graph), room / 2, box):
            points[members] = center + _fitted(shape, tile, most_stretch)
        spacing = even_spacing(len(points), room)
        starts = [points] if spacing >= CROWDED else []
        if not starts or (thorough and spacing < 1.3 * SIDE):
            starts.append(_on_a_lattice(_fitted(points, box, math.inf), graph, box) + room / 2)
        points = min((relaxed(start, graph, room) for start in starts), key=lambda one: one[0])[1]
    if _touching(points, graph) and len(free := grid(max(graph.widths), room)) >= len(points):
        points = free[linear_sum_assignment(np.abs(points[:, None] - free) ** 2)[1]]
    return tuple(map(complex, points.round(1)))


class _Component(NamedTuple):
    members: NDArray[np.intp]
    shape: Points


@lru_cache(maxsize=16)
def _components(graph: Hypergraph) -> list[_Component]:
    lengths = csr_array(symmetric(len(graph.widths), (graph.links, LONG_LINK), (graph.sides, 1)))
    count, labels = connected_components(lengths)
    distances = shortest_path(lengths)
    parts = (np.flatnonzero(labels == label) for label in range(count))
    lines = symmetric(len(graph.widths), ([] if graph.is_compact else graph.sides, 1))
    blocks = ((part, np.ix_(part, part)) for part in parts)
    return [_Component(part, _shape(distances[block], lines[block])) for part, block in blocks]


def _shape(distances: Reals, lines: Reals) -> Points:
    """The best of a few runs of stress majorization, with its long axis across.

    That is the one in which the fewest of these `lines` cross, and then the one of least stress.
    """
    count = len(distances)
    if count <= 2:
        return np.arange(count, dtype=complex)
    weights = 1 / (distances + np.diag(np.full(count, np.inf))) ** 2
    solver = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / count)
    # A tree, or a graph with one cycle, lies flat anyway.
    points = _starts(distances, _WILD_STARTS if lines.sum() / 2 > count else 0)
    # A third dimension that shrinks to nothing lets a twisted part turn over.
    for depth in np.linspace(1.2, -0.6, 50).clip(0, 1):
        points[:, :, 2] *= depth
        apart = _apart(points)
        pull = weights * distances / apart
        points = solver @ (pull.sum(axis=2)[:, :, None] * points - pull @ points)
    shapes = points[:, :, 0] + 1j * points[:, :, 1]
    stresses = (weights * (apart - distances) ** 2).sum(axis=(1, 2))
    shape = shapes[np.lexsort([stresses, _crossings(shapes, lines)])[0]]
    # A round shape has no long axis, and lies along its first point.
    moment = (shape**2).sum()
    is_round = abs(moment) < 0.03 * (np.abs(shape) ** 2).sum()
    shape *= np.exp(-0.5j * np.angle(shape[0] ** 2 if is_round else moment))
    return np.asarray(-shape if shape[0].real > 0 else shape)


def _starts(distances: Reals, wild: int) -> Reals:
    """For each run, the points in three dimensions."""
    points = np.random.default_rng(0).normal(size=(_GUIDED_STARTS + wild, len(distances), 3))
    points[:_GUIDED_STARTS, :, :2] /= 10
    points[_GUIDED_STARTS:] *= 3
    # Each axis runs between two far points, as in Faloutsos and Lin's FastMap.
    squares = distances**2
    for axis in range(2):
        one = squares[0].argmax()
        other = squares[one].argmax()
        along = (squares[one] - squares[other]) / (2 * math.sqrt(max(squares[one, other], 1)))
        points[:, :, axis] += along
        squares = squares - (along[:, None] - along) ** 2
    return points


def _apart(points: Reals) -> Reals:
    """For each run, the distances between its points, none of them quite 0."""
    products = points @ points.swapaxes(1, 2)
    squares = products.diagonal(axis1=1, axis2=2)
    return np.asarray(np.sqrt(np.abs(squares[:, None] + squares[:, :, None] - 2 * products)) + 1e-6)


def _crossings(shapes: Points, lines: Reals) -> Reals:
    """For each shape, how many pairs of the lines in this matrix cross."""
    first, second = np.nonzero(np.triu(lines))
    if len(first) > _MOST_LINES_COUNTED:
        return np.zeros(len(shapes))
    start, end = shapes[:, first, None], shapes[:, second, None]
    # On which side of each line each point lies.
    side = ((shapes[:, None] - start) * (end - start).conj()).imag
    separates = side[:, :, first] * side[:, :, second] < -1e-9
    return np.asarray((separates & separates.swapaxes(1, 2)).sum(axis=(1, 2)) / 2)


def _tiled(
    parts: Sequence[_Component], center: complex, box: complex
) -> Iterator[tuple[NDArray[np.intp], Points, complex, complex]]:
    """Each component with a box as large as its share of the points, turned to lie along it."""
    if len(parts) == 1:
        members, shape = parts[0]
        yield members, shape * (1j if is_upright(box) else 1), center, box
        return
    sizes = np.cumsum([len(part.members) for part in parts])
    cut = int(np.abs(sizes[:-1] - sizes[-1] / 2).argmin()) + 1
    share = sizes[cut - 1] / sizes[-1]
    along = complex(box.real, 0) if box.real > box.imag else complex(0, box.imag)
    aisle = along * min(40 / abs(along), min(share, 1 - share))
    for half, part, side in ((parts[:cut], share, -1), (parts[cut:], 1 - share, 1)):
        lost = along * (1 - part) + aisle / 2
        yield from _tiled(half, center + side * lost / 2, box - lost)


def _fitted(points: Points, box: complex, most_stretch: float) -> Points:
    """Centered on 0, and filling the box as far as the shape may be stretched."""
    span = extent(points)
    scales = np.array([box.real, box.imag]) / np.maximum([span.real, span.imag], 1e-9)
    middle = complex(points.real.min(), points.imag.min()) + span / 2
    return stretched(points - middle, *np.minimum(scales, most_stretch * scales.min()))


def _on_a_lattice(points: Points, graph: Hypergraph, room: complex) -> Points:
    """A crowd spread over a triangular lattice, where swaps then draw each set together."""
    count = len(points)
    rows = max(round(math.sqrt(1.3 * count * room.imag / room.real) + 0.5), 2)
    across = math.ceil(1.08 * count / rows)
    x, y = np.meshgrid(np.arange(across), np.arange(rows))
    lattice = room.real * (x + y % 2 / 2) / (across - 0.5) + 1j * room.imag * y / (rows - 1)
    sites: Points = np.ravel(lattice - room / 2)
    taken = linear_sum_assignment(np.abs(points[:, None] - sites) ** 2)[1]
    sites = np.concatenate([sites[taken], np.delete(sites, taken)])
    ties = symmetric(len(sites), (graph.links, min(0.15, 0.3 * count / (len(graph.links) + 1))))
    for members in graph.sets:
        ties[np.ix_(members, members)] += 1 - np.eye(len(members))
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


def _touching(points: Points, graph: Hypergraph) -> bool:
    offsets, widths = points[:, None] - points, np.array(graph.widths)
    across = np.abs(offsets.real) - (widths[:, None] + widths) / 2
    gaps = np.maximum(across, np.abs(offsets.imag) - NODE_HEIGHT)
    return bool((gaps < GAP / 2).sum() > len(points))  # each point touches itself
