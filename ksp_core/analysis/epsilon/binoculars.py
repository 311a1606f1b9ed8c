"""Lemma 2: a multigraph with clearly more edges than vertices has a short binocular.

Its example is a ring of packed sets, to which edges are added one by one.
"""

import math
import random
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from ksp_core.analysis.layers import Layering
from ksp_core.analysis.proof import dense_parts
from ksp_core.model.conflicts import ConflictGraph, improvement_among
from ksp_core.model.improvement import PatternEdge
from ksp_core.model.instance import Element, Instance
from ksp_core.model.settings import Settings, Sizes
from ksp_core.model.shapes import shape_of
from ksp_core.search.budget import OutOfBudget, WorkBudget
from ksp_core.search.graph import NumberedGraph
from ksp_core.search.patterns import DirectFinder

_WORK = 3_000_000

#: The ends of an added edge, numbered from 1. A loop has one number twice.
Chord = tuple[int, int]

#: Of the ring. The logarithm is a whole number, and they are far enough apart for a finger.
VERTICES = 16
#: With two edges a vertex, s is 1 and the lemma's bound falls no further.
MOST_CHORDS = VERTICES

#: A draw in which the binocular shrinks after 2, 4, 8 and 16 chords.
_SEED = 0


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


class Ring(NamedTuple):
    #: Those around the ring, and then the chords.
    edges: tuple[PatternEdge, ...]
    #: The shortest binocular after each chord.
    shortest: tuple[Binocular, ...]

    @property
    def chords(self) -> int:
        return len(self.shortest)

    def up_to(self, chords: int) -> "Ring":
        return Ring(self.edges[: VERTICES + chords], self.shortest[:chords])


class OutwardWalk(NamedTuple):
    """Breadth first from vertex 1, which is the idea of the lemma's proof."""

    levels: list[list[str]]
    tree: tuple[PatternEdge, ...]
    #: The first two edges that the walk did not need, and the binocular that they close.
    spare: tuple[PatternEdge, ...]
    binocular: Binocular


@lru_cache(maxsize=1024)
def ring_with(chords: tuple[Chord, ...]) -> Ring:
    """The ring with these edges added.

    >>> [len(found.edges) for found in ring_with(((1, 3), (1, 4))).shortest]
    [17, 5]
    """
    edges = _edges(chords)
    return Ring(edges, (*ring_with(chords[:-1]).shortest, _shortest(edges)) if chords else ())


def random_ring() -> Ring:
    """With as many chords as it takes, the same ones each time."""
    chords: tuple[Chord, ...] = ()
    while len(chords) < MOST_CHORDS:
        chords = with_random_chord(chords, _SEED)
    return ring_with(chords)


def with_random_chord(chords: tuple[Chord, ...], seed: int) -> tuple[Chord, ...]:
    """One more, between two vertices that no edge joins yet."""
    joined = {tuple(map(int, edge.ends)) for edge in _edges(chords)}
    free = [pair for pair in combinations(range(1, VERTICES + 1), 2) if pair not in joined]
    return (*chords, random.Random(f"{seed} {chords}").choice(free))


def walk_outward(ring: Ring) -> OutwardWalk:
    """For a ring with a chord or more."""
    levels, tree, spare = [["1"]], list[PatternEdge](), list[PatternEdge]()
    reached = {"1"}
    while levels[-1]:
        levels.append([])
        for vertex in levels[-2]:
            for edge in ring.edges:
                if vertex in edge.ends and edge not in (*tree, *spare):
                    new = set(edge.ends) - reached
                    (tree if new else spare).append(edge)
                    levels[-1] += new
                    reached |= new
    return OutwardWalk(levels[:-1], (*tree,), (*spare[:2],), _shortest([*tree, *spare[:2]]))


def _edges(chords: Sequence[Chord]) -> tuple[PatternEdge, ...]:
    pairs = [*((at, at % VERTICES + 1) for at in range(1, VERTICES + 1)), *chords]
    return tuple(
        PatternEdge(f"edge {number}", (str(min(pair)), str(max(pair))))
        for number, pair in enumerate(pairs, 1)
    )


def _shortest(edges: Sequence[PatternEdge]) -> Binocular:
    found = shortest_binocular(edges)
    assert found, "the edges outnumber the vertices"
    return found
