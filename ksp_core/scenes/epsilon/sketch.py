"""A few sets of A and B, placed once, in which any set of B can turn into an edge."""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import networkx as nx

from ksp_core.analysis.layers import Layering
from ksp_core.model.improvement import PatternEdge
from ksp_core.scenes.layout.plane import Placement, label_of, widest
from ksp_core.scenes.layout.springs import spring_places
from ksp_core.scenes.pictures.marking import UNMARKED, Marking
from ksp_core.scenes.roles import EdgeRole
from ksp_core.scenes.scene import Edge, Picture

#: More sets than this cannot be read in one picture.
MOST_SETS = 44

_WIDE, _UPRIGHT = complex(900, 380), complex(360, 400)
_SETS_WITH_ROOM = 16
_EDGE_ROLES: Mapping[str, EdgeRole] = {"entering": "entering", "tail-in": "tail"}


class Sketch:
    """An edge passes through the place of its set, so nothing jumps when one becomes the other."""

    def __init__(self, layering: Layering, rivals: Sequence[str]) -> None:
        """`rivals` are sets of B. All their neighbors are drawn with them."""
        self._met = {name: layering.neighbors[name] for name in rivals}
        self.packed = tuple(dict.fromkeys(name for met in self._met.values() for name in met))
        self.rivals = tuple(rivals)
        names = (*self.packed, *self.rivals)
        graph: nx.Graph[int] = nx.Graph(
            (names.index(name), names.index(other)) for name in rivals for other in self._met[name]
        )
        growth = max(len(names) / _SETS_WITH_ROOM, 1)
        sizes = _WIDE * growth**0.2, complex(_UPRIGHT.real, _UPRIGHT.imag * growth**0.7)
        self._placements = []
        for size in sizes:
            where = spring_places(graph, widest(names), size)
            self._placements.append(Placement({names[at]: where[at] for at in where}, size))

    def picture(
        self,
        title: str,
        marking: Marking = UNMARKED,
        edges: Sequence[PatternEdge] = (),
        without: Sequence[str] = (),
    ) -> Picture:
        """The sets of `edges` are lines, but for those that a drawn tail hangs from."""
        wide, upright = (
            self._draw(title, placement, marking, edges, without) for placement in self._placements
        )
        return replace(wide, upright=upright)

    def _draw(
        self,
        title: str,
        placement: Placement,
        marking: Marking,
        edges: Sequence[PatternEdge],
        without: Sequence[str],
    ) -> Picture:
        places, size = placement
        as_line = {e.set: e for e in edges if all(tail.at in without for tail in e.tails)}
        nodes = [
            marking.node(name, places[name], "outside" if name in self._met else "packed")
            for name in (*self.packed, *self.rivals)
            if name not in without and name not in as_line
        ]
        ends = {edge.set: edge.ends for edge in edges}
        lines = []
        for name in (name for name in self.rivals if name not in without):
            role = _EDGE_ROLES.get(marking.roles.get(name, ""), "edge")
            if name in as_line:
                lines.append(_line(as_line[name], places, role)._replace(faded=marking.hides(name)))
                continue
            for other in (other for other in self._met[name] if other not in without):
                plain: EdgeRole = "tail" if role == "tail" else "conflict"
                kind = (role if other in ends[name] else "tail") if name in ends else plain
                faded = marking.hides(name) or marking.hides(other)
                lines.append(Edge(repr((name, other)), name, other, kind, faded=faded))
        return Picture(title, size.real, size.imag, (*nodes,), (*lines,))


def _line(edge: PatternEdge, places: Mapping[str, complex], role: EdgeRole) -> Edge:
    line = Edge(repr(edge.set), *edge.ends, role, label_of(edge.set), edge.set)
    start, end, middle = (places[name] for name in (*edge.ends, edge.set))
    if start == end:
        return line._replace(angle=-math.degrees(cmath.phase(middle - start)) % 360)
    return line._replace(bend=max(-0.7, min(-2 * ((middle - start) / (end - start)).imag, 0.7)))
