"""A pattern laid out to look like its name, with each of its edges' sets as a node on the line."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from ksp_core.model.improvement import PatternEdge
from ksp_core.model.shapes import Chain, chains
from ksp_core.scenes.layout.placer import Boxes, Placer
from ksp_core.scenes.layout.plane import (
    HALF,
    Box,
    Points,
    Reals,
    heading,
    on_curve,
    on_curves,
    stretched,
    widest,
)

Curve = Callable[[float], complex]

_MOST_BEND = 0.58
#: A line is stood in for by dots of this size.
_DOT = 6
_REACHING_BENDS = (0.0, 0.2, -0.2, 0.35, -0.35, 0.5, -0.5, 0.7, -0.7)
#: From a parent to what hangs from it: straight down first.
_HANGING_WAYS = np.array(
    [heading(angle) for angle in sorted(range(0, 360, 15), key=lambda a: abs((a - 90) % 360 - 180))]
)


@dataclass
class PatternLayout:
    """It has no room of its own, but grows as tails are hung from it, if it can within `HALF`."""

    boxes: dict[str, Box] = field(default_factory=dict)
    #: The two ends and the bend of each piece of line.
    lines: list[tuple[str, str, float]] = field(default_factory=list)
    #: Small boxes along the lines.
    dots: list[Box] = field(default_factory=list)

    def join(self, one: str, other: str, bend: float = 0.0) -> None:
        start, end = self.boxes[one].center, self.boxes[other].center
        self.lines.append((one, other, bend))
        self.dots += (Box(on_curve(start, end, bend, at / 5), _DOT, _DOT) for at in range(1, 5))

    def reach(self, one: str, other: str) -> None:
        """Join two nodes that have their places, by the flattest line that is clear of the rest."""
        start, end = self.boxes[one].center, self.boxes[other].center
        lines = on_curves(start, end, _REACHING_BENDS, [at / 12 for at in range(1, 12)])
        nodes = Boxes(box for name, box in self.boxes.items() if name not in (one, other))
        clearance = nodes.clearance(lines, _DOT, _DOT).min(axis=1)
        on_lines = Boxes(self.dots).overlaps(lines[:, 2:-2], 2 * _DOT, 2 * _DOT).sum(axis=(1, 2))
        costs = 6 * np.abs(_REACHING_BENDS) + on_lines - np.minimum(clearance, 12)
        self.join(one, other, _REACHING_BENDS[costs.argmin()])

    def hang(self, name: str, width: float, parent: str, children: Sequence[str]) -> None:
        """Put a node near its parent where there is most room, by preference below and outside.

        It is drawn toward those of its `children` that have their places already.
        """
        origin = self.boxes[parent].center
        ways = stretched(_HANGING_WAYS, (width + self.boxes[parent].width) / 2 + 24, 44)
        ways = np.concatenate([ways, 1.6 * ways])
        spots = origin + ways
        placer = Placer(room=None, gap=0)
        placer.block([*(box for other, box in self.boxes.items() if other != parent), *self.dots])
        clearance = np.minimum(
            placer.clearance(spots, width), placer.clearance(origin + ways / 2, _DOT, _DOT) + 14
        )
        centers = np.array([box.center for box in self.boxes.values()])
        inward = np.abs(ways) + abs(origin - centers.mean()) - np.abs(spots - centers.mean())
        costs = inward / 8 - 8 * ways.imag / np.abs(ways) - 3 * np.minimum(clearance, 18)
        costs += _growth_costs(centers, spots, width)
        for child in children:
            if child in self.boxes:
                costs += np.abs(self.boxes[child].center - spots) / 5
        best = placer.take(spots, width, insist=True, costs=costs)
        self.boxes[name] = Box(complex(spots[best]), width)
        self.join(parent, name)


def _growth_costs(centers: Points, spots: Points, width: float) -> Reals:
    """How far one more node would take the layout beyond `HALF`."""

    def span(old: Reals, new: Reals) -> Reals:
        return np.asarray(np.maximum(old.max(), new) - np.minimum(old.min(), new))

    too_wide = span(centers.real, spots.real) + width + 8 - HALF.real
    too_tall = span(centers.imag, spots.imag) + 34 - HALF.imag
    # A flat layout leaves room for larger labels, so height costs a little even before that.
    return np.asarray(too_wide.clip(0) + too_tall.clip(0) + (too_tall + HALF.imag / 4).clip(0) / 3)


def pattern_layout(shape: str, pattern: Sequence[PatternEdge]) -> PatternLayout:
    parts = chains(pattern)
    width = widest(name for edge in pattern for name in (edge.set, *edge.ends))
    # A pattern with tails is kept flat, to leave them room.
    height = 110.0 if any(edge.tails for edge in pattern) else 190.0
    layout = PatternLayout()
    for part, curve in _SHAPES[shape](parts, _Curves(width, height)):
        nodes = [part.vertices[0]]
        for edge, vertex in zip(part.edges, part.vertices[1:], strict=True):
            nodes += [edge.set, vertex]
        pieces = len(nodes) - 1
        for at, name in enumerate(nodes):
            layout.boxes.setdefault(name, Box(curve(at / pieces), widest([name])))
        for at, (one, other) in enumerate(pairwise(nodes)):
            start, middle, end = (curve((at + share) / pieces) for share in (0, 0.5, 1))
            bend = -2 * ((middle - start) / (end - start)).imag
            layout.join(one, other, round(max(-_MOST_BEND, min(_MOST_BEND, bend)), 2))
    return layout


@dataclass(frozen=True)
class _Curves:
    """Curves long enough for their nodes. `side` is 1 for rightward and -1 for leftward."""

    node_width: float
    height: float

    def length(self, part: Chain) -> float:
        return 2 * len(part.edges) * (self.node_width + 22)

    def line(self, start: complex, part: Chain) -> Curve:
        return lambda share: start + share * self.length(part)

    def ring(self, start: complex, part: Chain, side: int) -> Curve:
        radius = max(self.length(part) / 4.6, self.node_width / 2 + 20)
        tall = min(radius, self.height / 2)
        wide = 2 * radius - tall if len(part.edges) > 1 else radius
        down = _first_half(part)
        return lambda share: start + _on_ellipse(wide, tall, 2 * math.pi * share, side, down)


def _on_ellipse(wide: float, tall: float, angle: float, side: int, down: int) -> complex:
    return complex(side * wide * (1 - math.cos(angle)), down * tall * math.sin(angle))


def _first_half(part: Chain) -> int:
    """1 if a ring should run through its lower half first, for its tails to hang down."""
    middle = (len(part.edges) - 1) / 2
    lean = sum(len(edge.tails) * (middle - at) for at, edge in enumerate(part.edges))
    return 1 if lean >= 0 else -1


_Drawn = list[tuple[Chain, Curve]]


def _figure_eight(parts: list[Chain], curves: _Curves) -> _Drawn:
    return [(part, curves.ring(0, part, side)) for part, side in zip(parts, (-1, 1), strict=True)]


def _rings_on_a_path(parts: list[Chain], curves: _Curves) -> _Drawn:
    """A dumbbell, a lollipop, a path or a cycle."""
    rings = [part for part in parts if part.is_cycle]
    drawn = [(ring, curves.ring(0, ring, -1)) for ring in rings[:1]]
    for path in (part for part in parts if not part.is_cycle):
        path = path.starting_at(rings[0].vertices[0]) if rings else path
        drawn.append((path, curves.line(0, path)))
        drawn += [(ring, curves.ring(curves.length(path), ring, 1)) for ring in rings[1:]]
    return drawn


def _theta(parts: list[Chain], curves: _Curves) -> _Drawn:
    """The bar is the shortest branch without tails, since tails need the room outside."""
    parts = [part.starting_at(parts[0].vertices[0]) for part in parts]
    parts.sort(key=lambda part: (any(edge.tails for edge in part.edges), len(part.edges)))
    wide = max(curves.length(parts[0]) / 2, *(curves.length(part) / 2.3 for part in parts), 95)
    tall = min(curves.height / 2, wide * 0.8)

    def arc(down: int) -> Curve:
        return lambda share: _on_ellipse(wide, tall, math.pi * share, 1, down)

    return [(parts[0], lambda share: 2 * wide * share), (parts[1], arc(-1)), (parts[2], arc(1))]


_SHAPES: dict[str, Callable[[list[Chain], _Curves], _Drawn]] = {
    "figure-eight": _figure_eight,
    "theta": _theta,
    **dict.fromkeys(("dumbbell", "lollipop", "path", "cycle"), _rings_on_a_path),
}
