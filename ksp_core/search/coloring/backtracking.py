"""From entries of the table back to sets.

An entry stands for every walk with its colors, and perhaps only one of them has the tail that
frees an overlap vertex. So those vertices are fixed first, and the walk back through the table
carries their flags: it keeps one walk for each state of the flags, not one for each entry.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ksp_core.search.coloring.assembly import Assembly, Piece
from ksp_core.search.coloring.multigraph import ColoredEdge
from ksp_core.search.coloring.table import Cell, PathTable

Walk = tuple[ColoredEdge, ...]


class _State(NamedTuple):
    """The pieces, or parts of a piece, still to be walked, and the watched flags raised so far."""

    left: tuple[Piece, ...]
    flags: int


def backtrack(table: PathTable, assembly: Assembly) -> Walk | None:
    """Edges for the pieces that pass and free the overlap vertices, and free no set twice."""
    flags = table.multigraph.flags
    needed = watched = flags.passed(assembly.overlaps) | flags.freed(assembly.overlaps)
    while edges := _walk_back(table, assembly.pieces, needed, watched):
        freed = twice = 0
        for edge in edges:
            twice |= freed & edge.flags
            freed |= flags.only_freed(edge.flags)
        if not twice:
            return edges
        watched |= twice  # colors cannot tell that two U's meet, but one more flag can
    return None


def _walk_back(
    table: PathTable, pieces: tuple[Piece, ...], needed: int, watched: int
) -> Walk | None:
    only_freed = table.multigraph.flags.only_freed
    stack: list[tuple[_State, Walk]] = [(_State(pieces, 0), ())]
    seen = set[_State]()
    while stack:
        (left, raised), edges = stack.pop()
        if not left:
            if raised & needed == needed:
                return edges
            continue
        for edge, rest in reversed(list(_last_edges(table, left[-1]))):
            state = _State(left[:-1] + rest, raised | edge.flags & watched)
            if state not in seen and not only_freed(raised & edge.flags):
                table.multigraph.meter.look(len(edges) + 10)
                seen.add(state)
                stack.append((state, (edge, *edges)))
    return None


def _last_edges(table: PathTable, piece: Piece) -> Iterator[tuple[ColoredEdge, tuple[Piece, ...]]]:
    """Each edge that a walk of this entry can end with, and the entry before it, if any."""
    (start, end, length), colors = piece
    for before, edges in table.multigraph.links[end].items():
        table.multigraph.meter.look(len(edges) + 5)
        shorter = Cell(start, before, length - 1)
        entries = table.entries(shorter)
        for edge in edges:
            rest = colors ^ edge.colors
            if edge.colors & colors == edge.colors and rest in entries:
                yield edge, (Piece(shorter, rest),) if length > 1 else ()
