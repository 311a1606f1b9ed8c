"""A count of tokens, and the steps that all such counts share.

Every set of A holds the same supply of tokens and passes some to sets of B. If every set of B
collects the price, then price · b ≤ supply · a. A count works only under a premise, and whatever
breaks the premise is an improvement.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Literal, NamedTuple

from ksp_core.analysis.ladder.checker import check_payment
from ksp_core.analysis.layers import Sides
from ksp_core.analysis.premises import MOST_TRIED, dense_parts
from ksp_core.model.checker import check_improvement
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.hall import improvements_among
from ksp_core.model.improvement import Improvement, PatternEdge

#: Along a conflict; to the partner in an even exchange; to an owned edge; for a null edge.
Reason = Literal["conflict", "partner", "owner", "null"]
#: No neighbor left to pay; two sets with the same single neighbor; more edges than vertices.
Cause = Literal["stranded", "shared", "binocular"]


class Gift(NamedTuple):
    giver: str
    taker: str
    tokens: int
    reason: Reason


class Obstacle(NamedTuple):
    cause: Cause
    #: The sets of B that break the premise. The improvement adds them, and partners they need.
    sets: tuple[str, ...]
    improvement: Improvement


@dataclass(frozen=True)
class Payment:
    """With an obstacle, `gifts` go as far as the rules do before they meet it."""

    rung: str
    sides: Sides
    supply: int
    price: int
    gifts: tuple[Gift, ...]
    #: The sets of B that need an owner, each with the one or two sets of A that could be it.
    edges: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    #: The gifts between partners, round by round of peeling.
    rounds: tuple[tuple[Gift, ...], ...] = ()
    obstacle: Obstacle | None = None
    #: The sets that may stay one token short, which only the paper's count has.
    excused: tuple[str, ...] = ()

    @property
    def holds(self) -> bool:
        return self.obstacle is None

    @property
    def tokens(self) -> int:
        return self.supply * len(self.sides.A)

    @property
    def slots(self) -> int:
        """Those that the count promises to fill."""
        return self.price * self.sides.b - len(self.excused)

    @property
    def transfers(self) -> list[tuple[str, str, int]]:
        """Giver, taker and tokens, once for each pair."""
        totals: Counter[tuple[str, str]] = Counter()
        for gift in self.gifts:
            totals[gift.giver, gift.taker] += gift.tokens
        return [(giver, taker, tokens) for (giver, taker), tokens in sorted(totals.items())]

    def given(self, reason: Reason) -> tuple[Gift, ...]:
        return tuple(gift for gift in self.gifts if gift.reason == reason)


def collected(gifts: Iterable[Gift]) -> Counter[str]:
    """The tokens that each set of B has from these gifts."""
    tokens: Counter[str] = Counter()
    for gift in gifts:
        tokens[gift.taker] += gift.tokens
    return tokens


def verified(payment: Payment) -> Payment:
    """The payment, once the checker has accepted its tokens or its improvement."""
    instance, sides = payment.sides.instance, payment.sides
    if payment.obstacle:
        graph = ConflictGraph(instance, sides.A + sides.shared)
        check_improvement(graph, payment.obstacle.improvement)
    else:
        check_payment(
            instance.sets,
            dict.fromkeys(sides.A, payment.supply),
            dict.fromkeys(sides.B, payment.price)
            | dict.fromkeys(payment.excused, payment.price - 1),
            payment.transfers,
            {(gift.giver, gift.taker) for gift in payment.given("null")},
        )
    return payment


def find_obstacle(
    sides: Sides,
    edges: Mapping[str, tuple[str, ...]],
    stranded: Sequence[str],
    partners: Sequence[str],
) -> Obstacle | None:
    """The simplest thing that leaves a set without a payer or an edge without an owner.

    `partners` are sets of B that can replace the neighbors which `edges` and `stranded` have lost.
    """
    loops = Counter(ends[0] for ends in edges.values() if len(ends) == 1)
    sharing = [name for name, ends in edges.items() if len(ends) == 1 and loops[ends[0]] > 1]
    cause: Cause = "stranded" if stranded else "shared" if sharing else "binocular"
    suspects = stranded or sharing or _in_dense_parts(edges)
    if not suspects:
        return None
    graph = ConflictGraph(sides.instance, sides.A)
    add = min(islice(improvements_among(graph, (*partners, *suspects)), MOST_TRIED), key=len)
    guilty = sides.instance.in_order(set(add).intersection(suspects))
    return Obstacle(cause, guilty, graph.swap(add))


def _in_dense_parts(edges: Mapping[str, tuple[str, ...]]) -> list[str]:
    parts = dense_parts(PatternEdge(name, (ends[0], ends[-1])) for name, ends in edges.items())
    size = {name: len(part) for part in parts for name in part}
    return sorted((name for name in edges if name in size), key=size.__getitem__)


def choose_owners(edges: Mapping[str, tuple[str, ...]]) -> dict[str, str]:
    """A different end for each edge of a multigraph whose components have one cycle at most.

    A vertex with one unowned edge takes it. That leaves only cycles, and one choice starts each.

    >>> choose_owners({"x": ("a", "b"), "y": ("b", "c"), "loop": ("a",)})
    {'x': 'b', 'y': 'c', 'loop': 'a'}
    """
    unowned: dict[str, list[str]] = {}
    for name, ends in edges.items():
        for end in ends:
            unowned.setdefault(end, []).append(name)
    owner: dict[str, str] = {}

    def settle(waiting: list[str]) -> None:
        for vertex in waiting:
            if left := unowned.pop(vertex, None):
                owner[left[0]] = vertex
                for end in edges[left[0]]:
                    if end in unowned:
                        unowned[end].remove(left[0])
                        if len(unowned[end]) == 1:
                            waiting.append(end)

    settle([vertex for vertex, left in unowned.items() if len(left) == 1])
    for vertex in list(unowned):
        settle([vertex])
    return {name: owner[name] for name in edges}


def along_conflicts(payers: Mapping[str, Iterable[str]]) -> list[Gift]:
    """One token to each of these sets of B from each of its payers."""
    return [Gift(giver, name, 1, "conflict") for name, met in payers.items() for giver in met]
