"""Section 3.2's matching process: give each set of degree 1 a surplus edge of its own.

A set of A with fewer than k neighbors has null edges to make up the difference. A surplus edge is
a null edge, or an edge of a set of B that keeps two edges without it.

Each match is then read backwards into its tail change, and a consistent collection of them is kept.
"""

from collections import Counter, deque
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from ksp_core.analysis.layers import Layering
from ksp_core.model.improvement import TailChange


class SurplusEdge(NamedTuple):
    at: str
    #: The end in B, or None for a null edge.
    set: str | None


class MatchingVisit(NamedTuple):
    """The search came from the packed set `before`, through `via` in B₁ʲ, to `at` in A₁ʲ."""

    before: str | None
    via: str
    at: str


@dataclass(frozen=True)
class Match:
    """The search for one set of B₁¹. Its last visit found `edge`, unless that is None."""

    set: str
    visits: tuple[MatchingVisit, ...]
    edge: SurplusEdge | None

    def route_to(self, visit: MatchingVisit) -> tuple[MatchingVisit, ...]:
        """The visits that lead to this one, without the dead ends."""
        reaching = {earlier.at: earlier for earlier in self.visits}
        route = [visit]
        while (before := route[-1].before) is not None:
            route.append(reaching[before])
        return tuple(reversed(route))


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
        self._deeper: dict[str, list[MatchingVisit]] = {}

    def match(self, name: str) -> Match:
        """Search depth first, always into deeper layers."""
        visits: dict[str, MatchingVisit] = {}
        waiting = [MatchingVisit(None, name, self.layering.own_neighbor(name))]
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

    def _free_edge(self, visit: MatchingVisit) -> SurplusEdge | None:
        """A null edge if one is left. Never the edge just walked: `via` is part of the tail."""
        null = SurplusEdge(visit.at, None)
        if self.taken[null] < self.layering.null_edges(visit.at):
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

    def _onward(self, packed: str) -> list[MatchingVisit]:
        depth = self.layering.depth
        if packed not in self._deeper:
            self._deeper[packed] = [
                MatchingVisit(packed, name, self.layering.own_neighbor(name))
                for name in self.layering.neighbors[packed]
                if depth.get(name, 0) > depth[packed]
            ]
        return self._deeper[packed]


@dataclass(frozen=True)
class ReadBack:
    """The exchange behind the match of `matched` to the surplus edge (`change.at`, `set`)."""

    matched: str
    set: str
    change: TailChange
    #: Further neighbors of `set` that the exchange removes. Definition 1 allows none.
    also_frees: tuple[str, ...]
    #: The tail change that Corollary 1 keeps in place of this one.
    displaced_by: "ReadBack | None" = None

    @property
    def kept(self) -> bool:
        return not self.also_frees and self.displaced_by is None


def read_back(layering: Layering, matches: Iterable[Match]) -> tuple[ReadBack, ...]:
    """One exchange for each match to an edge that is not null, in the order of the matches."""
    found = []
    for match in matches:
        if match.edge is None or match.edge.set is None:
            continue
        at, name = match.edge.at, match.edge.set
        route = match.route_to(match.visits[-1])
        change = layering.tail_at(at, preferred=(visit.via for visit in route))
        others = (met for met in layering.neighbors[name] if met != at and met in change.remove)
        found.append(ReadBack(match.set, name, change, tuple(others)))
    return _make_consistent(found)


def _make_consistent(tails: list[ReadBack]) -> tuple[ReadBack, ...]:
    """Corollary 1: of two tail changes that overlap, keep the larger, or else the earlier.

    Disjoint U's are enough: a set of B that two tail changes share brings its neighbors along.
    """
    settled = {tail.matched: tail for tail in tails}
    removed_by: dict[str, ReadBack] = {}
    for tail in sorted(tails, key=lambda tail: -len(tail.change.add)):
        if tail.also_frees:
            continue
        if rivals := [removed_by[name] for name in tail.change.remove if name in removed_by]:
            settled[tail.matched] = replace(tail, displaced_by=rivals[0])
        else:
            removed_by.update(dict.fromkeys(tail.change.remove, tail))
    return tuple(settled.values())
