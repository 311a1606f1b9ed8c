"""Claim 1: a binocular of Gᴀ₂ turns into a canonical improvement of Gᴀ, by the paper's argument.

Gᴀ₂ is drawn after the tail changes, and Gᴀ before them. So a set of B₂¹ is a loop in Gᴀ₂, but in
Gᴀ an edge whose far end lies in a tail. If that tail belongs to an edge of the binocular, the loop
simply opens. If not, the pattern walks on through the tail until it reaches a true loop.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from ksp_core.analysis.epsilon.binoculars import Binocular, shortest_binocular
from ksp_core.analysis.layers import Layering
from ksp_core.analysis.matching import ReadBack
from ksp_core.analysis.proof import Proof
from ksp_core.model.checker import check_improvement
from ksp_core.model.conflicts import improvement_among
from ksp_core.model.errors import IllegalStep
from ksp_core.model.improvement import Improvement, PatternEdge, TailChange
from ksp_core.model.shapes import shape_of


@dataclass(frozen=True)
class Opening:
    """A loop of Gᴀ₂ as the edge that it is in Gᴀ: from its vertex to a set that `tail` removes."""

    edge: PatternEdge
    tail: ReadBack
    #: The way on from the far end, a loop last. Empty if the binocular itself uses the tail.
    walk: tuple[PatternEdge, ...]


@dataclass(frozen=True)
class Claim1:
    binocular: Binocular
    #: The proof's tail changes that remove a neighbor of its sets.
    tails: tuple[ReadBack, ...]
    openings: tuple[Opening, ...]
    #: Accepted by the checker.
    step: Improvement
    #: The checker's objection to what the paper's argument gave. `step` is then a plain swap.
    objection: str = ""


def follow_claim(proof: Proof) -> Claim1 | None:
    """For a shortest binocular of Gᴀ₂, if there is one."""
    binocular = shortest_binocular(proof.reduced_edges)
    if binocular is None:
        return None
    leaned_on = {name for edge in binocular.edges for name in proof.layering.neighbors[edge.set]}
    tails = tuple(tail for tail in proof.tails if leaned_on.intersection(tail.change.remove))
    openings = tuple(_openings(proof, binocular))
    pattern = {edge.set: edge for edge in binocular.edges}
    for opening in openings:
        pattern |= {edge.set: edge for edge in (opening.edge, *opening.walk)}
    edges = tuple(pattern.values())
    in_tails = (name for edge in edges for tail in edge.tails for name in tail.add)
    add = proof.instance.in_order({*pattern, *in_tails})
    step = Improvement(shape_of(edges) or "pattern", add, proof.graph.neighbors(*add), edges)
    try:
        check_improvement(proof.graph, step)
    except IllegalStep as objection:
        return Claim1(binocular, tails, openings, _plain_swap(proof, binocular), str(objection))
    return Claim1(binocular, tails, openings, step)


def _openings(proof: Proof, binocular: Binocular) -> Iterator[Opening]:
    removed_by = {name: tail for tail in proof.tails for name in tail.change.remove}
    used = {edge.set for edge in binocular.edges}
    for loop in binocular.edges:
        if loop.set in proof.classes["B₂¹"]:
            (far,) = (met for met in proof.layering.neighbors[loop.set] if met in removed_by)
            tail = removed_by[far]
            walk = () if tail.set in used else tuple(_walk(proof.layering, tail.change, far))
            yield Opening(PatternEdge(loop.set, (loop.ends[0], far)), tail, walk)


def _walk(layering: Layering, tail: TailChange, start: str) -> Iterator[PatternEdge]:
    """Down the layers to a set of degree 1. A set's further neighbors get tails of their own."""
    replacing = layering.freeing([start], tail.add)
    here = start
    while below := [met for met in layering.neighbors[replacing[here]] if met != here]:
        onward, *others = sorted(below, key=layering.depth.__getitem__)
        tails = tuple(layering.tail_at(at, tail.add) for at in others)
        yield PatternEdge(replacing[here], (here, onward), tails)
        here = onward
    yield PatternEdge(replacing[here], (here, here))


def _plain_swap(proof: Proof, binocular: Binocular) -> Improvement:
    """Whatever its shape, a binocular gains a set once all the tail changes are made."""
    names = (*proof.classes["Bₜ"], *(edge.set for edge in binocular.edges))
    step = proof.graph.swap(improvement_among(proof.graph, names))
    check_improvement(proof.graph, step)
    return step
