"""Everything that the proof of the ratio builds from two packings A and B (section 3.2)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import networkx as nx

from ksp_core.analysis.layers import DEFAULT_EPSILON, Layering, peel_layers
from ksp_core.analysis.matching import Match, ReadBack, read_back, run_matching
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import PatternEdge, TailChange
from ksp_core.model.instance import Instance

#: The parts of B. The paper names neither Bᵤ, which it bounds by ε′b, nor B₀, which it rules out.
CLASSES = {
    "Bₜ": "that the tail changes swap in",
    "B_N": "of degree 1 that are matched to a null edge",
    "Bᵤ": "of degree 1 with neither a null edge nor a tail change",
    "B₂¹": "whose degree drops from 2 to 1 without Aₜ",
    "B₂²": "of degree 2 with no neighbor in Aₜ",
    "B₃¹": "whose degree drops from 3 or more to 1 without Aₜ",
    "B₃²": "whose degree drops to 2 without Aₜ, with a tail change of their own",
    "B₃²′": "whose degree drops to 2 without Aₜ, by the tail changes of others",
    "B₃³": "that keep degree 3 or more without Aₜ",
    "B₀": "with no neighbor outside Aₜ",
}


def written(key: str) -> str:
    """A class as the reader sees it. Programs know Bₙ by the key B_N."""
    return "Bₙ" if key == "B_N" else key


def describe(key: str) -> str:
    """Who is in a class. Bₜ comes first, and the others split what it leaves."""
    return f"the sets of B {'' if key == 'Bₜ' else 'outside Bₜ '}{CLASSES[key]}"


@dataclass(frozen=True)
class Proof:
    #: The whole packing, with the sets that it shares with the reference.
    graph: ConflictGraph
    layering: Layering
    matches: tuple[Match, ...]
    read_backs: tuple[ReadBack, ...]

    @property
    def instance(self) -> Instance:
        return self.graph.instance

    @cached_property
    def tails(self) -> tuple[ReadBack, ...]:
        """The consistent collection of Corollary 1."""
        return tuple(tail for tail in self.read_backs if tail.kept)

    @cached_property
    def swapped_out(self) -> frozenset[str]:
        """Aₜ: the sets of A that the collection removes."""
        return frozenset(name for tail in self.tails for name in tail.change.remove)

    def neighbors_left(self, name: str) -> tuple[str, ...]:
        """The neighbors of a set of B in A′, which is A without Aₜ."""
        return tuple(met for met in self.layering.neighbors[name] if met not in self.swapped_out)

    @cached_property
    def stranded(self) -> tuple[str, ...]:
        """The sets of B, outside the layers, whose degree drops to 0 without the layers."""
        layering = self.layering
        return tuple(
            name
            for name in layering.B
            if name not in layering.depth
            and all(packed in layering.depth for packed in layering.neighbors[name])
        )

    @cached_property
    def classes(self) -> Mapping[str, tuple[str, ...]]:
        """The partition of B, by the keys of `CLASSES`."""
        swapped_in = {name for tail in self.tails for name in tail.change.add}
        members: dict[str, list[str]] = {symbol: [] for symbol in CLASSES}
        for name in self.layering.B:
            members["Bₜ" if name in swapped_in else self._class_of(name)].append(name)
        return {symbol: tuple(names) for symbol, names in members.items()}

    @cached_property
    def reduced_edges(self) -> tuple[PatternEdge, ...]:
        """Gᴀ₂, drawn after the tail changes: loops from Bₙ and B₂¹, edges from B₂² and B₃²."""
        names = (name for symbol in ("B_N", "B₂¹", "B₂²", "B₃²") for name in self.classes[symbol])
        return tuple(
            self._edge(name, self.neighbors_left(name)) for name in self.instance.in_order(names)
        )

    @cached_property
    def reduced_vertices(self) -> tuple[str, ...]:
        """A₂"""
        return self.instance.in_order({end for edge in self.reduced_edges for end in edge.ends})

    @cached_property
    def dense_components(self) -> list[tuple[str, ...]]:
        """The `dense_parts` of Gᴀ₂, each in input order."""
        return [self.instance.in_order(part) for part in dense_parts(self.reduced_edges)]

    @cached_property
    def auxiliary_edges(self) -> tuple[PatternEdge, ...]:
        """Gᴀ: the sets of B that have one or two neighbors, not counting their own tails'."""
        ends = {name: self._not_freed(name) for name in self.layering.B}
        return tuple(self._edge(name, met) for name, met in ends.items() if 1 <= len(met) <= 2)

    @cached_property
    def payers(self) -> Mapping[str, tuple[str, ...]]:
        """For each set of B outside Bₜ, the neighbors that send it a token in the mended count."""
        swapped_in = set(self.classes["Bₜ"])
        return {name: self._not_freed(name) for name in self.layering.B if name not in swapped_in}

    @cached_property
    def _tails_of(self) -> Mapping[str, list[TailChange]]:
        tails: dict[str, list[TailChange]] = {}
        for tail in self.tails:
            tails.setdefault(tail.set, []).append(tail.change)
        return tails

    @cached_property
    def _null_matched(self) -> frozenset[str]:
        return frozenset(m.set for m in self.matches if m.edge and m.edge.set is None)

    def _not_freed(self, name: str) -> tuple[str, ...]:
        freed = {tail.at for tail in self._tails_of.get(name, ())}
        return tuple(met for met in self.layering.neighbors[name] if met not in freed)

    def _edge(self, name: str, ends: tuple[str, ...]) -> PatternEdge:
        return PatternEdge(name, (ends[0], ends[-1]), tuple(self._tails_of.get(name, ())))

    def _class_of(self, name: str) -> str:
        match self.layering.degree(name), len(self.neighbors_left(name)):
            case _, 0:
                return "B₀"
            case 1, _:
                return "B_N" if name in self._null_matched else "Bᵤ"
            case 2, left:
                return "B₂¹" if left == 1 else "B₂²"
            case _, 1:
                return "B₃¹"
            case _, 2:
                return "B₃²" if name in self._tails_of else "B₃²′"
        return "B₃³"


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


def follow_proof(
    instance: Instance,
    packing: Iterable[str],
    reference: Iterable[str],
    epsilon: float = DEFAULT_EPSILON,
) -> Proof:
    """Carry out the proof's construction for `packing` (A) against `reference` (B)."""
    graph = ConflictGraph(instance, packing)
    layering = peel_layers(instance, graph.packed, reference, epsilon)
    matches = run_matching(layering)
    return Proof(graph, layering, matches, read_back(layering, matches))
