"""The picture of tails that run through the layers, with the sets that peeling leaves last.

Each layer is a small picture of B against A, turned across the room so that many fit in it.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ksp_core.analysis.layers import Layering
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import TailChange
from ksp_core.model.instance import Instance
from ksp_core.scenes.figure import Figure, Marks
from ksp_core.scenes.highlight import Highlight, tail_roles
from ksp_core.scenes.layout.bipartite import Group, bipartite, row_capacity
from ksp_core.scenes.layout.plane import PHONE, is_upright, widest
from ksp_core.scenes.pictures.conflicts import ConflictLines, set_nodes
from ksp_core.scenes.roles import NodeRole
from ksp_core.scenes.scene import Picture, Text

_MOST_LAYERS, _MOST_ABREAST = 6, 8
#: On a wide screen: the room for the layers' numbers, for a set in a column, and between layers.
_HEADING, _ROW, _BETWEEN = 26, 40, 36
#: On a phone: the room for their numbers, and the height of a layer.
_MARGIN, _UPRIGHT_LAYER = 16, 76


@dataclass(frozen=True)
class Traded(Highlight):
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


class TailsFigure(Figure[Traded]):
    """Too many sets are thinned out, those in `keep` last. With `alone`, only those are drawn."""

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

    def draw(self, highlight: Traded, room: complex) -> Picture:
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
    figure = TailsFigure(instance, layering, {*tail.add, *tail.remove}, alone=True)
    return figure.show(Traded(tail_roles([tail]), title="One tail", layers=len(layering.layers)))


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
