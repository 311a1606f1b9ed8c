"""The paper's count as tokens, with our repair of its last step.

The paper allows a set of Aₜ at most k − 2 edges to the rest of B, and the root of a tail change
can have k − 1. One of those is the edge that the tail change is for, and no token need cross it:
the set at its other end still gets two, and then a third as a loop or an edge of Gᴀ₂. So every
set of B collects 3, but for the bᵤ left-over sets, and 3b − bᵤ ≤ (k+1)a.

The repair gives Gᴀ₂ loops that carry tails. A binocular with such a loop is an improvement, but
we have not redone Claim 1, that the search finds it, for them.
"""

from ksp_core.analysis.ladder.payment import (
    Gift,
    Payment,
    along_conflicts,
    choose_owners,
    find_obstacle,
    verified,
)
from ksp_core.analysis.proof import Proof

MENDED = "mended"
_PRICE = 3


def payers_of(proof: Proof) -> dict[str, tuple[str, ...]]:
    """For each set of B outside Bₜ, its neighbors but for those that its own tail changes free."""
    layering, swapped_in = proof.layering, set(proof.classes["Bₜ"])
    freed = {(tail.change.at, tail.set) for tail in proof.tails}
    return {
        name: tuple(met for met in layering.neighbors[name] if (met, name) not in freed)
        for name in layering.B
        if name not in swapped_in
    }


def mended_payment(proof: Proof) -> Payment:
    """The count, verified by the checker. Only a null edge's token may leave the conflicts."""
    layering, classes, payers = proof.layering, proof.classes, payers_of(proof)
    partners = sorted(classes["Bₜ"], key=layering.depth.__getitem__)
    pairs = tuple(Gift(layering.own_neighbor(name), name, _PRICE, "partner") for name in partners)
    null_matched = set(classes["B_N"])
    gifts = [*pairs, *along_conflicts(payers)]
    gifts += (
        Gift(match.edge.at, match.set, 1, "null")
        for match in proof.matches
        if match.edge and match.set in null_matched
    )
    edges = {
        name: ends
        for name, met in payers.items()
        if len(met) < _PRICE and (ends := proof.neighbors_left(name))
    }
    obstacle = find_obstacle(layering, edges, classes["B₀"], partners)
    if not obstacle:
        gifts += (Gift(owner, name, 1, "owner") for name, owner in choose_owners(edges).items())
    return verified(
        Payment(
            MENDED,
            layering,
            supply=layering.k + 1,
            price=_PRICE,
            gifts=tuple(gifts),
            edges=edges,
            rounds=(pairs,) if pairs else (),
            obstacle=obstacle,
            excused=classes["Bᵤ"],
        )
    )
