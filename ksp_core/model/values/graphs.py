"""The sets of a graph, which are its triangles or its edges."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ksp_core.model import limits
from ksp_core.model.errors import InputError
from ksp_core.model.notes import Fix, Note
from ksp_core.model.prose import counted
from ksp_core.model.values import Element
from ksp_core.model.values.cleaning import CleanSets, Entry, cleaned
from ksp_core.model.values.members import Spelling, described, require_choice
from ksp_core.model.values.names import checked_name
from ksp_core.model.world import MOST_EDGES_KEPT, World

Edge = tuple[Element, Element]


def sets_from_edges(
    edges: list[Edge], source: str, weighted: bool, sets: str, fixes: Sequence[Fix] = ()
) -> CleanSets:
    """The graph's "triangles" or its "edges" as sets. `fixes` are for too many triangles."""
    ends = dict.fromkeys(end for edge in edges for end in edge)
    # Numbers go by value and names by first appearance, so the order of edges matters least.
    vertices = sorted(ends, key=lambda end: (1, 0) if isinstance(end, str) else (0, end))
    rank = {vertex: index for index, vertex in enumerate(vertices)}
    pairs = dict.fromkeys(
        (min(rank[u], rank[v]), max(rank[u], rank[v])) for u, v in edges if u != v
    )
    cliques = pairs if sets == "edges" else sorted(_triangles(len(rank), pairs, fixes))
    entries = (Entry("A vertex", None, [vertices[i] for i in clique]) for clique in cliques)
    clean = cleaned(entries, source, noun=sets.removesuffix("s"), weighted=weighted)
    if loops := sum(first == second for first, second in edges):
        clean = clean.noting(Note("self-loops", f"{counted(loops, 'self-loop')} ignored."))
    return clean._replace(world=_graph(pairs, vertices))


def _graph(pairs: Collection[tuple[int, int]], vertices: list[Element]) -> World:
    """Of a very large graph, the pictures show only the sets' sides."""
    if len(pairs) > MOST_EDGES_KEPT:
        return World("graph")
    names = [checked_name(v, "A vertex") if isinstance(v, str) else v for v in vertices]
    return World("graph", tuple((names[u], names[v]) for u, v in sorted(pairs)))


def _triangles(
    vertex_count: int, edges: Iterable[tuple[int, int]], fixes: Sequence[Fix]
) -> Iterator[list[int]]:
    """Each triangle once, found at its lowest edge. It stops at the limit, however many remain."""
    higher: list[set[int]] = [set() for _ in range(vertex_count)]
    for low, high in edges:
        higher[low].add(high)
    count = 0
    for first, neighbors in enumerate(higher):
        for second in neighbors:
            thirds = neighbors & higher[second]
            count += len(thirds)
            limits.TRIANGLES.check(count, fixes=fixes)
            yield from ([first, second, third] for third in thirds)


def sets_from_graph(graph: Any, sets: str) -> CleanSets:
    """The sets of a networkx graph, with its vertices' positions."""
    import networkx as nx

    require_choice(sets, "edges", "triangles")
    if not isinstance(graph, nx.Graph):
        raise InputError(
            f"Expected a networkx graph, but got {described(graph)}. "
            "networkx.Graph(pairs) makes one from a list of edges."
        )
    limits.GRAPH_EDGES.check(graph.number_of_edges())
    spelling = Spelling()
    element = {node: spelling.element(node, "A vertex") for node, edges in graph.degree if edges}
    if len(set(map(str, element.values()))) < len(element):
        raise InputError("Two vertices are written alike, one as a number and one as text.")
    edges = [(element[first], element[second]) for first, second in graph.edges()]
    weighted = any("weight" in attributes for *_, attributes in graph.edges(data=True))
    clean = sets_from_edges(edges, "Graph", weighted, sets)
    if graph.is_directed():
        clean = clean.noting(Note("directions", "The edges' directions were ignored."))
    world = clean.world and replace(clean.world, positions=_positions(graph, element))
    return clean._replace(world=world)


def _positions(graph: Any, element: Mapping[Any, Element]) -> dict[str, tuple[float, float]]:
    """The attribute "pos", if every vertex has a point of the plane there. Ours has y downward."""
    import numpy as np

    try:
        points = np.array([graph.nodes[node]["pos"] for node in element], dtype=float)
    except (KeyError, TypeError, ValueError):
        return {}
    if points.shape != (len(element), 2) or not (abs(points) <= 10**9).all():
        return {}
    names = (checked_name(str(name), "A vertex") for name in element.values())
    return {name: (x, -y) for name, (x, y) in zip(names, points.tolist(), strict=True)}
