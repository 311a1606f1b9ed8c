"""What the paper adds: plain peeling needs huge tails, and the matching process small ones."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from ksp_core.analysis.epsilon.peeling import PlainPeeling, costs
from ksp_core.analysis.layers import Layering
from ksp_core.analysis.matching import ReadBack
from ksp_core.analysis.proof import Proof
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import TailChange
from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted
from ksp_core.model.settings import paper_sizes
from ksp_core.scenes.figure import Figure, Marks
from ksp_core.scenes.highlight import Highlight, tail_roles
from ksp_core.scenes.layout.bipartite import Group, bipartite, row_capacity
from ksp_core.scenes.layout.plane import PHONE, is_upright, widest
from ksp_core.scenes.pictures.conflicts import ConflictLines, set_nodes
from ksp_core.scenes.pictures.plot import Axis, Curve, Point, plot_picture, powers_of_ten
from ksp_core.scenes.roles import NodeRole
from ksp_core.scenes.scene import Picture, Storyboard, Text
from ksp_core.scenes.story import Story, one_panel

_MOST_LAYERS, _MOST_ABREAST = 6, 8
#: On a wide screen: the room for the layers' numbers, for a set in a column, and between layers.
_HEADING, _ROW, _BETWEEN = 26, 40, 36
#: On a phone: the room for their numbers, and the height of a layer.
_MARGIN, _UPRIGHT_LAYER = 16, 76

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
#: The values of 1/ε that are plotted.
_STEPS = range(2, 13)
_EPSILON_AXIS = Axis("ε, shrinking to the right", {step: f"1/{step}" for step in _STEPS[::2]})
#: The captions of the plots give the figures for this 1/ε.
_QUOTED = _STEPS[-1]
#: Beyond it, those figures no longer fit a caption.
_MOST_K = 10


@dataclass(frozen=True)
class _Traded(Highlight):
    title: str = ""
    #: This many are framed.
    layers: int = 0
    #: Conflicts to mark, each by its two ends.
    spared: Collection[set[str]] = ()


class _DrawnLayer(NamedTuple):
    #: None for the sets that peeling leaves.
    number: int | None
    B: Sequence[str]
    A: Sequence[str]


class _TailsFigure(Figure[_Traded]):
    """Each layer is a small picture of B against A, turned across the room so that many fit.

    Too many sets are thinned out, those in `keep` last. With `alone`, only those are drawn.
    """

    slot = "picture"

    def __init__(
        self, instance: Instance, layering: Layering, keep: Collection[str], alone: bool = False
    ) -> None:
        self._graph = ConflictGraph(instance, layering.A)
        self._layers = _thinned_layers(layering, keep)
        if alone:
            self._layers = [
                _DrawnLayer(number, kept, [name for name in of_a if name in keep])
                for number, of_b, of_a in self._layers
                if (kept := [name for name in of_b if name in keep])
            ]
        self._shown = [name for layer in self._layers for name in (*layer.B, *layer.A)]
        self._lines = ConflictLines(self._graph, dict.fromkeys(self._shown))
        shown, total = len(self._shown), len(layering.neighbors)
        self._note = f"{shown} of {total:,} sets shown" if shown < total else ""

    def draw(self, highlight: _Traded, room: complex) -> Picture:
        length = _ROW * max(4, *(len(side) for one in self._layers for side in (one.B, one.A)))
        if is_upright(room):
            corner, cell = _MARGIN + 0j, complex(room.real - _MARGIN, _UPRIGHT_LAYER)
            stride = _UPRIGHT_LAYER * 1j
        else:
            width = 2 * (widest(self._shown) + 22)
            corner, cell = _HEADING * 1j, complex(width, max(length, width + 1))
            stride = width + _BETWEEN + 0j
        places: dict[str, complex] = {}
        marks = Marks()
        for number, *sides in self._layers:
            of_b, of_a = ([Group(side, label_height=length / max(len(side), 1))] for side in sides)
            layer = bipartite(of_b, of_a, cell)
            places |= {name: corner + place for name, place in layer.places.items()}
            middle, far = corner + layer.size / 2, corner + layer.size
            if number and number <= highlight.layers:
                marks.frame(corner + (2 + 3j), far - (2 + 3j))
                marks.texts.append(
                    Text(str(number), _MARGIN / 2, middle.imag)
                    if is_upright(room)
                    else Text(f"layer {number}", middle.real, _HEADING / 2)
                )
            corner += stride
        marks.nodes += set_nodes(self._graph, places, highlight)
        # The lines of a ringed set stay plain, so that a spared one stands out among them.
        roles: dict[str, NodeRole] = dict.fromkeys(highlight.lit, "outside")
        roles |= highlight.roles
        for line in self._lines.between(places, replace(highlight, roles=roles)):
            is_spared = {line.source, line.target} in highlight.spared
            marks.edges.append(line._replace(role="entering", faded=False) if is_spared else line)
        return marks.picture(highlight.title, far, self._note)


def tail_picture(instance: Instance, layering: Layering, tail: TailChange) -> Picture:
    """The layers, with no sets but those of one tail."""
    figure = _TailsFigure(instance, layering, {*tail.add, *tail.remove}, alone=True)
    return figure.show(_Traded(tail_roles([tail]), title="One tail", layers=len(layering.layers)))


def _thinned_layers(layering: Layering, keep: Collection[str]) -> list[_DrawnLayer]:
    most = min(_MOST_ABREAST, row_capacity(layering.neighbors, PHONE - _MARGIN))

    def thinned(names: Sequence[str], wanted: Collection[str]) -> list[str]:
        chosen = set(sorted(names, key=lambda name: name not in wanted)[:most])
        return [name for name in names if name in chosen]

    numbered = list(enumerate(layering.layers, 1))
    if len(numbered) > _MOST_LAYERS:
        numbered = [*numbered[: _MOST_LAYERS - 1], numbered[-1]]
    drawn = []
    for number, layer in numbered:
        of_b = thinned(layer.B, keep)
        drawn.append(_DrawnLayer(number, of_b, [*dict.fromkeys(map(layering.own_neighbor, of_b))]))
    of_b = thinned([name for name in layering.B if name not in layering.depth], keep)
    met = {other for name in of_b for other in layering.neighbors[name]}
    of_a = thinned([name for name in layering.A if name not in layering.depth], met)
    return [*drawn, _DrawnLayer(None, of_b, of_a)] if of_b or of_a else drawn


def gain_storyboard(proof: Proof, plain: PlainPeeling) -> Storyboard:
    """Both ways on the proof's own A, B and ε, and then the worst cases as plots."""
    title = f"{proof.instance.name or 'Instance'}: The paper's gain"
    story = Story(title, proof.instance, one_panel({_TailsFigure.slot: ""}), _LEGEND)
    if proof.layering.layers:
        figure, first = _figure(proof, plain), proof.layering.layers[0].B
        caption = (
            "The boxes are the packing A, the others a rival packing B, and a line joins two sets "
            "that overlap. A set of B that meets only one box spoils the count behind (k+1)/3, and "
            f"B has {len(first):,} of those. There are two ways to deal with them."
        )
        story.say("start", caption, figure.show(_Traded(lit=first, title=_PLAIN)))
        _plainly(story, figure, plain)
        _by_matching(story, figure, proof)
    _in_the_worst_case(story, proof)
    return story.storyboard()


def _figure(proof: Proof, plain: PlainPeeling) -> _TailsFigure:
    # Either way may be the one that goes deeper.
    layering = max(plain.layering, proof.layering, key=lambda one: len(one.layers))
    tails = [*plain.exchanges[-1:], *(tail.change for tail in proof.tails[:2])]
    keep = {*(name for tail in tails for name in tail.add), *(tail.set for tail in proof.tails[:2])}
    if plain.needed:
        keep |= {plain.needed[0], *plain.needed[1].add}
    return _TailsFigure(proof.instance, layering, keep)


def _plainly(story: Story, figure: _TailsFigure, plain: PlainPeeling) -> None:
    layering = plain.layering
    count, least = len(layering.layers), float(layering.epsilon * len(layering.A))
    peeled = _Traded(fades=True, title=_PLAIN, layers=count)
    for number, exchange in enumerate(plain.exchanges[:_LAYERS_PLAYED], 1):
        layer = layering.layers[number - 1]
        if number == 1:
            question = ""
            caption = (
                "The plain way: trade each for its box, and peel both away as layer 1. Trading "
                f"{exchange.at} for {exchange.add[0]} loses nothing. Such a trade is called a tail."
            )
        else:
            question = f"How many sets does it take to trade away {exchange.at}?"
            caption = (
                f"That leaves {counted(len(layer.B), 'set')} with one box: layer {number}. But to "
                f"trade away {exchange.at}, the boxes in its partner's way must go too, so its "
                f"tail has {len(exchange.add)} sets."
            )
        if len(layer.B) > len(layer.A):
            caption += " (Two here share a box. That reveals a gain, which the proof assumes away.)"
        picture = figure.show(replace(peeled, roles=tail_roles([exchange]), layers=number))
        story.say(f"layer {number}", caption, picture, question=question)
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
        peeled = replace(peeled, roles=tail_roles([tail]), lit=[name])
    else:
        caption += "No set that is left leans on a tail."
        peeled = replace(peeled, lit=plain.thin.B if plain.thin else ())
    story.say("plain", caption, figure.show(peeled))


def _by_matching(story: Story, figure: _TailsFigure, proof: Proof) -> None:
    layering, packed = proof.layering, proof.graph.packed
    peeled = _Traded(fades=True, title=_MATCHING, layers=len(layering.layers))

    def trading(tails: Sequence[ReadBack], lit: Collection[str]) -> Picture:
        roles = tail_roles(tail.change for tail in tails)
        spared = [{tail.change.at, tail.set} for tail in tails]
        return figure.show(replace(peeled, roles=roles, lit=lit, spared=spared))

    caption = (
        f"Fürer and Yu look only about log(1/ε) layers deep, here {peeled.layers}, and do not peel "
        "them away. Instead, each set of layer 1 goes looking for a conflict that can be spared."
    )
    in_layers: dict[str, NodeRole] = {
        name: "packed" if name in packed else "outside" for name in layering.depth
    }
    story.say("few layers", caption, figure.show(replace(peeled, roles=in_layers)))
    for tail in proof.tails[:1]:
        caption = (
            f"{tail.matched} finds one: {tail.set} meets {layering.degree(tail.set)} boxes, and "
            f"needs only two to be an edge. A tail of {counted(len(tail.change.add), 'set')} frees "
            f"{tail.set} from {tail.change.at}, and takes {tail.matched} out of the count."
        )
        story.say("one match", caption, trading([tail], [tail.set]))
    matched = [match.set for match in proof.matches if match.edge]
    story.say("matched", _tally(proof), trading(proof.tails, matched))


def _tally(proof: Proof) -> str:
    found = [match.edge for match in proof.matches if match.edge]
    works = f"That works for {len(found):,} of {len(proof.matches):,}"
    if unused := sum(edge.set is None for edge in found):
        works += f" ({unused:,} of them at a box with fewer than k conflicts, which takes no tail)"
    if largest := max((len(tail.change.add) for tail in proof.tails), default=0):
        works += f". The largest tail has {counted(largest, 'set')}"
    most = paper_sizes(proof.layering.k, 1, float(proof.layering.epsilon)).tail_size
    return (
        f"{works}. This is the matching process. By the paper, once its search is stuck, it misses "
        f"at most a share ε of B, and needs no tail above 2(k−1)/ε, here {most:,}."
    )


def _in_the_worst_case(story: Story, proof: Proof) -> None:
    k = min(max(proof.layering.k, 3), _MOST_K)
    cost = costs(k, _QUOTED)
    own_k = f" (this instance has {proof.layering.k})" if k != proof.layering.k else ""
    caption = (
        "At worst, plain peeling takes 1/ε layers, and each multiplies the tail by k − 1. "
        f"For k = {k}{own_k} and ε = 1/{_QUOTED} that is about {cost.plain_tail:,.0f} sets, where "
        f"the matching process needs {cost.paper_tail:,.0f}."
    )
    if not proof.layering.layers:
        caption = f"No set of B meets just one set of A, so nothing is peeled here. {caption}"
    story.say("tails", caption, tail_plot(k))
    caption = (
        "A search must try every tail, so that size goes into the exponent of its time. Cygan's "
        "algorithm reached the same ratio first, with an exponent that explodes as ε shrinks. "
        "Here it grows only like 1/ε². That is the paper's gain, though neither is practical."
    )
    story.say("time", caption, _time_plot(k))


def tail_plot(k: int) -> Picture:
    """The most sets in one tail, for k ≥ 3."""
    paper = "Fürer–Yu: 2(k−1)/ε", _costs(k, "paper_tail", "at most {:,.0f} sets")
    plain = "plain peeling: exponential", _costs(k, "plain_tail", "about {:,.0f} sets")
    return _cost_plot("How large must a tail be?", "sets in a tail", paper, plain, f"k = {k}")


def _time_plot(k: int) -> Picture:
    """The power of n in the running time, for k ≥ 3."""
    paper = "Fürer–Yu: k³/ε²", _costs(k, "paper_power", "n to the power {:,.0f}")
    cygan = "Cygan: exponential in 1/ε", _costs(k, "cygan_power", "n to the power {:,.0f}")
    note = f"k = {k}, without constant factors"
    return _cost_plot("How long does it run?", "time is n to this power", paper, cygan, note)


def _costs(k: int, kind: str, words: str) -> list[Point]:
    values = {step: getattr(costs(k, step), kind) for step in _STEPS}
    return [Point(step, y, f"ε = 1/{step}: {words.format(y)}") for step, y in values.items()]


def _cost_plot(
    title: str, unit: str, new: tuple[str, list[Point]], old: tuple[str, list[Point]], note: str
) -> Picture:
    curves = [Curve(*new, "entering", name_below=True), Curve(*old, "clash")]
    values = [point.y for curve in curves for point in curve.points]
    y = powers_of_ten(unit, min(values), max(values))
    return plot_picture(title, _EPSILON_AXIS, y, curves, complex(760, 380), note)


def ratio_plot(k: int, whose: str) -> Picture:
    """(k+1)/3 + ε, over the limit that it never reaches."""
    limit, steps = (k + 1) / 3, list(_EPSILON_AXIS.ticks)
    promise = [
        Point(step, limit + 1 / step, f"ε = 1/{step}: {limit + 1 / step:.2f}") for step in steps
    ]
    never = [Point(step, limit, f"{limit:.2f}") for step in (steps[0], steps[-1])]
    y = Axis("promised ratio", {n / 3: str(Fraction(n, 3)) for n in range(k, k + 4)})
    curves = [Curve(whose, promise, "edge"), Curve("(k+1)/3", never, "null", name_below=True)]
    return plot_picture("How good is it?", _EPSILON_AXIS, y, curves, complex(560, 340), f"k = {k}")
