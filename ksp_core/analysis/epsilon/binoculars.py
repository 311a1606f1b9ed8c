"""Lemma 2: a multigraph with clearly more edges than vertices has a short binocular."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ksp_core.analysis.layers import Layering
from ksp_core.analysis.proof import dense_parts
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.hall import improvement_among
from ksp_core.model.improvement import PatternEdge
from ksp_core.model.instance import Element, Instance
from ksp_core.model.settings import Settings, Sizes
from ksp_core.model.shapes import shape_of
from ksp_core.search.budget import OutOfBudget, WorkBudget
from ksp_core.search.graph import NumberedGraph
from ksp_core.search.patterns import DirectFinder

_WORK = 3_000_000


class LemmaBound(NamedTuple):
    #: The least whole number for which there are 1 + 1/s edges a vertex, or more.
    s: int
    #: Some binocular has at most this many edges: 4s log n − 1, rounded down.
    edges: int


class Binocular(NamedTuple):
    edges: tuple[PatternEdge, ...]
    #: False if the search for a shorter one ran out of work.
    is_shortest: bool = True

    @property
    def shape(self) -> str | None:
        return shape_of(self.edges)

    @property
    def vertices(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(end for edge in self.edges for end in edge.ends))


def lemma_bound(vertices: int, edges: int) -> LemmaBound | None:
    """What the lemma promises, if it applies. It does not to one vertex, where log n is 0.

    >>> lemma_bound(16, 24), lemma_bound(16, 16)
    (LemmaBound(s=2, edges=31), None)
    """
    if not 2 <= vertices < edges:
        return None
    s = math.ceil(vertices / (edges - vertices))
    return LemmaBound(s, math.floor(4 * s * math.log2(vertices) - 1))


def shortest_binocular(edges: Sequence[PatternEdge], work: int = _WORK) -> Binocular | None:
    """The fewest edges that outnumber their ends, if any do.

    The search for patterns finds them, on sets that have this multigraph and no clashes.
    """
    dense = {name for part in dense_parts(edges) for name in part}
    if not dense:
        return None
    sets: dict[str, list[Element]] = {}
    for number, edge in enumerate(edges):
        if edge.set in dense:
            for element, end in enumerate(dict.fromkeys(edge.ends), 2 * number):
                sets.setdefault(edge.set, []).append(element)
                sets.setdefault(end, []).append(element)
    instance = Instance({name: tuple(members) for name, members in sets.items()})
    vertices = [name for name in sets if name not in dense]
    try:
        finder = DirectFinder(NumberedGraph(instance, vertices), WorkBudget(work), Settings())
        found = finder.find(Sizes(1, 0, len(vertices) + 1))
        assert found, "a dense part holds a binocular"
        names, is_shortest = found.add, True
    except OutOfBudget:
        graph = ConflictGraph(instance, vertices)
        names, is_shortest = improvement_among(graph, graph.outside), False
    return Binocular(tuple(edge for edge in edges if edge.set in names), is_shortest)


def rival_edges(layering: Layering) -> tuple[PatternEdge, ...]:
    """The sets of B that meet one or two sets of A, as loops and edges."""
    met = layering.neighbors
    return tuple(
        PatternEdge(name, (met[name][0], met[name][-1]))
        for name in layering.B
        if 1 <= len(met[name]) <= 2
    )
