"""The four rungs: the ratios k, (k+1)/2, (k+2)/3 and (k+1)/3, each as a count of tokens.

A set of A meets at most k sets of B, and sends one token to each. A set of B that is still short
becomes a loop or an edge on its neighbors, and one of those owns it and pays the rest from its
spare tokens. The last rung first peels the loops away, since only they need two spare tokens.
"""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ksp_core.analysis.ladder.payment import (
    Gift,
    Payment,
    along_conflicts,
    choose_owners,
    find_obstacle,
    verified,
)
from ksp_core.analysis.layers import Sides, sides_of
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.prose import listed
from ksp_core.model.stopping import checkpoint


class Rung(NamedTuple):
    #: The tokens that a set of A holds beyond k.
    spare: int
    price: int
    #: What a packing must be for the count to work.
    premise: str
    peels: bool = False

    @property
    def supply_formula(self) -> str:
        return f"(k+{self.spare})" if self.spare else "k"

    @property
    def ratio(self) -> str:
        return self.supply_formula + (f"/{self.price}" if self.price > 1 else "")


RUNGS: Mapping[str, Rung] = {
    "maximal": Rung(0, 1, "no set can simply be added to A"),
    "swaps": Rung(1, 2, "no swap of up to two sets improves A"),
    "binoculars": Rung(2, 3, "no set can be added and no binocular of any length improves A"),
    "tails": Rung(1, 3, "no set or binocular improves A, even with tail changes", True),
}


def pay(instance: Instance, packing: Iterable[str], reference: Iterable[str], rung: str) -> Payment:
    """One rung for `packing` (A) against `reference` (B), verified by the checker.

    >>> instance = Instance({"a": (1, 2, 3), "x": (1,), "y": (2,)})
    >>> pay(instance, ["a"], ["x", "y"], "maximal").transfers
    [('a', 'x', 1), ('a', 'y', 1)]
    >>> pay(instance, ["a"], ["x", "y"], "swaps").obstacle.improvement.add
    ('x', 'y')
    """
    if rung not in RUNGS:
        raise InputError(f"There is no rung {rung}. The rungs are {listed(RUNGS)}.")
    return _pay(_checked_sides(instance, packing, reference), rung)


def climb(
    instance: Instance, packing: Iterable[str], reference: Iterable[str]
) -> tuple[Payment, ...]:
    """All four rungs. Each premise includes those below it, so the rungs that hold come first."""
    sides = _checked_sides(instance, packing, reference)
    return tuple(_pay(sides, rung) for rung in RUNGS)


def _checked_sides(instance: Instance, packing: Iterable[str], reference: Iterable[str]) -> Sides:
    checkpoint()
    packing, reference = tuple(packing), tuple(reference)
    instance.require_packing(packing, "packing A")
    instance.require_packing(reference, "rival B")
    return sides_of(instance, packing, reference)


def _pay(sides: Sides, name: str) -> Payment:
    checkpoint()
    rung = RUNGS[name]
    rounds = tuple(_partners(last, rung.price) for last in sides.peeling()) if rung.peels else ()
    gifts = [gift for pairs in rounds for gift in pairs]
    partners = [gift.taker for gift in gifts]
    gone = {gift.giver for gift in gifts}.union(partners)
    payers = {
        taker: tuple(met for met in sides.neighbors[taker] if met not in gone)
        for taker in sides.B
        if taker not in gone
    }
    gifts += along_conflicts(payers)
    edges = {taker: met for taker, met in payers.items() if 0 < len(met) < rung.price}
    stranded = [taker for taker, met in payers.items() if not met]
    obstacle = find_obstacle(sides, edges, stranded, partners)
    if not obstacle:
        gifts += (
            Gift(owner, taker, rung.price - len(edges[taker]), "owner")
            for taker, owner in choose_owners(edges).items()
        )
    # No ratio is below 1: at k = 1, the k + 1 tokens of the last rung would not pay a partner.
    supply = max(sides.k + rung.spare, rung.price)
    return verified(Payment(name, sides, supply, rung.price, (*gifts,), edges, rounds, obstacle))


def _partners(last: Mapping[str, str], price: int) -> tuple[Gift, ...]:
    """Of the sets in a round of peeling that have the same neighbor left, it pays the first."""
    pairs: dict[str, Gift] = {}
    for name, partner in last.items():
        pairs.setdefault(partner, Gift(partner, name, price, "partner"))
    return tuple(pairs.values())
