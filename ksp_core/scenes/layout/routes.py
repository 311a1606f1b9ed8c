"""Bends for edges and angles for loops, chosen to keep lines and labels clear of each other."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ksp_core.scenes.layout.plane import Placement, heading, on_curve, width_of
from ksp_core.scenes.metrics import EDGE_LABEL_PADDING, LOOP_RADIUS, NODE_HEIGHT, text_width

#: Left, top, right, bottom. A line is stood in for by a few small areas along it.
Area = tuple[float, float, float, float]

_BENDS = (0.0, 0.14, -0.14, 0.28, -0.28, 0.44, -0.44, 0.6, -0.6)
_ANGLES = (90, 270, 45, 135, 315, 225, 0, 180)
_LABEL_HEIGHT = 18
_SAMPLES = (0.15, 0.27, 0.38, 0.5, 0.62, 0.73, 0.85)
#: The costs of a label that covers something, and of a line through a node. A line through a label
#: costs a half, and a bend its own size.
_HIDING, _PIERCING = 100, 4


class _Option(NamedTuple):
    cost: float
    route: float
    label: Area
    line: list[Area]


class Router:
    """Takes the edges one by one, the most important first, and gives each the clearest route."""

    def __init__(self, placement: Placement, pairs: Iterable[tuple[str, str]]) -> None:
        """`pairs` are the ends of the edges to come, which an early loop should leave room for."""
        self._places, self._size = placement
        self._nodes = {
            name: _area(at, width_of(name), NODE_HEIGHT) for name, at in self._places.items()
        }
        self._chords = [
            dot
            for one, other in dict.fromkeys(pairs)
            if one != other
            for dot in _line(self._places[one], self._places[other], 0)
        ]
        self._labels: list[Area] = []
        self._lines: list[Area] = []
        self._taken: set[tuple[str, str, float]] = set()

    def bend(self, source: str, target: str, text: str, insist: bool) -> float | None:
        """None when every route would hide something, unless the caller insists."""
        start, end = self._places[source], self._places[target]
        others = [area for name, area in self._nodes.items() if name not in (source, target)]
        options = []
        for bend in _BENDS:
            if (source, target, bend) in self._taken or (target, source, -bend) in self._taken:
                continue
            label, line = _label(on_curve(start, end, bend, 0.5), text), _line(start, end, bend)
            hiding = self._hiding(label) + (not all(map(self._is_inside, line)))
            if hiding and not insist:
                continue
            crossing = _hits([label], self._lines) + _hits(line, self._labels)
            trouble = _HIDING * hiding + _PIERCING * _hits(line, others) + crossing / 2
            options.append(_Option(trouble + abs(bend), bend, label, line))
            if not trouble:
                break
        return self._take(source, target, options)

    def angle(self, vertex: str, text: str, insist: bool) -> float | None:
        """None when the vertex has no room for another loop, unless the caller insists."""
        lines = self._lines + self._chords
        options = []
        for angle in _ANGLES:
            way = heading(angle)
            border = complex(way.real * width_of(vertex), way.imag * NODE_HEIGHT) / 2
            apex = self._places[vertex] + border + way * LOOP_RADIUS
            beyond = complex(way.real * (text_width(text) / 2 + 5), way.imag * 9)
            label = _label(apex + beyond, text)
            near = ((vertex, vertex, (angle + turn) % 360) for turn in (-45, 0, 45))
            hiding = self._hiding(label)
            if not self._taken.isdisjoint(near) or (hiding and not insist):
                continue
            ring = _area(apex - way * LOOP_RADIUS / 2, 2 * LOOP_RADIUS, 2 * LOOP_RADIUS)
            trouble = _HIDING * hiding + _hits([ring, label], lines)
            options.append(_Option(trouble, float(angle), label, [ring]))
            if not trouble:
                break
        return self._take(vertex, vertex, options)

    def _hiding(self, label: Area) -> int:
        """How many things a label would cover; the picture's edge counts double."""
        covered = _hits([label], [*self._labels, *self._nodes.values()])
        return covered + 2 * (not self._is_inside(label))

    def _is_inside(self, area: Area) -> bool:
        left, top, right, bottom = area
        return min(left, top, self._size.real - right, self._size.imag - bottom) >= 0

    def _take(self, source: str, target: str, options: list[_Option]) -> float | None:
        if not options:
            return None
        best = min(options, key=lambda option: option.cost)
        self._taken.add((source, target, best.route))
        self._labels.append(best.label)
        self._lines += best.line
        return best.route


def _area(center: complex, width: float, height: float) -> Area:
    x, y = center.real, center.imag
    return x - width / 2, y - height / 2, x + width / 2, y + height / 2


def _label(center: complex, text: str) -> Area:
    return _area(center, text_width(text) + EDGE_LABEL_PADDING, _LABEL_HEIGHT)


def _line(start: complex, end: complex, bend: float) -> list[Area]:
    return [_area(on_curve(start, end, bend, share), 8, 8) for share in _SAMPLES]


def _hits(areas: Sequence[Area], others: Sequence[Area]) -> int:
    return sum(
        1
        for left, top, right, bottom in areas
        for other in others
        if left < other[2] and other[0] < right and top < other[3] and other[1] < bottom
    )
