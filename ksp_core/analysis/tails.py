"""Read each match backwards into its tail change, and keep a consistent collection of them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from ksp_core.analysis.layers import Layering
from ksp_core.analysis.matching import Match
from ksp_core.model.improvement import TailChange
from ksp_core.model.instance import Instance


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


def read_back(
    instance: Instance, layering: Layering, matches: Iterable[Match]
) -> tuple[ReadBack, ...]:
    """One exchange for each match to an edge that is not null, in the order of the matches."""
    found = []
    for match in matches:
        if match.edge is None or match.edge.set is None:
            continue
        at, name = match.edge.at, match.edge.set
        route = match.route_to(match.visits[-1])
        exchange = layering.freeing([at], preferred=(visit.via for visit in route))
        change = TailChange(at, instance.in_order(exchange.values()), instance.in_order(exchange))
        others = (other for other in layering.neighbors[name] if other != at and other in exchange)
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
