"""Bends for edges and angles for loops, chosen to keep lines and labels clear of each other."""

from collections.abc import Iterable

from ksp_core.scenes.layout.plane import Box, Placement, heading, on_curve, width_of
from ksp_core.scenes.metrics import LOOP_RADIUS, NODE_HEIGHT, text_width

_BENDS = (0.0, 0.14, -0.14, 0.28, -0.28, 0.44, -0.44, 0.6, -0.6)
_ANGLES = (90, 270, 45, 135, 315, 225, 0, 180)
_LABEL_HEIGHT = 16
_SAMPLES = (0.15, 0.27, 0.38, 0.5, 0.62, 0.73, 0.85)


class Router:
    """Takes the edges one by one, the most important first, and gives each the clearest route."""

    def __init__(self, placement: Placement, pairs: Iterable[tuple[str, str]] = ()) -> None:
        """`pairs` are the ends of the edges to come, which an early loop should leave room for."""
        self._chords = [
            Box(on_curve(placement.places[one], placement.places[other], 0, share), 8, 8)
            for one, other in dict.fromkeys(pairs)
            for share in _SAMPLES
            if one != other
        ]
        self._size = placement.size
        self._nodes = {name: Box(at, width_of(name)) for name, at in placement.places.items()}
        self._labels: list[Box] = []
        self._lines: list[Box] = []
        self._taken: set[tuple[str, str, float]] = set()

    def bend(self, source: str, target: str, label: str) -> float | None:
        """None when every route would hide the label or another one."""
        start, end = self._nodes[source].center, self._nodes[target].center
        others = [box for name, box in self._nodes.items() if name not in (source, target)]
        options = []
        for bend in _BENDS:
            if (source, target, bend) in self._taken or (target, source, -bend) in self._taken:
                continue
            box = Box(on_curve(start, end, bend, 0.5), text_width(label) + 8, _LABEL_HEIGHT)
            line = [Box(on_curve(start, end, bend, share), 8, 8) for share in _SAMPLES]
            cost = self._hiding(box) + abs(bend) + sum(4 * _hits(dot, others) for dot in line)
            cost += (_hits(box, self._lines) + sum(_hits(dot, self._labels) for dot in line)) / 2
            options.append((cost, bend, box, line))
            if cost == abs(bend):
                break
        return self._take(source, target, options)

    def angle(self, vertex: str, label: str) -> float | None:
        node = self._nodes[vertex]
        options = []
        for angle in _ANGLES:
            if any((vertex, vertex, (angle + turn) % 360) in self._taken for turn in (-45, 0, 45)):
                continue
            way = heading(angle)
            center = node.center + complex(way.real * node.width, way.imag * NODE_HEIGHT) / 2
            beyond = complex(way.real * (text_width(label) / 2 + 5), way.imag * 9)
            box = Box(center + way * LOOP_RADIUS + beyond, text_width(label) + 8, _LABEL_HEIGHT)
            ring = Box(center + way * LOOP_RADIUS / 2, 2 * LOOP_RADIUS, 2 * LOOP_RADIUS)
            lines = self._lines + self._chords
            cost = self._hiding(box) + _hits(ring, lines) + _hits(box, lines)
            options.append((cost, float(angle), box, [ring]))
        return self._take(vertex, vertex, options)

    def _hiding(self, label: Box) -> float:
        hidden = _hits(label, self._labels) + _hits(label, self._nodes.values())
        return 100 * (hidden + (not label.fits(self._size)))

    def _take(
        self, source: str, target: str, options: list[tuple[float, float, Box, list[Box]]]
    ) -> float | None:
        if not options:
            return None
        cost, route, label, line = min(options, key=lambda option: option[0])
        if cost >= 100:
            return None
        self._taken.add((source, target, route))
        self._labels.append(label)
        self._lines += line
        return route


def _hits(box: Box, others: Iterable[Box]) -> int:
    return sum(box.gap(other) < 0 for other in others)
