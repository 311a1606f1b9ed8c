"""Worlds with lines: a graph with its triangles or its matching, and a kidney pool."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, permutations

import numpy as np
import shapely
from shapely import Geometry

from ksp_core.model.instance import Element, Instance
from ksp_core.scenes.layout.web import Places
from ksp_core.scenes.scene import Edge
from ksp_core.scenes.world.ground import TIGHT_PADS, Points, element_id
from ksp_core.scenes.world.outlines import Mask, boxes, grown, xy

Link = tuple[Element, Element]

#: More lines than these would hide the packing.
_MOST_EDGES = 300
_MOST_ARROWS = 110
#: Among more than these, the sides of the sets on show stand out.
_MOST_PLAIN_EDGES = 130
_LONGEST_CYCLE = 5


class _Network(Points):
    def suits_name(self, name: str, spots: Places, reach: complex) -> Mask:
        """A name must not hide the line between two members. The edge ab needs none at all."""
        members = self.instance.sets[name]
        suits = np.full(len(spots), name != "".join(map(str, members)))
        if len(members) == 2:
            line = shapely.LineString(xy(self.places[end] for end in members))
            suits &= ~shapely.dwithin(boxes(spots, reach), line, 6)
        return suits


class Graph(_Network):
    """A matched edge is thick, and any other set, such as a triangle, is shaded."""

    title = "The graph"
    plural = "vertices"
    pads = TIGHT_PADS

    def __init__(
        self,
        instance: Instance,
        places: Mapping[Element, complex],
        size: complex,
        links: Sequence[Link],
    ) -> None:
        super().__init__(instance, places, size)
        self._edges = {frozenset(link): _line(*link) for link in links}
        self.note = {2: "each set is an edge", 3: "each set is a triangle"}.get(instance.k, "")
        if len(self._edges) > _MOST_EDGES:
            self.note = "only the edges of these sets are drawn"
        elif instance.k > 2 and not (instance.world and instance.world.edges):
            self.note = "only the sides of the sets are drawn"
        elif any(
            frozenset(side) not in self._edges
            for name, members in instance.sets.items()
            if members[0] in places and self.holds(name)
            for side in combinations(members[:4], 2)
        ):
            self.note = ""

    def _shape(self, name: str, solid: bool) -> Geometry | None:
        members = self.instance.sets[name]
        if len(members) != 2 or frozenset(members) not in self._edges:
            return super()._shape(name, solid)
        return grown(shapely.LineString(xy(self.places[end] for end in members)), 6 if solid else 5)

    def edges(self, drawn: Mapping[str, bool]) -> Sequence[Edge]:
        sets = self.instance.sets
        sides = {frozenset(side) for name in drawn for side in combinations(sets[name], 2)}
        if len(self._edges) > _MOST_EDGES:
            return [edge for ends, edge in self._edges.items() if ends in sides]
        thick = {frozenset(sets[name]) for name in drawn}
        is_dense = len(self._edges) > _MOST_PLAIN_EDGES
        return [
            edge._replace(faded=True) if is_dense and ends not in sides else edge
            for ends, edge in self._edges.items()
            if ends not in thick
        ]


class Pool(_Network):
    """An arrow leads from each pair to those whose patient its donor suits."""

    title = "The kidney pool"
    plural = "pairs"

    def __init__(
        self,
        instance: Instance,
        places: Mapping[Element, complex],
        size: complex,
        links: Sequence[Link],
    ) -> None:
        super().__init__(instance, places, size)
        arcs = set(links)
        self._arrows = {
            link: _line(*link)._replace(role="offer", arrow=True, bend=0.12 * (link[::-1] in arcs))
            for link in links
        }
        self.note = "each set is a cycle of donations"
        if not links:
            self.note += "; who gives to whom was not kept"
        elif len(links) > _MOST_ARROWS:
            self.note += f"; only these are drawn, of {len(links):,} arrows"

    def edges(self, drawn: Mapping[str, bool]) -> Sequence[Edge]:
        arrows = dict(self._arrows) if len(self._arrows) <= _MOST_ARROWS else {}
        for name, faded in sorted(drawn.items(), key=lambda item: not item[1]):
            for link in next(self._cycles(self.instance.sets[name]), ()):
                arrows[link] = self._arrows[link]._replace(role="gift", faded=faded)
        return list(arrows.values())

    def _cycles(self, members: Sequence[Element]) -> Iterator[list[Link]]:
        """Each way round the members that follows the arrows."""
        if len(members) <= _LONGEST_CYCLE:
            for rest in permutations(members[1:]):
                cycle = list(zip((members[0], *rest), (*rest, members[0]), strict=True))
                if all(link in self._arrows for link in cycle):
                    yield cycle


def _line(one: Element, other: Element) -> Edge:
    source, target = element_id(one), element_id(other)
    return Edge(source + target, source, target, "link")
