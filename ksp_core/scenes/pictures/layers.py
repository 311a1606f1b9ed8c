"""The B₁ layers from left to right, each B₁ʲ in one frame with its A₁ʲ, and then the other sets."""

import textwrap
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from ksp_core.analysis.layers import Layering
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.prose import counted, superscript
from ksp_core.scenes.figure import Figure
from ksp_core.scenes.highlight import Highlight
from ksp_core.scenes.layout.bipartite import Group, bipartite, width_needed
from ksp_core.scenes.layout.plane import HALF, is_upright
from ksp_core.scenes.layout.rows import facing, untangled
from ksp_core.scenes.metrics import text_width
from ksp_core.scenes.pictures.conflicts import ConflictLines, set_nodes
from ksp_core.scenes.pictures.neighborhood import with_hidden
from ksp_core.scenes.scene import Edge, Picture, Text

#: The groups of A, and those of B that face them.
Groups = tuple[list[Group], list[Group]]

_HOW = "Peel off the sets of B that meet one packed set, with that set. Repeat."
_LINE_HEIGHT = 19
_MOST_LAYERS, _MOST_OF_A_LAYER = 5, 6
#: Few and short layers get a smaller picture, which is drawn with larger labels.
_SMALL = complex(0.8 * HALF.real, 0.87 * HALF.imag)
#: Layers that need more than the room's width zigzag, and so many widths are still easy to read.
_MOST_CROWDING = 1.5


class LayersFigure(Figure[Highlight]):
    """The shown sets of G(A,B), with the first `peeled` layers framed."""

    slot = "layers"
    title = "B₁ layers"
    #: They stand over the layers.
    sentences: Sequence[str] = ()

    def __init__(
        self,
        graph: ConflictGraph,
        layering: Layering,
        shown: Collection[str],
        peeled: int,
        room: complex,
    ) -> None:
        self._graph, self._layering, self.room = graph, layering, room
        self._groups = arranged(graph, layering, layer_groups(graph, layering, shown, peeled))
        self._lines = ConflictLines(graph, shown)

    def draw(self, highlight: Highlight, room: complex) -> Picture:
        lines = [line for sentence in self.sentences for line in _wrapped(sentence, room)]
        header = [
            Text(line, room.real / 2, (at + 0.5) * _LINE_HEIGHT) for at, line in enumerate(lines)
        ]
        side_a, side_b = self._groups
        places, size, titles, frames = bipartite(
            side_a, side_b, room, paired=True, header=len(lines) * _LINE_HEIGHT
        )
        nodes = set_nodes(self._graph, places, highlight)
        edges = self._lines.between(places, highlight)
        note = "A on the left, B on the right" if is_upright(room) else "A above, B below"
        texts = (*header, *titles)
        return Picture(self.title, size.real, size.imag, nodes, edges, texts, frames, note)


def layer_groups(
    graph: ConflictGraph, layering: Layering, names: Iterable[str], peeled: int
) -> Groups:
    """On each side, the first `peeled` layers, which have titles, and then all the other sets."""
    members: dict[int, tuple[list[str], list[str]]] = {}
    for name in graph.instance.in_order(names):
        j = min(layering.depth.get(name, peeled + 1), peeled + 1)
        members.setdefault(j, ([], []))[name not in graph.packed].append(name)
    side_a, side_b = [], []
    for j, (of_a, of_b) in sorted(members.items()):
        over, under = [], []
        if j <= peeled:
            layer, mark = layering.layers[j - 1], superscript(j)
            over = [with_hidden(f"A₁{mark}", len(of_a), len(layer.A))]
            under = [with_hidden(f"B₁{mark}", len(of_b), len(layer.B))]
        side_a.append(Group(of_a, over))
        side_b.append(Group(of_b, under))
    return side_a, side_b


def arranged(graph: ConflictGraph, layering: Layering, groups: Groups) -> Groups:
    """A layer's sets follow their earlier neighbors, each facing its own neighbor."""
    side_a: list[Group] = []
    side_b = []
    for over, under in zip(*groups, strict=True):
        if over.title:
            earlier = (name for group in side_a for name in group.names)
            of_b = facing(under.names, earlier, layering.neighbors)
            partners = (name for name in map(layering.own_neighbor, of_b) if name in over.names)
            of_a = list(dict.fromkeys([*partners, *over.names]))
        else:
            of_a, of_b = untangled(graph, [*over.names, *under.names])
        side_a.append(over._replace(names=of_a))
        side_b.append(under._replace(names=of_b))
    return side_a, side_b


def layers_alone(graph: ConflictGraph, layering: Layering, source: str) -> Picture:
    """As much of the layers as half a page holds. `source` says what B is, such as "an optimum"."""
    note = f"B: the {counted(layering.b, 'set')} of {source} not packed now"
    if not layering.b:
        why = f"All of {source} is packed, so no rival set is left to sort into layers."
        return LayersFigure.message(why)
    if not layering.layers:
        why = "No set of B meets exactly one packed set, so there is no layer."
        return LayersFigure.message(why, note)
    return _LayersAlone(graph, layering, note).light()


class _LayersAlone(LayersFigure):
    """The lines to earlier layers step back, which leaves each set of B with its own neighbor."""

    def __init__(self, graph: ConflictGraph, layering: Layering, note: str) -> None:
        depth = min(len(layering.layers), _MOST_LAYERS)
        # Fewer sets of each layer, and only then fewer layers.
        sizes = [(depth, most) for most in range(_MOST_OF_A_LAYER, 0, -1)]
        for drawn, most in [*sizes, *((fewer, 1) for fewer in range(depth - 1, 0, -1))]:
            of_b = [name for layer in layering.layers[:drawn] for name in layer.B[:most]]
            shown = dict.fromkeys([*of_b, *map(layering.own_neighbor, of_b)])
            width = width_needed(*layer_groups(graph, layering, shown, drawn), paired=True)
            if width <= HALF.real * (_MOST_CROWDING if most > 2 else 1):
                break
        super().__init__(graph, layering, shown, drawn, _SMALL if width <= _SMALL.real else HALF)
        self.sentences, self._note = (_HOW, _stop_line(layering, drawn)), note

    def draw(self, highlight: Highlight, room: complex) -> Picture:
        picture = super().draw(highlight, room)
        return replace(picture, edges=tuple(map(self._faded, picture.edges)), note=self._note)

    def _faded(self, line: Edge) -> Edge:
        depth = self._layering.depth
        return line._replace(faded=depth[line.source] != depth[line.target])


def _stop_line(layering: Layering, drawn: int) -> str:
    last, depth = layering.layers[-1], len(layering.layers)
    why = "the next one is empty"
    if layering.stop == "rule":
        limit, epsilon = float(last.threshold), float(layering.epsilon)
        why = f"the proof stops if under {limit:,.4g} (ε = {epsilon:g})"
    count = counted(depth, "layer") + (f" ({drawn} drawn)" if drawn < depth else "")
    return f"{count} with {last.peeled:,} of the {counted(layering.b, 'set')} of B; {why}"


def _wrapped(sentence: str, room: complex) -> list[str]:
    return textwrap.wrap(sentence, int(len(sentence) * room.real / text_width(sentence)))
