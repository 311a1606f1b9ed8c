"""A few sets of A and B, placed once, in which any set of B can turn into an edge."""

import cmath
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product, starmap

from ksp_core.analysis.layers import Layering
from ksp_core.model.improvement import PatternEdge
from ksp_core.scenes.highlight import NO_HIGHLIGHT, Highlight
from ksp_core.scenes.layout.plane import (
    UPRIGHT_WIDTH,
    Box,
    Placement,
    heading,
    label_of,
    on_curve,
    width_of,
)
from ksp_core.scenes.layout.vertices import spread_vertices
from ksp_core.scenes.roles import EdgeRole, NodeRole
from ksp_core.scenes.scene import Edge, Picture

#: More sets than this cannot be read in one picture.
MOST_SETS = 44

_WIDE, _UPRIGHT = complex(900, 380), complex(UPRIGHT_WIDTH, 440)
_SETS_WITH_ROOM = 16
_CLEARANCE = 16
_MARGIN = complex(12, 16)
#: From a set of degree 1 to its neighbor.
_REACH = 62
_EDGE_ROLES: Mapping[str, EdgeRole] = {"entering": "entering", "tail-in": "tail"}


class Sketch:
    """An edge passes through the place of its set, so nothing jumps when one becomes the other."""

    def __init__(self, layering: Layering, rivals: Sequence[str]) -> None:
        """`rivals` are sets of B. All their neighbors are drawn with them."""
        self._met = {name: layering.neighbors[name] for name in rivals}
        self.packed = tuple(dict.fromkeys(name for met in self._met.values() for name in met))
        self.rivals = tuple(rivals)
        growth = max((len(self.packed) + len(rivals)) / _SETS_WITH_ROOM, 1)
        sizes = _WIDE * growth**0.2, complex(_UPRIGHT.real, _UPRIGHT.imag * growth**0.7)
        self._placements = [self._place(size) for size in sizes]

    def _place(self, size: complex) -> Placement:
        """The sets of A and of degree 3 or more come first. The others find room near them."""
        light = {name: met for name, met in self._met.items() if len(met) <= 2}
        names = [name for name in (*self.packed, *self.rivals) if name not in light]
        ties = [(name, met) for name in self.rivals if name not in light for met in self._met[name]]
        ties += ((met[0], met[1]) for met in light.values() if len(met) == 2)
        where = spread_vertices(names, ties, size - 2 * _MARGIN)
        places = {name: at + _MARGIN for name, at in where.items()}
        taken = [Box(places[name], width_of(name)) for name in names]
        for name in sorted(light, key=lambda name: -len(light[name])):
            ends = [places[met] for met in light[name]]
            taken.append(_clear_box(ends, width_of(name), taken, taken[: len(names)], size))
            places[name] = taken[-1].center
        return Placement(places, size)

    def picture(
        self,
        title: str,
        highlight: Highlight = NO_HIGHLIGHT,
        edges: Sequence[PatternEdge] = (),
        without: Sequence[str] = (),
    ) -> Picture:
        """The sets of `edges` are lines, but for those that a drawn tail hangs from."""
        wide, upright = (
            self._draw(title, placement, highlight, edges, without)
            for placement in self._placements
        )
        return replace(wide, upright=upright)

    def _draw(
        self,
        title: str,
        placement: Placement,
        highlight: Highlight,
        edges: Sequence[PatternEdge],
        without: Sequence[str],
    ) -> Picture:
        places, size = placement
        as_line = {e.set: e for e in edges if all(tail.at in without for tail in e.tails)}
        nodes = [
            highlight.node(name, places[name], "outside" if name in self._met else "packed")
            for name in (*self.packed, *self.rivals)
            if name not in without and name not in as_line
        ]
        ends = {edge.set: edge.ends for edge in edges}
        lines = []
        for name in (name for name in self.rivals if name not in without):
            role = _EDGE_ROLES.get(highlight.roles.get(name, ""), "edge")
            if name in as_line:
                lines.append(
                    _line(as_line[name], places, role)._replace(faded=highlight.hides(name))
                )
                continue
            for other in (other for other in self._met[name] if other not in without):
                plain: EdgeRole = "tail" if role == "tail" else "conflict"
                kind = (role if other in ends[name] else "tail") if name in ends else plain
                faded = highlight.hides(name) or highlight.hides(other)
                lines.append(Edge(repr((name, other)), name, other, kind, faded=faded))
        return Picture(title, size.real, size.imag, (*nodes,), (*lines,))


def exchanged(add: Iterable[str], remove: Iterable[str]) -> Highlight:
    """How the sets stand once this exchange is made."""
    roles: dict[str, NodeRole] = dict.fromkeys(add, "packed")
    return Highlight(roles | dict.fromkeys(remove, "outside"), fades=True)


def _clear_box(
    ends: Sequence[complex],
    width: float,
    taken: Sequence[Box],
    vertices: Sequence[Box],
    size: complex,
) -> Box:
    """The clearest of the good spots. If each touches something, the nearest free one."""

    def boxes(spots: Iterable[complex]) -> Iterator[Box]:
        return (box for spot in spots if (box := Box(spot, width)).fits(size))

    def clearance(box: Box) -> float:
        return min(_CLEARANCE, *map(box.gap, taken))

    best = max(boxes(_spots(ends, vertices, size)), key=clearance, default=Box(ends[0], width))
    if clearance(best) > 0:
        return best
    grid = product(range(0, int(size.real), _CLEARANCE), range(0, int(size.imag), _CLEARANCE))
    nearest = sorted(starmap(complex, grid), key=lambda spot: abs(spot - best.center))
    return next((box for box in boxes(nearest) if clearance(box) > 0), best)


def _spots(ends: Sequence[complex], vertices: Sequence[Box], size: complex) -> list[complex]:
    """Where a set with neighbors at these one or two places may lie, the best first."""
    if len(ends) == 1:
        around = (ends[0] + _REACH * heading(degrees) for degrees in range(0, 360, 20))
        return sorted(around, key=lambda spot: -abs(spot - size / 2))
    others = [vertex for vertex in vertices if vertex.center not in ends]

    def grazes(bend: float) -> bool:
        line = (on_curve(ends[0], ends[1], bend, at / 20) for at in range(21))
        return any(
            other.gap(Box(point, 0, 0)) < _CLEARANCE / 2 for point in line for other in others
        )

    bends = sorted((tenths / 10 for tenths in range(-7, 8)), key=abs)
    bends = [bend for bend in bends if not grazes(bend)] or bends
    return [on_curve(ends[0], ends[1], bend, at) for at in (0.5, 0.35, 0.65) for bend in bends]


def _line(edge: PatternEdge, places: Mapping[str, complex], role: EdgeRole) -> Edge:
    line = Edge(repr(edge.set), *edge.ends, role, label_of(edge.set), edge.set)
    start, end, middle = (places[name] for name in (*edge.ends, edge.set))
    if start == end:
        return line._replace(angle=-math.degrees(cmath.phase(middle - start)) % 360)
    return line._replace(bend=max(-0.7, min(-2 * ((middle - start) / (end - start)).imag, 0.7)))
