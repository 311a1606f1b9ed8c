"""Section 3.2's matching process: give each set of degree 1 a surplus edge of its own.

A set of A with fewer than k neighbors has null edges to make up the difference. A surplus edge is
a null edge, or an edge of a set of B that keeps two edges without it.
"""

from collections import Counter, deque
from dataclasses import dataclass
from typing import NamedTuple

from ksp_core.analysis.layers import Layering


class SurplusEdge(NamedTuple):
    at: str
    #: The end in B, or None for a null edge.
    set: str | None


class Visit(NamedTuple):
    """The search came from the packed set `before`, through `via` in B₁ʲ, to `at` in A₁ʲ."""

    before: str | None
    via: str
    at: str


@dataclass(frozen=True)
class Match:
    """The search for one set of B₁¹. Its last visit found `edge`, unless that is None."""

    set: str
    visits: tuple[Visit, ...]
    edge: SurplusEdge | None

    def route_to(self, visit: Visit) -> tuple[Visit, ...]:
        """The visits that lead to this one, without the dead ends."""
        reaching = {earlier.at: earlier for earlier in self.visits}
        route = [visit]
        while (before := route[-1].before) is not None:
            route.append(reaching[before])
        return tuple(reversed(route))


def null_edges(layering: Layering, packed: str) -> int:
    return layering.k - layering.degree(packed)


def run_matching(layering: Layering) -> tuple[Match, ...]:
    """Match the sets of B₁¹ in input order."""
    process = _Process(layering)
    return tuple(process.match(name) for layer in layering.layers[:1] for name in layer.B)


class _Process:
    def __init__(self, layering: Layering) -> None:
        self.layering = layering
        self.taken: Counter[SurplusEdge] = Counter()
        self.edges_given: Counter[str | None] = Counter()
        #: For each packed set, the neighbors that may still give it an edge.
        self._givers: dict[str, deque[str]] = {}
        self._deeper: dict[str, list[Visit]] = {}

    def match(self, name: str) -> Match:
        """Search depth first, always into deeper layers."""
        visits: dict[str, Visit] = {}
        waiting = [Visit(None, name, self.layering.own_neighbor(name))]
        while waiting:
            visit = waiting.pop()
            if visit.at in visits:
                continue
            visits[visit.at] = visit
            if edge := self._free_edge(visit):
                self.taken[edge] += 1
                self.edges_given[edge.set] += 1
                return Match(name, tuple(visits.values()), edge)
            waiting.extend(reversed(self._onward(visit.at)))
        return Match(name, tuple(visits.values()), None)

    def _free_edge(self, visit: Visit) -> SurplusEdge | None:
        """A null edge if one is left. Never the edge just walked: `via` is part of the tail."""
        null = SurplusEdge(visit.at, None)
        if self.taken[null] < null_edges(self.layering, visit.at):
            return null
        if visit.at not in self._givers:
            self._givers[visit.at] = deque(self.layering.neighbors[visit.at])
        givers, walked, found = self._givers[visit.at], [], None
        while givers and found is None:
            name = givers.popleft()
            if name == visit.via:
                walked.append(name)
            elif self.layering.degree(name) - self.edges_given[name] > 2:
                found = SurplusEdge(visit.at, name)
        givers.extendleft(walked)
        return found

    def _onward(self, packed: str) -> list[Visit]:
        depth = self.layering.depth
        if packed not in self._deeper:
            self._deeper[packed] = [
                Visit(packed, name, self.layering.own_neighbor(name))
                for name in self.layering.neighbors[packed]
                if depth.get(name, 0) > depth[packed]
            ]
        return self._deeper[packed]
