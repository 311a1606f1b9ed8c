"""The sets that a count puts on stage, and their order."""

from collections.abc import Iterable, Iterator
from statistics import fmean
from typing import NamedTuple

import networkx as nx

from ksp_core.analysis.ladder import Payment
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.prose import listed
from ksp_core.scenes.ladder.floor import fits
from ksp_core.scenes.layout.rows import untangled
from ksp_core.scenes.pictures.window import window


class Cast(NamedTuple):
    A: tuple[str, ...]
    B: tuple[str, ...]

    def shows(self, name: str) -> bool:
        return name in self.A or name in self.B

    def example(self, names: Iterable[str]) -> str:
        """One of these sets, on stage if any is."""
        return max(names, key=self.shows)

    def listed(self, names: Iterable[str]) -> str:
        """A few of these sets by name, those on stage first."""
        return listed(sorted(names, key=self.shows, reverse=True), 4)


def cast_of(payment: Payment) -> Cast:
    """All of G(A,B) if it fits. Else an example of each thing that happens, and what is near."""
    sides, side_a = payment.sides, set(payment.sides.A)
    shown = window(
        sides,
        dict.fromkeys(_examples(payment)),
        lambda names: fits(names & side_a, names - side_a, payment.supply),
    )
    names = payment.instance.in_order(shown)
    above, below = untangled(ConflictGraph(payment.instance, shown & side_a), names)
    links = [ends for name, ends in payment.edges.items() if len(ends) == 2 and {*ends} <= shown]
    if links:  # in the order of a walk, a ring reads as a ring
        graph: nx.Graph[str] = nx.Graph()
        graph.add_nodes_from(name for name in names if name in side_a)
        graph.add_edges_from(links)
        above = list(nx.dfs_preorder_nodes(graph))
    seat = {name: at for at, name in enumerate(above)}
    below.sort(
        key=lambda name: fmean([seat[a] for a in sides.neighbors[name] if a in seat] or [-1])
    )
    return Cast(tuple(above), tuple(below))


def _examples(payment: Payment) -> Iterator[str]:
    neighbors, obstacle = payment.sides.neighbors, payment.obstacle
    takers = list(obstacle.sets) if obstacle else []
    takers += (pairs[0].taker for pairs in payment.rounds[:3])
    takers += (gift.taker for gift in payment.given("null")[:1])
    takers += {len(ends): name for name, ends in reversed([*payment.edges.items()])}.values()
    takers += (gift.taker for gift in payment.given("conflict")[:1])
    takers += obstacle.improvement.add if obstacle else ()
    for name in takers:
        yield name
        yield from neighbors[name][:3]
