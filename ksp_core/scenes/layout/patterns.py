"""A pattern laid out to look like its name, with each of its edges' sets as a bead on the line."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ksp_core.model.improvement import PatternEdge
from ksp_core.model.shapes import Chain, chains
from ksp_core.scenes.layout.plane import HALF, Box, heading, on_curve, widest

Curve = Callable[[float], complex]

_MOST_BEND = 0.58
_REACHING_BENDS = (0.0, 0.2, -0.2, 0.35, -0.35, 0.5, -0.5, 0.7, -0.7)
_HANGING_ANGLES = tuple(sorted(range(0, 360, 15), key=lambda angle: abs((angle - 90) % 360 - 180)))


@dataclass
class PatternLayout:
    boxes: dict[str, Box] = field(default_factory=dict)
    #: The two ends and the bend of each piece of line.
    lines: list[tuple[str, str, float]] = field(default_factory=list)
    #: Small boxes along the lines.
    dots: list[Box] = field(default_factory=list)

    def join(self, one: str, other: str, bend: float = 0.0) -> None:
        self.lines.append((one, other, bend))
        self.dots += _along(self.boxes[one].center, self.boxes[other].center, bend, 5)

    def reach(self, one: str, other: str) -> None:
        """Join two nodes that have their places, by the flattest line that is clear of the rest."""
        start, end = self.boxes[one].center, self.boxes[other].center
        others = [box for name, box in self.boxes.items() if name not in (one, other)]

        def merit(bend: float) -> float:
            course = _along(start, end, bend, 12)
            room = min((dot.gap(box) for dot in course for box in others), default=0)
            on_lines = sum(dot.gap(mark) < 3 for dot in course[2:-2] for mark in self.dots)
            return min(room, 12) - on_lines - 6 * abs(bend)

        self.join(one, other, max(_REACHING_BENDS, key=merit))

    def hang(self, name: str, width: float, parent: str, kin: Sequence[str]) -> None:
        """Put a node near its parent where there is most room, by preference below and outside.

        It is drawn toward those of its `kin` that have their places.
        """
        goals = [self.boxes[other].center for other in kin if other in self.boxes]
        origin = self.boxes[parent].center
        others = [box for other, box in self.boxes.items() if other != parent] + self.dots
        middle = sum(box.center for box in self.boxes.values()) / len(self.boxes)
        corners = [box.center for box in self.boxes.values()]

        def merit(box: Box) -> float:
            way = Box((origin + box.center) / 2, 6, 6)
            room = min(min(box.gap(other), way.gap(other) + 14) for other in others)
            spill = _extent([*corners, box.center]) + complex(width + 8, 34) - HALF
            away = abs(box.center - middle) - abs(origin - middle) - abs(box.center - origin)
            down = (box.center - origin).imag / abs(box.center - origin)
            # A flat figure leaves room for larger labels.
            tall = max(spill.imag + HALF.imag / 4, 0) / 3
            beyond = max(spill.real, 0) + max(spill.imag, 0)
            far = sum(abs(goal - box.center) for goal in goals) / 5
            return min(room, 18) * 3 + away / 8 + 8 * down - tall - beyond - far

        reach = complex((width + self.boxes[parent].width) / 2 + 24, 44)
        options = [
            Box(origin + stretch * complex(way.real * reach.real, way.imag * reach.imag), width)
            for stretch in (1, 1.6)
            for way in map(heading, _HANGING_ANGLES)
        ]
        self.boxes[name] = max(options, key=merit)
        self.join(parent, name)


def _along(start: complex, end: complex, bend: float, pieces: int) -> list[Box]:
    return [Box(on_curve(start, end, bend, at / pieces), 6, 6) for at in range(1, pieces)]


def pattern_layout(shape: str, pattern: Sequence[PatternEdge]) -> PatternLayout:
    parts = chains(pattern)
    width = widest(name for edge in pattern for name in (edge.set, *edge.ends))
    # A pattern with tails is kept flat, to leave them room.
    height = 110.0 if any(edge.tails for edge in pattern) else 190.0
    figure = PatternLayout()
    for part, curve in _CURVES[shape](parts, _Ruler(width, height)):
        beads = [part.vertices[0]]
        for edge, vertex in zip(part.edges, part.vertices[1:], strict=True):
            beads += [edge.set, vertex]
        pieces = len(beads) - 1
        for at, name in enumerate(beads):
            figure.boxes.setdefault(name, Box(curve(at / pieces), widest([name])))
        for at, (one, other) in enumerate(pairwise(beads)):
            start, middle, end = (curve((at + share) / pieces) for share in (0, 0.5, 1))
            bend = -2 * ((middle - start) / (end - start)).imag
            figure.join(one, other, round(max(-_MOST_BEND, min(_MOST_BEND, bend)), 2))
    return figure


@dataclass(frozen=True)
class _Ruler:
    """Curves long enough for their beads. `side` is 1 for rightward and -1 for leftward."""

    bead: float
    height: float

    def length(self, part: Chain) -> float:
        return 2 * len(part.edges) * (self.bead + 22)

    def line(self, start: complex, part: Chain) -> Curve:
        return lambda share: start + share * self.length(part)

    def ring(self, start: complex, part: Chain, side: int) -> Curve:
        radius = max(self.length(part) / 4.6, self.bead / 2 + 20)
        tall = min(radius, self.height / 2)
        wide = 2 * radius - tall if len(part.edges) > 1 else radius
        down = _tailward(part)
        return lambda share: start + _on_ellipse(wide, tall, 2 * math.pi * share, side, down)


def _on_ellipse(wide: float, tall: float, angle: float, side: int, down: int) -> complex:
    return complex(side * wide * (1 - math.cos(angle)), down * tall * math.sin(angle))


def _tailward(part: Chain) -> int:
    """1 if a ring should run through its lower half first, for its tails to hang down."""
    middle = (len(part.edges) - 1) / 2
    lean = sum(len(edge.tails) * (middle - at) for at, edge in enumerate(part.edges))
    return 1 if lean >= 0 else -1


Drawn = list[tuple[Chain, Curve]]


def _figure_eight(parts: list[Chain], ruler: _Ruler) -> Drawn:
    return [(part, ruler.ring(0, part, side)) for part, side in zip(parts, (-1, 1), strict=True)]


def _rings_on_a_stick(parts: list[Chain], ruler: _Ruler) -> Drawn:
    """A dumbbell, a lollipop, a path or a cycle."""
    rings = [part for part in parts if part.is_cycle]
    drawn = [(ring, ruler.ring(0, ring, -1)) for ring in rings[:1]]
    for stick in (part for part in parts if not part.is_cycle):
        stick = stick.starting_at(rings[0].vertices[0]) if rings else stick
        drawn.append((stick, ruler.line(0, stick)))
        drawn += [(ring, ruler.ring(ruler.length(stick), ring, 1)) for ring in rings[1:]]
    return drawn


def _theta(parts: list[Chain], ruler: _Ruler) -> Drawn:
    """The bar is the shortest branch without tails, since tails need the room outside."""
    parts = [part.starting_at(parts[0].vertices[0]) for part in parts]
    parts.sort(key=lambda part: (any(edge.tails for edge in part.edges), len(part.edges)))
    wide = max(ruler.length(parts[0]) / 2, *(ruler.length(part) / 2.3 for part in parts), 95)
    tall = min(ruler.height / 2, wide * 0.8)

    def arc(down: int) -> Curve:
        return lambda share: _on_ellipse(wide, tall, math.pi * share, 1, down)

    return [(parts[0], lambda share: 2 * wide * share), (parts[1], arc(-1)), (parts[2], arc(1))]


_CURVES: dict[str, Callable[[list[Chain], _Ruler], Drawn]] = {
    "figure-eight": _figure_eight,
    "theta": _theta,
    **dict.fromkeys(("dumbbell", "lollipop", "path", "cycle"), _rings_on_a_stick),
}


def _extent(points: Sequence[complex]) -> complex:
    across, down = [point.real for point in points], [point.imag for point in points]
    return complex(max(across) - min(across), max(down) - min(down))
