"""What the paper adds: plain peeling needs huge tails, and the matching process small ones."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ksp_core.analysis.epsilon.peeling import PlainPeeling, costs, peel_plainly
from ksp_core.analysis.proof import Proof
from ksp_core.model.improvement import TailChange
from ksp_core.model.prose import counted
from ksp_core.model.settings import paper_sizes
from ksp_core.scenes.beat import Beat
from ksp_core.scenes.epsilon.cost_plots import STEPS, tail_plot, time_plot
from ksp_core.scenes.epsilon.film import film
from ksp_core.scenes.epsilon.stack import Stack
from ksp_core.scenes.highlight import Highlight
from ksp_core.scenes.roles import NodeRole
from ksp_core.scenes.scene import Storyboard

_PLAIN, _MATCHING = "Plain peeling", "The matching process"
_LEGEND = {
    "node:packed": "set of A",
    "node:outside": "set of B",
    "node:tail-in": "traded in",
    "node:tail-out": "traded out",
    "node:token": "value of the formula",
    "edge:entering": "the paper's way",
    "edge:clash": "for comparison",
}
_LAYERS_PLAYED = 3
#: The captions of the plots give the figures for this 1/ε.
_QUOTED = STEPS[-1]
#: Beyond it, those figures no longer fit a caption.
_MOST_K = 10


def gain_storyboard(proof: Proof) -> Storyboard:
    """Both ways on the proof's own A, B and ε, and then the worst cases as plots."""
    beats = [*_on_the_instance(proof), *_in_the_worst_case(proof)]
    return film("The paper's gain", proof.instance, beats, _LEGEND)


def _on_the_instance(proof: Proof) -> Iterator[Beat]:
    if not proof.layering.layers:
        return
    plain = peel_plainly(proof)
    # Either way may be the one that goes deeper.
    layering = max(plain.layering, proof.layering, key=lambda one: len(one.layers))
    tails = [*plain.exchanges[-1:], *(tail.change for tail in proof.tails[:2])]
    keep = {*(name for tail in tails for name in tail.add), *(tail.set for tail in proof.tails[:2])}
    if plain.needed:
        keep |= {plain.needed[0], *plain.needed[1].add}
    stack, first = Stack(layering, keep), layering.layers[0].B
    yield Beat(
        "start",
        f"The boxes are the packing A, the others a rival packing B, and a line joins two sets "
        f"that overlap. A set of B that meets only one box spoils the count behind (k+1)/3, and "
        f"B has {len(first):,} of those. There are two ways to deal with them.",
        stack.picture(_PLAIN, Highlight(lit=first), 0),
    )
    yield from _plainly(plain, stack)
    yield from _by_matching(proof, stack)


def _plainly(plain: PlainPeeling, stack: Stack) -> Iterator[Beat]:
    layering = plain.layering
    count, least = len(layering.layers), float(layering.epsilon * len(layering.A))
    for number, exchange in enumerate(plain.exchanges[:_LAYERS_PLAYED], 1):
        size, sets = len(exchange.add), counted(len(layering.layers[number - 1].B), "set")
        caption = (
            f"That leaves {sets} with one box: layer {number}. But to trade away {exchange.at}, "
            f"the boxes in its partner's way must go too, so its tail has {size} sets."
        )
        if number == 1:
            caption = (
                "The plain way: trade each for its box, and peel both away as layer 1. Trading "
                f"{exchange.at} for {exchange.add[0]} loses nothing. Such a trade is called a tail."
            )
        if len(layering.layers[number - 1].B) > len(layering.layers[number - 1].A):
            caption += " (Two here share a box. That reveals a gain, which the proof assumes away.)"
        picture = stack.picture(_PLAIN, _trading([exchange]), number)
        question = f"How many sets does it take to trade away {exchange.at}?" * (number > 1)
        yield Beat(f"layer {number}", caption, picture, question)
    caption = (
        f"Peeling may stop only at a layer so thin that ignoring it costs at most ε: under "
        f"ε × {len(layering.A):,} = {least:g} sets, for ε = {float(layering.epsilon):g}. "
        f"Here it removes {counted(count, 'layer')}. "
    )
    if plain.needed:
        name, tail = plain.needed
        caption += (
            f"To free {name}, the search must then try a tail of {counted(len(tail.add), 'set')}."
        )
        highlight = replace(_trading([tail]), lit=[name])
    else:
        caption += "No set that is left leans on a tail."
        highlight = Highlight(lit=plain.thin.B if plain.thin else (), fades=True)
    yield Beat("plain", caption, stack.picture(_PLAIN, highlight, count))


def _by_matching(proof: Proof, stack: Stack) -> Iterator[Beat]:
    layering = proof.layering
    count = len(layering.layers)
    yield Beat(
        "few layers",
        f"Fürer and Yu look only about log(1/ε) layers deep, here {count}, and do not peel them "
        "away. Instead, each set of layer 1 goes looking for a conflict that can be spared.",
        stack.picture(_MATCHING, Highlight(_as_they_are(proof), fades=True), count),
    )
    for tail in proof.tails[:1]:
        spare = [(tail.set, tail.change.at)]
        yield Beat(
            "one match",
            f"{tail.matched} finds one: {tail.set} meets {layering.degree(tail.set)} boxes, and "
            f"needs only two to be an edge. A tail of {counted(len(tail.change.add), 'set')} frees "
            f"{tail.set} from {tail.change.at}, and takes {tail.matched} out of the count.",
            stack.picture(
                _MATCHING, replace(_trading([tail.change]), lit=[tail.set]), count, spare
            ),
        )
    found = [match.edge for match in proof.matches if match.edge]
    caption = f"That works for {len(found):,} of {len(proof.matches):,}"
    if unused := sum(edge.set is None for edge in found):
        caption += (
            f" ({unused:,} of them at a box with fewer than k conflicts, which takes no tail)"
        )
    largest = max((len(tail.change.add) for tail in proof.tails), default=0)
    caption += f". The largest tail has {counted(largest, 'set')}" * bool(largest)
    most = paper_sizes(layering.k, 1, float(layering.epsilon)).tail_size
    caption += (
        ". This is the matching process. By the paper, once its search is stuck, it misses "
        f"at most a share ε of B, and needs no tail above 2(k−1)/ε, here {most:,}."
    )
    spare = [(tail.set, tail.change.at) for tail in proof.tails]
    highlight = _trading(tail.change for tail in proof.tails)
    lit = [match.set for match in proof.matches if match.edge]
    yield Beat(
        "matched", caption, stack.picture(_MATCHING, replace(highlight, lit=lit), count, spare)
    )


def _in_the_worst_case(proof: Proof) -> Iterator[Beat]:
    k = min(max(proof.layering.k, 3), _MOST_K)
    cost = costs(k, _QUOTED)
    example = f"k = {k}" + f" (this instance has {proof.layering.k})" * (k != proof.layering.k)
    aside = "No set of B meets just one set of A, so nothing is peeled here. "
    aside *= not proof.layering.layers
    yield Beat(
        "tails",
        f"{aside}At worst, plain peeling takes 1/ε layers, and each multiplies the tail by k − 1. "
        f"For {example} and ε = 1/{_QUOTED} that is about {cost.plain_tail:,.0f} sets, where the "
        f"matching process needs {cost.paper_tail:,.0f}.",
        tail_plot(k),
    )
    yield Beat(
        "time",
        "A search must try every tail, so that size goes into the exponent of its time. Cygan's "
        "algorithm reached the same ratio first, with an exponent that explodes as ε shrinks. "
        "Here it grows only like 1/ε². That is the paper's gain, though neither is practical.",
        time_plot(k),
    )


def _trading(tails: Iterable[TailChange]) -> Highlight:
    roles: dict[str, NodeRole] = {}
    for tail in tails:
        roles |= dict.fromkeys(tail.add, "tail-in")
        roles |= dict.fromkeys(tail.remove, "tail-out")
    return Highlight(roles, fades=True)


def _as_they_are(proof: Proof) -> dict[str, NodeRole]:
    """The sets of the paper's layers."""
    packed = proof.graph.packed
    return {name: "packed" if name in packed else "outside" for name in proof.layering.depth}
