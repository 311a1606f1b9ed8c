"""The picture of G(A,B): layers gather on the left, and the matching process walks over them."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from ksp_core.analysis.matching import Match, MatchingVisit, SurplusEdge, null_edges
from ksp_core.analysis.proof import Proof
from ksp_core.model.prose import counted, listed, superscript
from ksp_core.scenes.highlight import NO_HIGHLIGHT, Highlight
from ksp_core.scenes.layout.plane import PAGE, UPRIGHT_WIDTH, label_of
from ksp_core.scenes.layout.rows import untangled
from ksp_core.scenes.pictures.window import hidden_note, window
from ksp_core.scenes.proof import bands, narration
from ksp_core.scenes.roles import EdgeRole
from ksp_core.scenes.scene import Edge, Frame, Picture, Text

TITLE = "Conflict graph G(A,B)"

_TOP_ROW = 74
#: Measured up from the bottom.
_BOTTOM_ROW, _B_CAPTION, _RULE_CAPTION = 66, 37, 17


@dataclass(frozen=True)
class PeelingProgress:
    """How far the proof has come."""

    peeled: int = 0
    #: The searches that are over, or None before the matching process starts.
    matches: Sequence[Match] | None = None
    route: Sequence[MatchingVisit] = ()


class _Group(NamedTuple):
    A: list[str]
    B: list[str]
    #: Over A, under B, and under that; a group without captions has no frame.
    captions: tuple[str, ...] = ()

    @property
    def width(self) -> float:
        return bands.group_width((self.A, self.B), *self.captions)


class PeelingView:
    """It keeps showing the same sets for as long as the scenes are about those."""

    def __init__(self, proof: Proof) -> None:
        self._proof, self._layering = proof, proof.layering
        self._shown: frozenset[str] = frozenset()

    def picture(
        self,
        progress: PeelingProgress,
        highlight: Highlight = NO_HIGHLIGHT,
        focus: Sequence[str] = (),
    ) -> Picture:
        if not self._layering.neighbors:
            return _nothing_left(self._proof)
        if not self._shown or not self._shown.issuperset(focus):
            self._shown = window(
                self._layering, focus, lambda names: self._width(names) <= PAGE.real
            )
        size = bands.canvas(self._width(self._shown), PAGE)
        groups = self._arranged(self._groups(self._shown, progress.peeled))
        places: dict[str, complex] = {}
        texts, frames = [], []
        heights = (16, size.imag - _B_CAPTION, size.imag - _RULE_CAPTION)
        spans = bands.spans([group.width for group in groups], size.real)
        for group, span in zip(groups, spans, strict=True):
            places |= bands.seats(group.A, span, _TOP_ROW)
            places |= bands.seats(group.B, span, size.imag - _BOTTOM_ROW)
            for caption, y in zip(group.captions, heights, strict=False):
                texts.append(Text(caption, fmean(span), y, strong=True))
            if group.captions:
                frames.append(Frame(span[0], 3, span[1], size.imag - 3))
        nodes = bands.set_nodes(self._proof, places, highlight)
        edges = self._edges(places, progress, highlight)
        note = hidden_note(self._layering, places) + self._key(progress)
        wide = Picture(TITLE, size.real, size.imag, nodes, edges, (*texts,), (*frames,), note)
        return _stacked(wide, groups)

    def _key(self, progress: PeelingProgress) -> str:
        layering = self._layering
        if not progress.peeled:
            return "a line joins two sets that share an element"
        values = f"k = {layering.k}, ε = {float(layering.epsilon):g}, b = {layering.b:,}"
        return f"under layer j, the sets of B peeled so far against (k−1)ʲ⁻¹εb, with {values}"

    def _width(self, names: Collection[str]) -> float:
        return max(
            sum(group.width for group in self._groups(names, peeled))
            for peeled in (0, len(self._layering.layers))
        )

    def _groups(self, names: Iterable[str], peeled: int) -> list[_Group]:
        """The first `peeled` layers, then all the other sets."""
        layering = self._layering
        members: dict[int, _Group] = {}
        for name in self._proof.instance.in_order(names):
            j = min(layering.depth.get(name, peeled + 1), peeled + 1)
            group = members.setdefault(j, _Group([], []))
            (group.A if name in self._proof.graph.packed else group.B).append(name)
        for j, group in members.items():
            if j <= peeled:
                layer, mark = layering.layers[j - 1], superscript(j)
                over = bands.heading(f"A₁{mark}", len(group.A), len(layer.A))
                under = bands.heading(f"B₁{mark}", len(group.B), len(layer.B))
                members[j] = group._replace(
                    captions=(over, under, narration.stop_rule(layering, j))
                )
        return [members[j] for j in sorted(members)]

    def _arranged(self, groups: list[_Group]) -> list[_Group]:
        """A layer's sets follow their earlier neighbors, each with its own neighbor above it."""
        layering = self._layering
        rank: dict[str, int] = {}

        def pull(name: str) -> float:
            return fmean([rank[met] for met in layering.neighbors[name] if met in rank] or [0])

        for group in groups:
            if group.captions:
                group.B.sort(key=pull)
                above = [name for name in map(layering.own_neighbor, group.B) if name in group.A]
                group.A[:] = dict.fromkeys(above + group.A)
            else:
                group.A[:], group.B[:] = untangled(self._proof.graph, group.A + group.B)
            rank |= {name: len(rank) + at for at, name in enumerate(group.A)}
        return groups

    def _edges(
        self, shown: Collection[str], progress: PeelingProgress, highlight: Highlight
    ) -> tuple[Edge, ...]:
        matched: dict[SurplusEdge | None, list[str]] = {}
        for match in progress.matches or ():
            matched.setdefault(match.edge, []).append(match.set)
        walked = {(end, visit.via) for visit in progress.route for end in (visit.before, visit.at)}
        edges = []
        for packed, name in bands.conflicts(self._proof, shown):
            role = self._role(packed, name, progress, highlight)
            if (packed, name) in walked:
                role = "tail"
            faded = highlight.hides(packed) or highlight.hides(name)
            edge = bands.conflict_line(self._proof, packed, name, role, faded)
            if takers := matched.get(SurplusEdge(packed, name)):
                edge = _matched(edge, takers)._replace(
                    role="tail" if role == "tail" else "entering"
                )
            edges.append(edge)
        if progress.matches is not None:
            for packed in shown:
                if packed in self._proof.graph.packed and null_edges(self._layering, packed):
                    loop = self._null_loop(packed)._replace(faded=highlight.hides(packed))
                    takers = matched.get(SurplusEdge(packed, None))
                    edges.append(_matched(loop, takers) if takers else loop)
        return tuple(edges)

    def _role(
        self, packed: str, name: str, progress: PeelingProgress, highlight: Highlight
    ) -> EdgeRole:
        roles = {highlight.roles.get(packed), highlight.roles.get(name)}
        if None not in roles:
            return "entering" if roles == {"entering", "leaving"} else "tail"
        depth = self._layering.depth
        same_layer = name in depth and depth[name] == depth.get(packed)
        return "edge" if same_layer and depth[name] <= progress.peeled else "conflict"

    def _null_loop(self, packed: str) -> Edge:
        """One loop stands for all the null edges of a set."""
        count = null_edges(self._layering, packed)
        label, tip = f"×{count}" * (count > 1), f"{packed} has {counted(count, 'null edge')}"
        return Edge(f"null {packed}", packed, packed, "null", label, tip=tip)


def _stacked(wide: Picture, groups: Iterable[_Group]) -> Picture:
    """On a phone, each group stands under the one before."""
    places: dict[str, complex] = {}
    texts: list[Text] = []
    frames, top = [], 3.0
    for group in groups:
        header = 22 * bool(group.captions)
        height = bands.UPRIGHT_SEAT * max(len(group.A), len(group.B)) + 4
        places |= bands.column(group.A, bands.LEFT, top + header, height)
        places |= bands.column(group.B, bands.RIGHT, top + header, height)
        if group.captions:
            over, under, rule = group.captions
            texts.append(Text(over, 12, top + 12, "left", strong=True))
            right = UPRIGHT_WIDTH - 12
            texts.append(Text(f"{under}: {rule}", right, top + 12, "right", strong=True))
            frames.append(Frame(3, top, UPRIGHT_WIDTH - 3, top + header + height))
        top += header + height + 4
    return bands.with_upright(wide, places, texts, frames)


def _matched(edge: Edge, takers: list[str]) -> Edge:
    tip = f"{edge.tip}\nMatched to {listed(takers)}"
    return edge._replace(role="entering", label=label_of(takers[-1]), key=takers[-1], tip=tip)


def _nothing_left(proof: Proof) -> Picture:
    """A and B are the same packing."""
    shared, size = proof.layering.shared, bands.canvas(0, PAGE)
    shown = list(shared[:12])
    while bands.group_width([shown], "") > size.real:
        shown.pop()
    places = bands.seats(shown, (0, size.real), size.imag / 2)
    caption = bands.heading("In both A and B, and so set aside", len(shown), len(shared))
    text = Text(
        caption if shared else "No set is packed", size.real / 2, size.imag / 3, strong=True
    )
    nodes = bands.set_nodes(proof, places, NO_HIGHLIGHT)
    return Picture(TITLE, size.real, size.imag, nodes, texts=(text,))
