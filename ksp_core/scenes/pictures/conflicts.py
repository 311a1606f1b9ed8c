"""The conflict graph G(A,C): packed sets in the top row, the others below."""

from collections.abc import Collection, Mapping

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.instance import Instance
from ksp_core.scenes.highlight import NO_HIGHLIGHT, Highlight, sharing
from ksp_core.scenes.layout.plane import Placement
from ksp_core.scenes.roles import EdgeRole
from ksp_core.scenes.scene import Edge, Node, Picture

_CLASH_RISE = 60
_ROWS = "packed sets A above, the others C below"
_COLUMNS = "packed sets A on the left, the others C on the right"


def conflict_picture(
    graph: ConflictGraph, placement: Placement, highlight: Highlight = NO_HIGHLIGHT
) -> Picture:
    """The sets of a placement from `layout.rows.plan_rows`, and the conflicts among them."""
    instance, places = graph.instance, placement.places
    nodes = set_nodes(graph, places, highlight)
    edges = [_conflict(graph, *ends, highlight) for ends in conflicts_among(graph, places)]
    for number, pair in enumerate(highlight.clashes):
        if all(name in places for name in pair):
            left, right = sorted(pair, key=lambda name: places[name].real)
            bend = min(0.6, 2 * _CLASH_RISE / abs(places[right] - places[left]))
            tip = sharing(instance, left, right)
            edges.append(Edge(f"clash {number}", left, right, "clash", tip=tip, bend=bend))
    note = _ROWS
    if hidden := len(instance.sets) - len(places):
        note = f"{len(places)} of {len(instance.sets):,} sets shown, {hidden:,} hidden; {note}"
    size = placement.size
    return Picture(
        "Conflict graph G(A,C)",
        size.real,
        size.imag,
        nodes,
        tuple(edges),
        note=note,
        turned_note=(_ROWS, _COLUMNS),
    )


def _conflict(graph: ConflictGraph, packed: str, outside: str, highlight: Highlight) -> Edge:
    roles = {highlight.roles.get(packed), highlight.roles.get(outside)}
    role: EdgeRole = "conflict"
    if (outside, packed) in highlight.pattern_lines or (packed, outside) in highlight.pattern_lines:
        role = "entering"
    elif None not in roles:
        role = "tail" if roles & {"tail-in", "tail-out"} else "entering"
    elif outside in highlight.lit and outside not in highlight.roles:
        role = "lit-conflict"
    faded = highlight.hides(packed) or highlight.hides(outside)
    return conflict_line(graph.instance, packed, outside, role, faded)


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
