"""The picture of Lemma 2's ring and its chords."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ksp_core.analysis.epsilon.ring import VERTICES
from ksp_core.model.improvement import PatternEdge
from ksp_core.model.prose import counted
from ksp_core.scenes.figure import Figure
from ksp_core.scenes.highlight import Highlight
from ksp_core.scenes.layout.plane import heading
from ksp_core.scenes.scene import Edge, Picture

TITLE = "The multigraph"

_RADIUS = 142


@dataclass(frozen=True)
class Joined(Highlight):
    """Of these edges, those of the `pattern` enter, and their ends leave."""

    edges: Sequence[PatternEdge] = ()
    #: If there are any, the vertices stand in these rows, and not around the ring.
    levels: Sequence[Sequence[str]] = ()


class ChordsFigure(Figure[Joined]):
    slot = "graph"
    room = complex(360, 360)
    phone_room = None

    def draw(self, highlight: Joined, room: complex) -> Picture:
        places = {
            str(vertex): room / 2 + _RADIUS * heading(_bearing(vertex))
            for vertex in range(1, VERTICES + 1)
        }
        edges = [
            Edge(edge.set, *edge.ends, "entering" if edge in highlight.pattern else "edge")
            for edge in highlight.edges
        ]
        if highlight.levels:
            places |= _in_rows(highlight.levels, room)
            edges = [
                edge._replace(
                    bend=0.4 if places[edge.source].imag == places[edge.target].imag else 0
                )
                for edge in edges
            ]
            note = "a row for each step"
        else:
            edges = list(_bent_around_the_ring(edges))
            note = f"{VERTICES} vertices, {counted(len(edges), 'edge')}"
        leaving = {end for edge in highlight.pattern for end in edge.ends}
        nodes = tuple(
            highlight.node(name, place, "leaving" if name in leaving else "packed")
            for name, place in places.items()
        )
        return Picture(TITLE, room.real, room.imag, nodes, (*edges,), note=note, rigid=True)


def _bearing(vertex: int) -> float:
    return 90 - 360 * (vertex - 1) / VERTICES


def _in_rows(rows: Sequence[Sequence[str]], room: complex) -> dict[str, complex]:
    return {
        name: complex(room.real * (at + 0.5) / len(row), room.imag * (depth + 0.5) / len(rows))
        for depth, row in enumerate(rows)
        for at, name in enumerate(row)
    }


def _bent_around_the_ring(edges: Sequence[Edge]) -> Iterator[Edge]:
    """Loops point outward. A short chord bows inward, clear of the vertices that it passes."""
    drawn = Counter[tuple[int, int]]()
    for edge in edges:
        first, last = int(edge.source), int(edge.target)
        earlier = drawn[first, last]
        drawn[first, last] += 1
        if first == last:
            yield edge._replace(angle=(_bearing(first) + 75 * earlier) % 360)
        else:
            span = min(last - first, VERTICES - last + first)
            inward = -1 if span == last - first else 1
            bow = {2: 0.4, 3: 0.15}.get(span, 0) + earlier * 0.7 / span
            yield edge._replace(bend=inward * bow)
