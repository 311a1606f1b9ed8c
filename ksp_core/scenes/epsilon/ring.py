"""A ring of packed sets, to which edges are added one by one."""

import random
from collections import Counter
from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import combinations

from ksp_core.analysis.epsilon.binoculars import Binocular, lemma_bound, shortest_binocular
from ksp_core.model.improvement import PatternEdge
from ksp_core.model.prose import counted
from ksp_core.scenes.layout.plane import heading
from ksp_core.scenes.pictures.plot import Axis, Curve, Point, plot_picture
from ksp_core.scenes.scene import Edge, Node, Picture

#: The ends of an added edge, numbered from 1. A loop has one number twice.
Chord = tuple[int, int]

#: Its logarithm is a whole number, and its vertices are far enough apart for a finger.
VERTICES = 16
#: With two edges a vertex, s is 1 and the lemma's bound falls no further.
MOST_CHORDS = VERTICES

SIDE = 360
PLOT_SIZE = complex(520, 360)
_RADIUS = 142
_EDGE_COUNTS = Axis("edges", {count: str(count) for count in range(VERTICES, 2 * VERTICES + 1, 4)})
_LENGTHS = Axis("edges of the binocular", {4**p: str(4**p) for p in range(5)}, logarithmic=True)


def ring_edges(chords: Sequence[Chord] = ()) -> tuple[PatternEdge, ...]:
    pairs = [*((at, at % VERTICES + 1) for at in range(1, VERTICES + 1)), *chords]
    return tuple(
        PatternEdge(f"edge {number}", (str(min(pair)), str(max(pair))))
        for number, pair in enumerate(pairs, 1)
    )


@lru_cache(maxsize=1024)
def shortest_with(chords: tuple[Chord, ...]) -> Binocular | None:
    return shortest_binocular(ring_edges(chords))


def with_random_chord(chords: tuple[Chord, ...], seed: int) -> tuple[Chord, ...]:
    """One more, between two vertices that no edge joins yet."""
    joined = {tuple(map(int, edge.ends)) for edge in ring_edges(chords)}
    free = [pair for pair in combinations(range(1, VERTICES + 1), 2) if pair not in joined]
    return (*chords, random.Random(f"{seed} {chords}").choice(free))


def ring_picture(
    edges: Sequence[PatternEdge], chosen: Collection[PatternEdge] = (), held: int | None = None
) -> Picture:
    """The `chosen` edges enter and their ends leave. The vertex `held` waits for a second tap."""
    leaving = {end for edge in chosen for end in edge.ends}
    nodes = []
    for vertex in range(1, VERTICES + 1):
        name, at = str(vertex), complex(SIDE, SIDE) / 2 + _RADIUS * heading(_bearing(vertex))
        node = Node(name, name, at.real, at.imag, "packed", name, lit=vertex == held)
        nodes.append(node._replace(role="leaving") if name in leaving else node)
    lines, earlier = [], Counter[tuple[str, str]]()
    for edge in edges:
        line = Edge(edge.set, *edge.ends, "entering" if edge in chosen else "edge")
        lines.append(_routed(line, earlier[edge.ends]))
        earlier[edge.ends] += 1
    note = f"{VERTICES} vertices, {counted(len(edges), 'edge')}"
    return Picture("The multigraph", SIDE, SIDE, (*nodes,), (*lines,), note=note, rigid=True)


def length_plot(chords: tuple[Chord, ...], with_bound: bool = True) -> Picture:
    """The shortest binocular after each added edge."""
    truth, promise = [], []
    for added in range(1, len(chords) + 1):
        count = VERTICES + added
        found, bound = shortest_with(chords[:added]), lemma_bound(VERTICES, count)
        assert found and bound
        length = len(found.edges)
        truth.append(Point(count, length, f"{count} edges: the shortest binocular has {length}"))
        promise.append(Point(count, bound.edges, f"{count} edges: at most {bound.edges}"))
    curves = [
        Curve("the shortest", truth, "entering", name_below=True),
        Curve("Lemma 2's bound", promise * with_bound, "tail-edge"),
    ]
    return plot_picture("How long is the shortest?", _EDGE_COUNTS, _LENGTHS, curves, PLOT_SIZE)


def _bearing(vertex: int) -> float:
    return 90 - 360 * (vertex - 1) / VERTICES


def _routed(line: Edge, earlier: int) -> Edge:
    """Loops point outward. A short chord bows inward, clear of the vertices that it passes."""
    first, last = int(line.source), int(line.target)
    if first == last:
        return line._replace(angle=(_bearing(first) + 75 * earlier) % 360)
    span = min(last - first, VERTICES - last + first)
    inward = -1 if span == last - first else 1
    bow = {2: 0.4, 3: 0.15}.get(span, 0) + earlier * 0.7 / span
    return line._replace(bend=inward * bow)
