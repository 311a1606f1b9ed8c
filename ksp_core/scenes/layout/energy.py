"""Spreading points, moving them off other points' lines, and making room for the groups' names."""

import numpy as np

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

_STEPS = 60
_LONGEST_MOVE = 12
_MOST_LINES_AVOIDED = 130
_ROOM_FOR_A_NAME = 40
#: The length of a group of two, which has to be seen as a line.
_PAIR = 84


def relaxed(start: Places, web: Web, size: complex) -> tuple[float, Places]:
    """The energy that is left once the points are at rest, and where they are then."""
    margins = (np.array(web.widths) + NODE_HEIGHT * 1j) / 2 + complex(MARGIN, MARGIN)
    least, most = margins.view(float), (size - margins).view(float)
    jitter = np.random.default_rng(0).normal(size=len(least))
    energy = _Energy(start, web, size)
    here = (start.view(float) + jitter).clip(least, most)
    level, slope = energy(here)
    best, stride = (level, here), 0.1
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
        curvature = (move * (slope - before)).sum()
        stride = min((move**2).sum() / curvature, 20) if curvature > 0 else 1
    energy.anchor = 0
    return energy(best[1])[0], best[1].view(complex)


class _Energy:
    """A sum of squares, and its gradient."""

    def __init__(self, start: Places, web: Web, size: complex) -> None:
        count, widths = len(start), np.array(web.widths)
        self.start, self.anchor = start, 0.01 if even_spacing(count, size) >= CROWDED else 0.6
        self.spacing = min(0.9 * even_spacing(count, size), SIDE)
        self.name_room = min(_ROOM_FOR_A_NAME, 0.7 * self.spacing)
        self.line_room = 0.42 * self.spacing
        self.wide = (widths[:, None] + widths) / 2 + GAP
        sides = web.sides
        pairs = [(group[0], group[1]) for group in web.groups if len(group) == 2]
        self.stiffness = symmetric(
            count, (web.links, 0.3 * count / (len(web.links) + 20 * count)), (sides, 0.3)
        )
        # A point that many springs pull on would drag the others into a heap.
        load = np.maximum(self.stiffness.sum(axis=1) / 1.3, 1)
        self.stiffness /= np.maximum(load, load[:, None])
        lengths = symmetric(count, (web.links, LONG_LINK * SIDE), (sides, SIDE), (pairs, _PAIR))
        self.lengths = lengths * self.spacing / SIDE
        few = web.lines_show and len(web.links) <= _MOST_LINES_AVOIDED
        lines = sorted({*sides, *(web.links if few else ())})
        self.ends = np.array(lines, int).reshape(-1, 2).T
        groups = [group for group in web.groups if len(group) > 1]
        self.middles = np.zeros((len(groups), count))
        for row, group in zip(self.middles, groups, strict=True):
            row[list(group)] = 1 / len(group)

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

    def _keep_apart(self, points: Places) -> None:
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

    def _keep_off_lines(self, points: Places) -> None:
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

    def _pushes(self, offsets: Places, reach: float, strength: float) -> Places:
        """The forces that lengthen each offset shorter than `reach`. Their energy is added."""
        lengths = np.abs(offsets) + 1e-9
        short = (reach - lengths).clip(0)
        self.energy += strength * (short**2).sum() / 2
        return np.asarray(strength * short / lengths * offsets)
