"""The paper's gain: how large the tails get with plain peeling, and with the matching process.

Plain peeling removes layers until one has fewer than εa sets. That can take 1/ε layers, and each
can multiply a tail's size by k − 1.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from ksp_core.analysis.layers import Layer, Layering, peel_layers
from ksp_core.analysis.proof import Proof
from ksp_core.model.improvement import TailChange


class Costs(NamedTuple):
    """Worst cases for one k and ε. A running time is n to the power given, constants dropped."""

    plain_tail: float
    paper_tail: float
    cygan_power: float
    paper_power: float


def costs(k: int, inverse_epsilon: float) -> Costs:
    """Cygan's time is 2^O(kr) · n^O(pw), with pw = 2(k+1)^(1/ε) and r = pw · log n (Theorem 3).

    >>> costs(k=3, inverse_epsilon=10)
    Costs(plain_tail=1024, paper_tail=40, cygan_power=3145728, paper_power=2700)
    """
    steps = inverse_epsilon
    return Costs((k - 1) ** steps, 2 * (k - 1) * steps, k * (k + 1) ** steps, k**3 * steps**2)


@dataclass(frozen=True)
class PlainPeeling:
    #: With the layers that are removed, and not the thin one.
    layering: Layering
    #: The first layer of fewer than εa sets, unless the layers simply ran out.
    thin: Layer | None
    #: For each layer, the largest even exchange that removes one of its sets of A.
    exchanges: tuple[TailChange, ...]
    #: The largest that a set of B outside the layers leans on, with that set.
    needed: tuple[str, TailChange] | None


def peel_plainly(proof: Proof) -> PlainPeeling:
    ours, in_order = proof.layering, proof.instance.in_order
    layering = peel_layers(proof.instance, ours.A, ours.B, float(ours.epsilon), plain=True)
    thin = layering.layers[-1] if layering.stop == "rule" else None
    if thin:
        layering = replace(layering, layers=layering.layers[:-1])

    def largest(packed: Iterable[str]) -> TailChange:
        return layering.tail_at(max(packed, key=lambda name: len(layering.freeing([name]))))

    leaning = {
        met: name
        for name in reversed(layering.B)
        for met in layering.neighbors[name]
        if name not in layering.depth and met in layering.depth
    }
    tail = largest(in_order(leaning)) if leaning else None
    exchanges = tuple(largest(layer.A) for layer in layering.layers)
    return PlainPeeling(layering, thin, exchanges, (leaning[tail.at], tail) if tail else None)
