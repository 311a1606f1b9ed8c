"""The last step of a layout: points move apart, off others' lines, and away from the sets' names.

It also says what a layout is given, and the distances that it aims for.
"""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ksp_core.scenes.layout.plane import Points, Reals
from ksp_core.scenes.metrics import NODE_HEIGHT

Pair = tuple[int, int]

#: The least space between two labels.
GAP = 6
#: Between a label and the side of the room, for an outline.
MARGIN = complex(8, 8)
#: A link outside the sets is this many times as long as one inside.
LONG_LINK = 1.6
#: The length of a set's sides when there is room.
SIDE = 64
#: Points that have a smaller square than this each are a crowd, and stay near a lattice.
CROWDED = 54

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


def symmetric(count: int, *valued: tuple[Sequence[Pair], float]) -> Reals:
    """A symmetric matrix, with the last value given for each pair."""
    matrix = np.zeros((count, count))
    for pairs, value in valued:
        for one, other in pairs:
            matrix[one, other] = matrix[other, one] = value
    return matrix


def relaxed(start: Points, graph: Hypergraph, room: complex) -> tuple[float, Points]:
    """The energy that is left once the points are at rest, and where they are then."""
    margins = (np.array(graph.widths) + NODE_HEIGHT * 1j) / 2 + MARGIN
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
        self.spacing = min(0.9 * even_spacing(count, room), SIDE)
        self.name_room = min(_ROOM_FOR_A_NAME, 0.7 * self.spacing)
        self.line_room = 0.42 * self.spacing
        self.wide = (widths[:, None] + widths) / 2 + GAP
        sides = graph.sides
        pairs = [(ends[0], ends[1]) for ends in graph.sets if len(ends) == 2]
        self.stiffness = symmetric(
            count, (graph.links, 0.3 * count / (len(graph.links) + 20 * count)), (sides, 0.3)
        )
        # A point that many springs pull on would drag the others into a heap.
        load = np.maximum(self.stiffness.sum(axis=1) / 1.3, 1)
        self.stiffness /= np.maximum(load, load[:, None])
        lengths = symmetric(count, (graph.links, LONG_LINK * SIDE), (sides, SIDE), (pairs, _PAIR))
        self.lengths = lengths * self.spacing / SIDE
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
        down = NODE_HEIGHT + GAP - np.abs(offsets.imag)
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
