"""The proof's pictures of A against B: as it is peeled, in classes, and as two multigraphs.

While it is peeled, layers gather on the left and the matching process walks over them. In classes,
each set stands in the group that the ledger counts.
"""

import sys
import textwrap
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, zip_longest

from ksp_core.analysis.matching import Match, MatchingVisit, SurplusEdge
from ksp_core.analysis.proof import Proof, written
from ksp_core.model.prose import counted, listed
from ksp_core.scenes.figure import Figure, Marks, for_both_screens, message_picture
from ksp_core.scenes.highlight import NO_HIGHLIGHT, Highlight
from ksp_core.scenes.layout.bipartite import Group, bipartite, row_capacity, width_needed
from ksp_core.scenes.layout.plane import PAGE, Placement, is_upright, label_of, shrunk
from ksp_core.scenes.layout.rows import facing
from ksp_core.scenes.layout.vertices import place_vertices
from ksp_core.scenes.pictures.auxiliary import MultigraphFigure
from ksp_core.scenes.pictures.conflicts import conflict_line, conflicts_among, set_nodes
from ksp_core.scenes.pictures.layers import Groups, arranged, layer_groups
from ksp_core.scenes.pictures.neighborhood import hidden_note, window, with_hidden
from ksp_core.scenes.proof import captions
from ksp_core.scenes.roles import EdgeRole, NodeRole
from ksp_core.scenes.scene import Edge, Picture, Text
from ksp_core.search.inspection import AuxiliaryEdge

#: Beyond the sets of A, for the loops of their null edges.
_ROOM_FOR_LOOPS = 31
_MOST_SHARED_SHOWN = 12

#: The paper has no name for these, so they appear only when they have members.
_UNNAMED = ("Bᵤ", "B₀")
_LINE_HEIGHT = 22
_UPRIGHT_LETTERS = 42

MULTIGRAPHS = "Gᴀ₂ beside Gᴀ"

_MOST_VERTICES = 16
_HEADER = 28


@dataclass(frozen=True)
class Peeled(Highlight):
    """How far the proof has come."""

    #: Those that are peeled: all of them, unless it says fewer.
    layers: int = sys.maxsize
    #: The searches that are over, or None before the matching process starts.
    matches: Sequence[Match] | None = None
    route: Sequence[MatchingVisit] = ()
    #: The sets that must be in sight.
    focus: Sequence[str] = ()


class PeelingFigure(Figure[Peeled]):
    """It keeps showing the same sets for as long as the scenes are about those."""

    slot = "graph"
    title = "Conflict graph G(A,B)"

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
        edges = self._edges(places, highlight, angle=180 if is_upright(room) else 90)
        note = hidden_note(layering, places) + self._key(highlight)
        return Picture(self.title, size.real, size.imag, nodes, (*edges,), texts, frames, note)

    def _key(self, highlight: Peeled) -> str:
        layering = self._layering
        if not (highlight.layers and layering.layers):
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

    def _edges(self, shown: Collection[str], highlight: Peeled, angle: float) -> Iterator[Edge]:
        """One loop, at this angle, stands for all the null edges of a set."""
        matched: dict[SurplusEdge | None, list[str]] = {}
        for match in highlight.matches or ():
            matched.setdefault(match.edge, []).append(match.set)
        walked = {(end, visit.via) for visit in highlight.route for end in (visit.before, visit.at)}
        for packed, name in conflicts_among(self._proof.graph, shown):
            is_traded = packed in highlight.roles and name in highlight.roles
            faded = highlight.hides(packed) or highlight.hides(name)
            role = self._role(packed, name, highlight)
            line = conflict_line(self._proof.instance, packed, name, role, faded)
            line = _matched(line, matched.get(SurplusEdge(packed, name)))
            yield line._replace(role="tail") if is_traded or (packed, name) in walked else line
        for packed in shown if highlight.matches is not None else ():
            if packed in self._proof.graph.packed and (count := self._layering.null_edges(packed)):
                label = f"×{count}" if count > 1 else ""
                tip = f"{packed} has {counted(count, 'null edge')}"
                loop = Edge(f"null {packed}", packed, packed, "null", label, tip=tip, angle=angle)
                loop = loop._replace(faded=highlight.hides(packed))
                yield _matched(loop, matched.get(SurplusEdge(packed, None)))

    def _role(self, packed: str, name: str, highlight: Peeled) -> EdgeRole:
        depth = self._layering.depth
        same_layer = name in depth and depth[name] == depth.get(packed)
        return "edge" if same_layer and depth[name] <= highlight.layers else "conflict"


def _matched(edge: Edge, takers: list[str] | None) -> Edge:
    if not takers:
        return edge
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
    return Picture(PeelingFigure.title, size.real, size.imag, nodes, texts=(text,))


@dataclass(frozen=True)
class Counted(Highlight):
    """The `lit` sets are brought into sight, as many as fit, under these lines of text."""

    formulas: Sequence[str] = ()


class ClassesFigure(Figure[Counted]):
    slot = "classes"
    title = "Classes"

    def __init__(self, proof: Proof, room: complex = PAGE) -> None:
        self._proof, self.room = proof, room
        placed = proof.swapped_out.union(proof.reduced_vertices)
        self._above = {
            "Aₜ": proof.instance.in_order(proof.swapped_out),
            "A₂": proof.reduced_vertices,
            "other A": tuple(name for name in proof.layering.A if name not in placed),
        }
        self._below = {written(key): names for key, names in proof.classes.items()}
        self._group_of = {
            name: title for title, names in {**self._above, **self._below}.items() for name in names
        }
        self._roles: dict[str, NodeRole] = dict.fromkeys(proof.swapped_out, "tail-out")
        self._roles |= dict.fromkeys(proof.classes["Bₜ"], "tail-in")
        one_of_each = chain.from_iterable(
            zip_longest(*(names[:2] for names in self._below.values()))
        )
        self._overview = self._window([name for name in one_of_each if name is not None])

    def draw(self, highlight: Counted, room: complex) -> Picture:
        proof, lit, formulas = self._proof, highlight.lit, highlight.formulas
        shown = self._overview if self._overview.issuperset(lit) else self._window(lit)
        if is_upright(room):
            formulas = [line for one in formulas for line in textwrap.wrap(one, _UPRIGHT_LETTERS)]
        above, below = self._groups(shown)
        row, neighbors = [name for group in below for name in group.names], proof.layering.neighbors
        places, size, titles, frames = bipartite(
            [group._replace(names=facing(group.names, row, neighbors)) for group in above],
            below,
            shrunk(room, width_needed(above, below)),
            header=_LINE_HEIGHT * len(formulas) + 3,
        )
        marks = Marks(texts=[*titles], frames=[*frames])
        marks.texts += (
            Text(formula, size.real / 2, _LINE_HEIGHT * (at + 0.7), strong=not at)
            for at, formula in enumerate(formulas)
        )
        chosen = shown.intersection(lit)
        marks.nodes += set_nodes(proof.graph, places, replace(highlight, roles=self._roles))
        for packed, name in conflicts_among(proof.graph, places):
            gone = packed in proof.swapped_out
            faded = bool(chosen) and chosen.isdisjoint((packed, name))
            role: EdgeRole = "tail" if name in self._roles else "conflict" if gone else "edge"
            marks.edges.append(conflict_line(proof.instance, packed, name, role, faded))
        note = hidden_note(proof.layering, shown) + "each set in its class"
        if len(chosen) < len(lit):
            note = f"{len(chosen)} of {len(lit):,} lit; {note}"
        return marks.picture(self.title, size, note)

    def _window(self, focus: Collection[str]) -> frozenset[str]:
        def fits(names: Collection[str]) -> bool:
            return width_needed(*self._groups(names)) <= self.room.real

        return window(self._proof.layering, focus, fits)

    def _groups(self, shown: Collection[str]) -> tuple[list[Group], list[Group]]:
        members: dict[str, list[str]] = {}
        for name in self._proof.instance.in_order(shown):
            members.setdefault(self._group_of[name], []).append(name)

        def side(classes: Mapping[str, Sequence[str]], empty_too: bool) -> list[Group]:
            return [
                Group(drawn, [with_hidden(title, len(drawn), len(names))])
                for title, names in classes.items()
                if (drawn := members.get(title, []))
                or (empty_too and (names or title not in _UNNAMED))
            ]

        return side(self._above, False), side(self._below, self.room == PAGE)


def multigraphs_picture(proof: Proof) -> Picture:
    """Gᴀ₂ beside Gᴀ, with each vertex at the same place in both."""
    vertices = _vertices_to_show(proof)
    if not vertices:
        why = "No set of A is in sight, so there is no vertex to draw."
        return message_picture(MULTIGRAPHS, why)
    room = shrunk(PAGE, len(vertices) * 78)
    return for_both_screens(partial(_side_by_side, proof, vertices), room)


def _side_by_side(proof: Proof, vertices: list[str], room: complex) -> Picture:
    half = complex(room.real / 2, room.imag - _HEADER)
    if is_upright(room):
        half = complex(room.real, max(180, 22 * len(vertices)))
    both = proof.reduced_edges + proof.auxiliary_edges
    pairs = [edge.ends for edge in both if set(edge.ends) <= set(vertices)]
    placement = place_vertices(vertices, pairs, half)
    size = placement.size + _HEADER * 1j
    highlight = Highlight(dict.fromkeys(proof.swapped_out, "tail-out"))

    marks = Marks()
    graphs = (
        ("Gᴀ₂", proof.reduced_vertices, proof.reduced_edges),
        ("Gᴀ", proof.layering.A, proof.auxiliary_edges),
    )
    for side, (title, its_vertices, its_edges) in enumerate(graphs):
        places = {name: at for name, at in placement.places.items() if name in its_vertices}
        within = [
            AuxiliaryEdge(edge.set, edge.ends, edge.tails)
            for edge in its_edges
            if places.keys() >= set(edge.ends)
        ]
        figure = MultigraphFigure(proof.instance, within, Placement(places, placement.size))
        drawn = figure.show(highlight)
        corner = side * size.imag * 1j if is_upright(room) else side * size.real + 0j
        marks.nodes += (
            node._replace(
                id=f"{side} {node.id}", x=corner.real + node.x, y=corner.imag + _HEADER + node.y
            )
            for node in drawn.nodes
        )
        marks.edges += (
            one._replace(
                id=f"{side} {one.id}", source=f"{side} {one.source}", target=f"{side} {one.target}"
            )
            for one in drawn.edges
        )
        counts = f"{counted(len(its_edges), 'edge')} on "
        counts += counted(len(its_vertices), "vertex", "vertices")
        if len(drawn.edges) < len(its_edges) or len(places) < len(its_vertices):
            counts += f" ({len(drawn.edges)} on {len(places)} shown)"
        at = corner + complex(size.real / 2, _HEADER / 2 + 3)
        marks.texts.append(Text(f"{title}: {counts}", at.real, at.imag, strong=True))
        marks.frame(corner + (3 + 3j), corner + size - (3 + 2j))
    note = "sets of A are vertices, and sets of B are loops and edges"
    return marks.picture(MULTIGRAPHS, corner + size, note)


def _vertices_to_show(proof: Proof) -> list[str]:
    """Those around a binocular if there is one, else around the first edges."""
    binocular = min(proof.dense_components, key=len, default=())
    packed = proof.graph.packed
    shown = window(
        proof.layering,
        binocular or [edge.set for edge in proof.reduced_edges[:1]],
        lambda names: len(names & packed) <= _MOST_VERTICES,
    )
    return list(proof.instance.in_order(shown & packed))
