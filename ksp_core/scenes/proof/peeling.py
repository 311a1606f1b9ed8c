"""The picture of G(A,B): layers gather on the left, and the matching process walks over them."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from ksp_core.analysis.matching import Match, MatchingVisit, SurplusEdge, null_edges
from ksp_core.analysis.proof import Proof
from ksp_core.model.prose import counted, listed
from ksp_core.scenes.figure import Figure
from ksp_core.scenes.highlight import NO_HIGHLIGHT, Highlight
from ksp_core.scenes.layout.bipartite import bipartite, row_capacity, width_needed
from ksp_core.scenes.layout.plane import PAGE, is_upright, label_of, shrunk
from ksp_core.scenes.pictures.conflicts import conflict_line, conflicts_among, set_nodes
from ksp_core.scenes.pictures.layers import Groups, arranged, layer_groups
from ksp_core.scenes.pictures.neighborhood import hidden_note, window, with_hidden
from ksp_core.scenes.proof import captions
from ksp_core.scenes.roles import EdgeRole
from ksp_core.scenes.scene import Edge, Picture, Text

TITLE = "Conflict graph G(A,B)"

#: Beyond the sets of A, for the loops of their null edges.
_ROOM_FOR_LOOPS = 31
_MOST_SHARED_SHOWN = 12


@dataclass(frozen=True)
class Peeled(Highlight):
    """How far the proof has come."""

    layers: int = 0
    #: The searches that are over, or None before the matching process starts.
    matches: Sequence[Match] | None = None
    route: Sequence[MatchingVisit] = ()
    #: The sets that must be in sight.
    focus: Sequence[str] = ()


class PeelingFigure(Figure[Peeled]):
    """It keeps showing the same sets for as long as the scenes are about those."""

    slot = "graph"

    def __init__(self, proof: Proof) -> None:
        self._proof, self._layering = proof, proof.layering
        self._shown: frozenset[str] = frozenset()

    def draw(self, highlight: Peeled, room: complex) -> Picture:
        layering = self._layering
        if not layering.neighbors:
            return _nothing_left(self._proof, room)
        if not self._shown or not self._shown.issuperset(highlight.focus):
            self._shown = window(
                layering, highlight.focus, lambda names: self._width(names) <= PAGE.real
            )
        places, size, texts, frames = bipartite(
            *arranged(self._proof.graph, layering, self._groups(self._shown, highlight.layers)),
            shrunk(room, self._width(self._shown)),
            paired=True,
            margins=(_ROOM_FOR_LOOPS, 0),
        )
        nodes = set_nodes(self._proof.graph, places, highlight)
        edges = self._edges(places, highlight, loop_angle=180 if is_upright(room) else 90)
        note = hidden_note(layering, places) + self._key(highlight)
        return Picture(TITLE, size.real, size.imag, nodes, edges, texts, frames, note)

    def _key(self, highlight: Peeled) -> str:
        layering = self._layering
        if not highlight.layers:
            return "a line joins two sets that share an element"
        values = f"k = {layering.k}, ε = {float(layering.epsilon):g}, b = {layering.b:,}"
        return f"under layer j, the sets of B peeled so far against (k−1)ʲ⁻¹εb, with {values}"

    def _width(self, names: Collection[str]) -> float:
        return max(
            width_needed(*self._groups(names, peeled), paired=True)
            for peeled in (0, len(self._layering.layers))
        )

    def _groups(self, names: Iterable[str], peeled: int) -> Groups:
        """Under each layer stands its stop rule."""
        layering = self._layering
        side_a, side_b = layer_groups(self._proof.graph, layering, names, peeled)
        for at, (over, under) in enumerate(zip(side_a, side_b, strict=True)):
            if under.title:
                j = layering.depth[(*over.names, *under.names)[0]]
                side_b[at] = under._replace(title=[*under.title, captions.stop_rule(layering, j)])
        return side_a, side_b

    def _edges(
        self, shown: Collection[str], highlight: Peeled, loop_angle: float
    ) -> tuple[Edge, ...]:
        matched: dict[SurplusEdge | None, list[str]] = {}
        for match in highlight.matches or ():
            matched.setdefault(match.edge, []).append(match.set)
        walked = {(end, visit.via) for visit in highlight.route for end in (visit.before, visit.at)}
        edges = []
        for packed, name in conflicts_among(self._proof.graph, shown):
            role = self._role(packed, name, highlight)
            if (packed, name) in walked:
                role = "tail"
            faded = highlight.hides(packed) or highlight.hides(name)
            edge = conflict_line(self._proof.instance, packed, name, role, faded)
            if takers := matched.get(SurplusEdge(packed, name)):
                edge = _matched(edge, takers)._replace(
                    role="tail" if role == "tail" else "entering"
                )
            edges.append(edge)
        if highlight.matches is not None:
            for packed in shown:
                if packed in self._proof.graph.packed and null_edges(self._layering, packed):
                    loop = self._null_loop(packed)._replace(
                        faded=highlight.hides(packed), angle=loop_angle
                    )
                    takers = matched.get(SurplusEdge(packed, None))
                    edges.append(_matched(loop, takers) if takers else loop)
        return tuple(edges)

    def _role(self, packed: str, name: str, highlight: Peeled) -> EdgeRole:
        roles = {highlight.roles.get(packed), highlight.roles.get(name)}
        if None not in roles:
            return "entering" if roles == {"entering", "leaving"} else "tail"
        depth = self._layering.depth
        same_layer = name in depth and depth[name] == depth.get(packed)
        return "edge" if same_layer and depth[name] <= highlight.layers else "conflict"

    def _null_loop(self, packed: str) -> Edge:
        """One loop stands for all the null edges of a set."""
        count = null_edges(self._layering, packed)
        label = f"×{count}" if count > 1 else ""
        tip = f"{packed} has {counted(count, 'null edge')}"
        return Edge(f"null {packed}", packed, packed, "null", label, tip=tip)


def _matched(edge: Edge, takers: list[str]) -> Edge:
    tip = f"{edge.tip}\nMatched to {listed(takers)}"
    return edge._replace(role="entering", label=label_of(takers[-1]), key=takers[-1], tip=tip)


def _nothing_left(proof: Proof, room: complex) -> Picture:
    """A and B are the same packing."""
    shared, size = proof.layering.shared, shrunk(room, 0)
    shown = shared[: min(_MOST_SHARED_SHOWN, row_capacity(shared[:_MOST_SHARED_SHOWN], size))]
    places = {
        name: complex(size.real * (at + 0.5) / len(shown), size.imag / 2)
        for at, name in enumerate(shown)
    }
    caption = with_hidden("In both A and B, and so set aside", len(shown), len(shared))
    text = Text(
        caption if shared else "No set is packed", size.real / 2, size.imag / 3, strong=True
    )
    nodes = set_nodes(proof.graph, places, NO_HIGHLIGHT)
    return Picture(TITLE, size.real, size.imag, nodes, texts=(text,))
