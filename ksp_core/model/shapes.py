"""The six shapes of a canonical improvement, and how to recognize them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ksp_core.model.improvement import PatternEdge

BINOCULARS = ("figure-eight", "dumbbell", "theta")
#: In the paper's order.
SHAPES = (*BINOCULARS, "path", "lollipop", "cycle")

_BY_DEGREES: dict[tuple[int, ...], str] = {
    (4,): "figure-eight",
    (3, 3): "theta",
    (1, 1): "path",
    (1, 3): "lollipop",
    (): "cycle",
}


@dataclass(frozen=True)
class Chain:
    """A walk through vertices of degree 2: `edges[i]` joins `vertices[i]` to `vertices[i + 1]`."""

    vertices: tuple[str, ...]
    edges: tuple[PatternEdge, ...]

    @property
    def is_cycle(self) -> bool:
        return self.vertices[0] == self.vertices[-1]

    def starting_at(self, vertex: str) -> "Chain":
        if self.vertices[0] == vertex:
            return self
        return Chain(self.vertices[::-1], self.edges[::-1])


def chains(pattern: Sequence[PatternEdge]) -> list[Chain]:
    """Cut a pattern at its vertices of degree other than 2, or a bare cycle at its first vertex.

    A further component that is a bare cycle is not reached, and so is left out.
    """
    unwalked: dict[str, list[PatternEdge]] = {}
    for edge in pattern:
        for end in edge.ends:
            unwalked.setdefault(end, []).append(edge)
    cuts = [vertex for vertex, edges in unwalked.items() if len(edges) != 2] or [*unwalked][:1]
    found = []
    for cut in cuts:
        while unwalked[cut]:
            vertices, edges = [cut], list[PatternEdge]()
            while not edges or vertices[-1] not in cuts:
                edge = unwalked[vertices[-1]][0]
                for end in edge.ends:
                    unwalked[end].remove(edge)
                vertices.append(edge.ends[1] if edge.ends[0] == vertices[-1] else edge.ends[0])
                edges.append(edge)
            found.append(Chain(tuple(vertices), tuple(edges)))
    return found


def shape_of(pattern: Sequence[PatternEdge]) -> str | None:
    """The name of the shape these edges form, if they form one.

    >>> shape_of([PatternEdge("c1", ("a", "a")), PatternEdge("c2", ("a", "b"))])
    'lollipop'
    """
    degrees = Counter(end for edge in pattern for end in edge.ends)
    shape = _BY_DEGREES.get(tuple(sorted(degree for degree in degrees.values() if degree != 2)))
    if not pattern or shape is None:
        return None
    parts = chains(pattern)
    if sum(len(part.edges) for part in parts) < len(pattern):
        return None
    if shape == "theta" and any(part.is_cycle for part in parts):
        return "dumbbell"
    return shape
