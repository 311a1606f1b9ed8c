"""What the proof takes from local optimality. A premise that fails points at an improvement.

The functions that return a `Failure` are for a premise that is known to fail.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import networkx as nx

from ksp_core.analysis.proof import Proof
from ksp_core.model.checker import check_improvement
from ksp_core.model.hall import improvement_among
from ksp_core.model.improvement import Improvement, PatternEdge
from ksp_core.model.prose import listed, superscript
from ksp_core.search.recognition import explain

#: Of many offending sets, this many are tried in search of a small improvement to show.
MOST_TRIED = 50


@dataclass(frozen=True)
class Failure:
    """Why a line of the proof does not hold, and the improvement this reveals, if it does."""

    explanation: str
    improvement: Improvement | None = None


def shared_neighbor(proof: Proof) -> Failure:
    """Two sets of one layer have the same neighbor left."""
    layering = proof.layering
    owners = set(layering.owner.values())
    offenders = [name for layer in layering.layers for name in layer.B if name not in owners]
    name, improvement = _cheapest_entry(proof, offenders)
    packed = layering.own_neighbor(name)
    return Failure(
        f"{layering.owner[packed]} and {name}, both in B₁{superscript(layering.depth[name])}, "
        f"have the same neighbor {packed} left.",
        improvement,
    )


def stranded_sets(proof: Proof) -> tuple[str, ...]:
    """The sets of B, outside the layers, whose degree drops to 0 when the layers are removed."""
    layering = proof.layering
    return tuple(
        name
        for name in layering.B
        if name not in layering.depth
        and all(packed in layering.depth for packed in layering.neighbors[name])
    )


def stranded_set(proof: Proof) -> Failure:
    """A set of B has no neighbor outside the layers."""
    name, improvement = _cheapest_entry(proof, stranded_sets(proof))
    if met := proof.layering.neighbors[name]:
        cause = f"{name} drops to degree 0, since the layers remove {listed(met)}."
    else:
        cause = f"{name} meets no set of A."
    return Failure(cause, improvement)


def dense_parts(edges: Iterable[PatternEdge]) -> list[list[str]]:
    """The sets of each component that has more edges than vertices, and so holds a binocular."""
    graph: nx.MultiGraph[str] = nx.MultiGraph()
    for edge in edges:
        graph.add_edge(*edge.ends, key=edge.set)
    parts = list(nx.connected_components(graph))
    part_of = {vertex: number for number, vertices in enumerate(parts) for vertex in vertices}
    sets: list[list[str]] = [[] for _ in parts]
    for vertex, _, name in graph.edges(keys=True):
        sets[part_of[vertex]].append(str(name))
    return [names for names, part in zip(sets, parts, strict=True) if len(names) > len(part)]


def dense_components(proof: Proof) -> list[tuple[str, ...]]:
    """Those of Gᴀ₂, each in input order."""
    return [proof.instance.in_order(part) for part in dense_parts(proof.reduced_edges)]


def binocular(proof: Proof) -> Failure:
    """A binocular of Gᴀ₂ improves A once the tail changes that it leans on are made too."""
    edges = min(dense_components(proof), key=len)
    add = improvement_among(proof.graph, (*proof.classes["Bₜ"], *edges))
    used = proof.instance.in_order(set(add) & set(edges))
    return Failure(f"The edges {listed(used)} form a binocular in Gᴀ₂.", _checked(proof, add))


def _cheapest_entry(proof: Proof, offenders: Iterable[str]) -> tuple[str, Improvement]:
    """The offender whose neighbors the smallest even exchange removes; then it enters too."""
    layering = proof.layering
    tried = list(offenders)[:MOST_TRIED]
    exchanges = {name: layering.freeing(layering.neighbors[name]) for name in tried}
    name = min(exchanges, key=lambda name: len(exchanges[name]))
    return name, _checked(proof, (name, *exchanges[name].values()))


def _checked(proof: Proof, add: Iterable[str]) -> Improvement:
    improvement = explain(proof.graph, add)
    check_improvement(proof.graph, improvement)
    return improvement
