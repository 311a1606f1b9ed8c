"""The one layout of a graph: linked points lie near each other, and no two labels touch.

Stress majorization gives each component its shape, and a crowd is spread over a lattice. The
points then come to rest under forces that move them apart, off others' lines, and away from the
sets' names.

>>> path = Hypergraph(widths=(24, 24, 24), sets=((0, 1), (1, 2)))
>>> left, middle, right = stress_layout(path, 400 + 100j)
>>> left.real < middle.real < right.real
True
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, shortest_path

from ksp_core.scenes.layout.plane import Points, Reals, extent, is_upright, stretched
from ksp_core.scenes.metrics import NODE_HEIGHT

Pair = tuple[int, int]

#: The least space between two labels.
_GAP = 6
#: Between a label and the side of the room, for an outline.
_MARGIN = complex(8, 8)
#: A link outside the sets is this many times as long as one inside.
_LONG_LINK = 1.6
#: The length of a set's sides when there is room.
_SIDE = 64
#: Points that have a smaller square than this each are a crowd, and stay near a lattice.
CROWDED = 54

#: How much more a shape may be stretched one way than the other, with compact sets and without.
_MOST_STRETCH, _MOST_LOOSE_STRETCH = 2.2, 2.8
#: Among more lines than these, a few crossings more or less go unseen.
_MOST_LINES_COUNTED = 60
#: The runs that start near one good guess, and those from anywhere, which may cross less.
_GUIDED_STARTS, _WILD_STARTS = 4, 12

_STEPS = 60
#: The descent ends once this many steps have left this share of the energy.
_PATIENCE, _LITTLE_GAIN = 8, 0.97
#: With less energy than this, the points are about where they should be.
_AT_REST = 1
_LONGEST_MOVE = 12
_MOST_LINES_AVOIDED = 130
_ROOM_FOR_A_NAME = 40
#: The length of a set of two, which has to be seen as a line.
_PAIR = 84


class Hypergraph(NamedTuple):
    """What is to be laid out: labeled points, numbered from 0, and what ties them together."""

    widths: tuple[float, ...]
    #: Those that will be drawn, each with its name in its middle. An edge is a set of two.
    sets: tuple[tuple[int, ...], ...] = ()
    #: Further pairs that belong near each other.
    links: tuple[Pair, ...] = ()
    #: Whether the links are drawn, so that other points should keep off them.
    draws_links: bool = False
    #: Whether a set is drawn together, as an outline wants. Else it only gets room enough.
    is_compact: bool = True

    @property
    def sides(self) -> list[Pair]:
        return sorted({pair for points in self.sets for pair in combinations(sorted(points), 2)})


def even_spacing(count: int, room: complex) -> float:
    """How far apart the points would be if they were spread evenly."""
    return math.sqrt(room.real * room.imag / count)


def grid(width: float, room: complex) -> Points:
    """As many places as the room has for labels of this width, in rows."""
    reach = complex(width, NODE_HEIGHT) / 2 + _MARGIN
    across = int((room.real - 2 * reach.real) // (width + _GAP)) + 1
    down = int((room.imag - 2 * reach.imag) // (NODE_HEIGHT + _GAP)) + 1
    xs = np.linspace(reach.real, room.real - reach.real, max(across, 0))
    ys = np.linspace(reach.imag, room.imag - reach.imag, max(down, 0))
    return np.asarray(xs[:, None] + 1j * ys).ravel()


@lru_cache(maxsize=256)
def stress_layout(
    graph: Hypergraph,
    room: complex,
    given: tuple[complex, ...] = (),
    margin: complex = _MARGIN,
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
            points = _relaxed(points, Hypergraph(graph.widths), room)[1]
    else:
        points = np.zeros(len(graph.widths), complex)
        most_stretch = _MOST_STRETCH if graph.is_compact else _MOST_LOOSE_STRETCH
        for members, shape, center, tile in _tiled(_components(graph), room / 2, box):
            points[members] = center + _fitted(shape, tile, most_stretch)
        spacing = even_spacing(len(points), room)
        starts = [points] if spacing >= CROWDED else []
        if not starts or (thorough and spacing < 1.3 * _SIDE):
            starts.append(_on_a_lattice(_fitted(points, box, math.inf), graph, box) + room / 2)
        points = min((_relaxed(start, graph, room) for start in starts), key=lambda one: one[0])[1]
    if _touching(points, graph) and len(free := grid(max(graph.widths), room)) >= len(points):
        points = free[linear_sum_assignment(np.abs(points[:, None] - free) ** 2)[1]]
    return tuple(map(complex, points.round(1)))


class _Component(NamedTuple):
    members: NDArray[np.intp]
    shape: Points


@lru_cache(maxsize=16)
def _components(graph: Hypergraph) -> list[_Component]:
    lengths = csr_array(_symmetric(len(graph.widths), (graph.links, _LONG_LINK), (graph.sides, 1)))
    count, labels = connected_components(lengths)
    distances = shortest_path(lengths)
    parts = (np.flatnonzero(labels == label) for label in range(count))
    lines = _symmetric(len(graph.widths), ([] if graph.is_compact else graph.sides, 1))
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
    ties = _symmetric(len(sites), (graph.links, min(0.15, 0.3 * count / (len(graph.links) + 1))))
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
    return bool((gaps < _GAP / 2).sum() > len(points))  # each point touches itself


def _symmetric(count: int, *valued: tuple[Sequence[Pair], float]) -> Reals:
    """A symmetric matrix, with the last value given for each pair."""
    matrix = np.zeros((count, count))
    for pairs, value in valued:
        for one, other in pairs:
            matrix[one, other] = matrix[other, one] = value
    return matrix


def _relaxed(start: Points, graph: Hypergraph, room: complex) -> tuple[float, Points]:
    """The energy that is left once the points are at rest, and where they are then."""
    margins = (np.array(graph.widths) + NODE_HEIGHT * 1j) / 2 + _MARGIN
    least, most = margins.view(float), (room - margins).view(float)
    energy = _Energy(start, graph, room)
    if energy(start.view(float))[0] < _AT_REST:
        return 0, start
    jitter = np.random.default_rng(0).normal(size=len(least))
    here = (start.view(float) + jitter).clip(least, most)
    level, slope = energy(here)
    best, stride, lowest = (level, here), 0.1, [level]
    # Barzilai and Borwein's descent. scipy's L-BFGS-B hands each tiny step to several threads,
    # and so takes seconds on a busy machine.
    for _ in range(_STEPS):
        downhill = -(stride * slope).clip(-_LONGEST_MOVE, _LONGEST_MOVE)
        move = (here + downhill).clip(least, most) - here
        if np.abs(move).max() < 0.02:
            break
        here, before = here + move, slope
        level, slope = energy(here)
        best = min(best, (level, here), key=lambda state: state[0])
        lowest.append(best[0])
        if len(lowest) > _PATIENCE and best[0] > _LITTLE_GAIN * lowest[-_PATIENCE]:
            break
        curvature = (move * (slope - before)).sum()
        stride = min((move**2).sum() / curvature, 20) if curvature > 0 else 1
    energy.anchor = 0
    return energy(best[1])[0], best[1].view(complex)


class _Energy:
    """A sum of squares, and its gradient."""

    def __init__(self, start: Points, graph: Hypergraph, room: complex) -> None:
        count, widths = len(start), np.array(graph.widths)
        self.start, self.anchor = start, 0.01 if even_spacing(count, room) >= CROWDED else 0.6
        self.spacing = min(0.9 * even_spacing(count, room), _SIDE)
        self.name_room = min(_ROOM_FOR_A_NAME, 0.7 * self.spacing)
        self.line_room = 0.42 * self.spacing
        self.wide = (widths[:, None] + widths) / 2 + _GAP
        sides = graph.sides
        pairs = [(ends[0], ends[1]) for ends in graph.sets if len(ends) == 2]
        self.stiffness = _symmetric(
            count, (graph.links, 0.3 * count / (len(graph.links) + 20 * count)), (sides, 0.3)
        )
        # A point that many springs pull on would drag the others into a heap.
        load = np.maximum(self.stiffness.sum(axis=1) / 1.3, 1)
        self.stiffness /= np.maximum(load, load[:, None])
        lengths = _symmetric(
            count, (graph.links, _LONG_LINK * _SIDE), (sides, _SIDE), (pairs, _PAIR)
        )
        self.lengths = lengths * self.spacing / _SIDE
        if not graph.is_compact:
            self.lengths = np.maximum(self.lengths, np.abs(start[:, None] - start))
        few = graph.draws_links and len(graph.links) <= _MOST_LINES_AVOIDED
        lines = sorted({*sides, *(graph.links if few else ())})
        self.ends = np.array(lines, int).reshape(-1, 2).T
        sets = [members for members in graph.sets if len(members) > 1]
        self.middles = np.zeros((len(sets), count))
        for row, members in zip(self.middles, sets, strict=True):
            row[list(members)] = 1 / len(members)

    def __call__(self, flat: Reals) -> tuple[float, Reals]:
        points = np.ascontiguousarray(flat).view(complex)
        self.slope = self.anchor * (points - self.start)
        self.energy = self.anchor * (np.abs(points - self.start) ** 2).sum() / 2
        self._keep_apart(points)
        self._keep_off_lines(points)
        push = self._pushes(
            points - (self.middles * points).sum(axis=1)[:, None], self.name_room, 1.2
        )
        self.slope += (self.middles * push.sum(axis=1)[:, None] - push).sum(axis=0)
        return self.energy, self.slope.view(float)

    def _keep_apart(self, points: Points) -> None:
        offsets = points[:, None] - points
        np.fill_diagonal(offsets, 1e6)
        lengths = np.abs(offsets) + 1e-9
        strain, short = lengths - self.lengths, (self.spacing - lengths).clip(0)
        pull = self.stiffness * strain
        self.energy += (pull * strain).sum() / 4 + 0.2 * (short**2).sum()
        self.slope += ((pull - 0.8 * short) / lengths * offsets).sum(axis=1)
        # Labels are boxes: the shallower overlap, across or down, is the one to undo.
        across = self.wide - np.abs(offsets.real)
        down = NODE_HEIGHT + _GAP - np.abs(offsets.imag)
        pairs = np.nonzero((across > 0) & (down > 0))
        across, down, offsets = across[pairs], down[pairs], offsets[pairs]
        depth = np.minimum(across, down)
        way = np.where(across < down, np.sign(offsets.real), 1j * np.sign(offsets.imag))
        self.energy += 4 * (depth**2).sum()
        np.subtract.at(self.slope, pairs[0], 16 * depth * way)

    def _keep_off_lines(self, points: Points) -> None:
        first, second = points[self.ends]
        along = second - first + 1e-9
        # Each point as seen from each line: how far along it, and how far off, in its lengths.
        seen = (points - first[:, None]) * (1 / along)[:, None]
        is_near = np.abs(seen.imag) < (self.line_room / np.abs(along))[:, None]
        lines, near = np.nonzero(is_near & (np.abs(seen.real - 0.5) < 0.48))
        seen = seen[lines, near]
        push = self._pushes(1j * seen.imag * along[lines], self.line_room, 1.2)
        np.subtract.at(self.slope, near, push)
        np.add.at(self.slope, self.ends[0, lines], push * (1 - seen.real))
        np.add.at(self.slope, self.ends[1, lines], push * seen.real)

    def _pushes(self, offsets: Points, reach: float, strength: float) -> Points:
        """The forces that lengthen each offset shorter than `reach`. Their energy is added."""
        lengths = np.abs(offsets) + 1e-9
        short = (reach - lengths).clip(0)
        self.energy += strength * (short**2).sum() / 2
        return np.asarray(strength * short / lengths * offsets)
