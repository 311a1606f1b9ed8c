"""The conflict graph G(A,C): packed sets in the top row, the others below."""

from collections.abc import Collection, Iterator, Mapping

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import Improvement
from ksp_core.model.instance import Instance
from ksp_core.scenes.figure import Figure
from ksp_core.scenes.highlight import Highlight
from ksp_core.scenes.layout.plane import Placement
from ksp_core.scenes.metrics import CLASH_RISE, MOST_CLASH_BEND
from ksp_core.scenes.phrases import sharing
from ksp_core.scenes.roles import EdgeRole
from ksp_core.scenes.scene import Edge, Node, Picture

_COLUMNS = "packed sets A on the left, the others C on the right"


class ConflictsFigure(Figure[Highlight]):
    """The sets of a placement from `layout.rows.plan_rows`, and the conflicts among them."""

    slot = "conflicts"
    title = "Conflict graph G(A,C)"
    note = "packed sets A above, the others C below"
    phone_room = None

    def __init__(self, graph: ConflictGraph, placement: Placement) -> None:
        self._graph = graph
        self.places, self.room = placement
        self._lines = ConflictLines(graph, self.places)

    def after(self, trade: Improvement) -> "ConflictsFigure":
        """With the sets of an even exchange in each other's places."""
        graph = ConflictGraph(self._graph.instance, self._graph.packed)
        graph.apply(trade)
        places = dict(self.places)
        new = sorted(trade.add, key=lambda name: places[name].real)
        old = sorted(trade.remove, key=lambda name: places[name].real)
        for one, other in zip(new, old, strict=True):
            places[one], places[other] = places[other], places[one]
        return ConflictsFigure(graph, Placement(places, self.room))

    def draw(self, highlight: Highlight, room: complex) -> Picture:
        places = {name: at for name, at in self.places.items() if name not in highlight.absent}
        note, total = self.note, len(self._graph.instance.sets)
        if hidden := total - len(self.places):
            note = f"{len(self.places)} of {total:,} sets shown, {hidden:,} hidden; {note}"
        return Picture(
            self.title,
            room.real,
            room.imag,
            set_nodes(self._graph, places, highlight),
            self._lines.between(places, highlight),
            note=note,
            turned_note=(self.note, _COLUMNS),
        )


class ConflictLines:
    """The conflicts among some sets, in the roles that a highlight gives them, and its clashes."""

    def __init__(self, graph: ConflictGraph, shown: Collection[str]) -> None:
        self._instance = graph.instance
        self._plain = {
            ends: conflict_line(graph.instance, *ends, "conflict")
            for ends in conflicts_among(graph, shown)
        }

    def between(self, places: Mapping[str, complex], highlight: Highlight) -> tuple[Edge, ...]:
        return (*self._conflicts(places, highlight), *self._clashes(places, highlight))

    def _conflicts(self, shown: Collection[str], highlight: Highlight) -> Iterator[Edge]:
        # In either order, since the exchange turns each of these lines around.
        in_pattern = [{edge.set, end} for edge in highlight.pattern for end in edge.ends]
        for (packed, outside), line in self._plain.items():
            if packed not in shown or outside not in shown:
                continue
            if highlight.hides(packed) or highlight.hides(outside):
                line = line._replace(faded=True)
            roles = {highlight.roles.get(packed), highlight.roles.get(outside)}
            if roles.isdisjoint((None, "packed", "outside")):
                is_tail = roles & {"tail-in", "tail-out"} and {packed, outside} not in in_pattern
                line = line._replace(role="tail" if is_tail else "entering")
            elif outside in highlight.lit and outside not in highlight.roles:
                line = line._replace(role="lit-conflict")
            yield line

    def _clashes(self, places: Mapping[str, complex], highlight: Highlight) -> Iterator[Edge]:
        for number, pair in enumerate(highlight.clashes):
            if all(name in places for name in pair):
                left, right = sorted(pair, key=lambda name: places[name].real)
                bend = min(MOST_CLASH_BEND, 2 * CLASH_RISE / abs(places[right] - places[left]))
                tip = sharing(self._instance, left, right)
                yield Edge(f"clash {number}", left, right, "clash", tip=tip, bend=bend)


def conflict_line(
    instance: Instance, first: str, second: str, role: EdgeRole, faded: bool = False
) -> Edge:
    """The same edge whichever end is packed, so that it follows the sets as they change rows."""
    one, other = instance.in_order((first, second))
    name = f"{instance.position[one]}-{instance.position[other]}"
    tip = sharing(instance, one, other)
    return Edge(name, one, other, role, tip=tip, faded=faded, lights=(one, other))


def conflicts_among(graph: ConflictGraph, shown: Collection[str]) -> list[tuple[str, str]]:
    """Each as its packed end and its outside end."""
    return [
        (packed, name)
        for name in shown
        if name not in graph.packed
        for packed in graph.neighbors(name)
        if packed in shown
    ]


def set_nodes(
    graph: ConflictGraph, places: Mapping[str, complex], highlight: Highlight
) -> tuple[Node, ...]:
    return tuple(
        highlight.node(name, place, "packed" if name in graph.packed else "outside")
        for name, place in places.items()
    )
