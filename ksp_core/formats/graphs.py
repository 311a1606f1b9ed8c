"""Graphs, as DIMACS files or edge lists. The sets are the triangles."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from ksp_core.formats.assembly import Entry, assemble, with_notes
from ksp_core.formats.names import as_element, checked_name
from ksp_core.formats.numbered_lines import Line, numbered_lines
from ksp_core.formats.options import ReadOptions, setting
from ksp_core.formats.text.rows import is_number
from ksp_core.model import limits
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Element, Instance
from ksp_core.model.prose import counted
from ksp_core.model.world import MOST_EDGES_KEPT, World

Edge = tuple[Element, Element]

_HEADERS = (["source", "target"], ["from", "to"], ["node1", "node2"])


def read_dimacs(text: str) -> Instance:
    """The header "p edge vertices edges", then "e u v" for each edge."""
    lines = numbered_lines(text, ("c",))
    header = next(lines, Line(1, []))
    if header.words[:1] != ["p"] or len(header.words) != 4:
        raise header.refusal("the DIMACS header “p edge vertices edges”")
    vertex_count, edge_count = header.integers(2)
    limits.GRAPH_EDGES.check(edge_count // 2, header.place)
    edges: list[Edge] = []
    weighted = False
    for line in lines:
        if line.words[0] == "e" and len(line.words) in (3, 4):
            first, second = Line(line.number, line.words[1:3]).vertices(vertex_count)
            edges.append((first, second))
            limits.GRAPH_EDGES.check(len(edges), line.place)
        elif line.words[0] != "n":
            raise line.refusal("an edge “e u v”")
        weighted |= line.words[0] == "n" or len(line.words) == 4
    instance = graph_instance(edges, "DIMACS graph", weighted)
    # Some files count each edge in both directions, or list it in both and count it once.
    if len(edges) in (edge_count, edge_count / 2, edge_count * 2):
        return instance
    mismatch = f"The header announces {counted(edge_count, 'edge')}, but {len(edges):,} follow."
    return with_notes(instance, f"{mismatch} The file may be incomplete.")


def read_edge_list(text: str, options: ReadOptions) -> Instance:
    """An edge "u v" on each line, perhaps with a weight or networkx's attributes after it."""
    edges: list[Edge] = []
    weighted = False
    for index, line in enumerate(numbered_lines(re.sub("[,;]", " ", text), ("#", "%"))):
        is_header = [word.casefold() for word in line.words[:2]] in _HEADERS
        if index == 0 and (is_header if options.header is None else options.header):
            continue
        extra = _after_the_ends(line)
        weighted |= extra not in ("", "{}")
        edges.append((as_element(line.words[0]), as_element(line.words[1])))
        limits.GRAPH_EDGES.check(len(edges), line.place)
    return graph_instance(edges, "Edge list", weighted)


def _after_the_ends(line: Line) -> str:
    extra = " ".join(line.words[2:]).partition("#")[0].strip()
    if len(line.words) < 2 or (extra and not extra.startswith("{") and not is_number(extra)):
        refusal = line.refusal("an edge “u v”")
        raise InputError(f"{refusal} If each line is a set, {setting('format', 'text')}.")
    return extra


def graph_instance(
    edges: list[Edge], source: str, weighted: bool, sets: str = "triangles"
) -> Instance:
    """The instance whose sets are this graph's "triangles" or its "edges"."""
    ends = dict.fromkeys(end for edge in edges for end in edge)
    # Numbers go by value and names by first appearance, so the order of edges matters least.
    vertices = sorted(ends, key=lambda end: (1, 0) if isinstance(end, str) else (0, end))
    rank = {vertex: index for index, vertex in enumerate(vertices)}
    pairs = dict.fromkeys(
        (min(rank[u], rank[v]), max(rank[u], rank[v])) for u, v in edges if u != v
    )
    cliques = pairs if sets == "edges" else sorted(_triangles(len(rank), pairs))
    entries = (Entry("A vertex", None, [vertices[i] for i in clique]) for clique in cliques)
    instance = assemble(entries, source, noun=sets.removesuffix("s"), weighted=weighted)
    instance = replace(instance, world=_graph(pairs, vertices))
    loops = sum(first == second for first, second in edges)
    return with_notes(instance, f"{counted(loops, 'self-loop')} ignored.") if loops else instance


def _graph(pairs: Collection[tuple[int, int]], vertices: list[Element]) -> World:
    """Of a very large graph, the pictures show only the sets' sides."""
    if len(pairs) > MOST_EDGES_KEPT:
        return World("graph")
    names = [checked_name(v, "A vertex") if isinstance(v, str) else v for v in vertices]
    return World("graph", tuple((names[u], names[v]) for u, v in sorted(pairs)))


def _triangles(vertex_count: int, edges: Iterable[tuple[int, int]]) -> Iterator[list[int]]:
    """Each triangle once, found at its lowest edge. It stops at the limit, however many remain."""
    higher: list[set[int]] = [set() for _ in range(vertex_count)]
    for low, high in edges:
        higher[low].add(high)
    count = 0
    for first, neighbors in enumerate(higher):
        for second in neighbors:
            thirds = neighbors & higher[second]
            count += len(thirds)
            limits.TRIANGLES.check(count)
            yield from ([first, second, third] for third in thirds)
