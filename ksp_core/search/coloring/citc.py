"""Algorithm CITC: find a canonical improvement whose elements all have different colors.

It fills the table of paths and cycles (`table.py`), joins entries with no color in common into one
of the six shapes, and goes back from those entries to sets.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from ksp_core.model.improvement import Improvement
from ksp_core.model.settings import Sizes
from ksp_core.search.budget import WorkBudget
from ksp_core.search.coloring.table import Cell, ColoredEdge, ColoredMultigraph, PathTable
from ksp_core.search.graph import NumberedGraph

#: How many of its vertices a shape's own tails must free before it gains a set.
OVERLAPS = {"figure-eight": 0, "dumbbell": 0, "theta": 0, "path": 2, "lollipop": 1, "cycle": 1}

_WORK_OF_A_PLAN = 10

Walk = tuple[ColoredEdge, ...]


class Piece(NamedTuple):
    """One entry of the table."""

    cell: Cell
    colors: int


class Assembly(NamedTuple):
    """Pieces that make a shape, provided that their walks can pass and free `overlaps`."""

    shape: str
    pieces: tuple[Piece, ...]
    overlaps: tuple[int, ...]


Plan = tuple[str, tuple[Cell, ...]]


class Found(NamedTuple):
    """The step, the pieces it was joined from, and their edges in order, piece after piece."""

    step: Improvement
    assembly: Assembly
    edges: Walk


class CitcRun(NamedTuple):
    """One run of CITC: the table as far as it was filled, and what it led to."""

    table: PathTable
    found: Found | None


def citc(
    graph: NumberedGraph, budget: WorkBudget, coloring: Sequence[int], sizes: Sizes
) -> CitcRun:
    """Of the patterns that are colorful under `coloring`, find one with the fewest edges.

    With c colors the table has at most 2^c entries for each pair of packed sets and each length.
    """
    table = PathTable(ColoredMultigraph(graph, budget, coloring, sizes.tail_size))
    for edge_count in range(1, sizes.pattern_size + 1):
        # No shape has more than three pieces, so one of them has a third of the edges or more.
        if not table.row((edge_count + 2) // 3):
            break
        for assembly in assemblies(table, edge_count):
            if edges := backtrack(table, assembly):
                step = graph.canonical([colored.edge for colored in edges])
                return CitcRun(table, Found(step, assembly, edges))
    return CitcRun(table, None)


def assemblies(table: PathTable, edge_count: int) -> Iterator[Assembly]:
    """Every colorful join with exactly this many edges, with each choice of overlap vertices."""
    multigraph = table.multigraph
    for shape, cells in _plans(table, edge_count):
        multigraph.budget.look(_WORK_OF_A_PLAN)
        for color_sets, flags in _joins(table, cells, OVERLAPS[shape]):
            multigraph.budget.look(_WORK_OF_A_PLAN)
            pieces = tuple(map(Piece, cells, color_sets))
            for overlaps in combinations(multigraph.flags.overlaps(flags), OVERLAPS[shape]):
                yield Assembly(shape, pieces, overlaps)


def _plans(table: PathTable, total: int) -> Iterator[Plan]:
    """The cells that each shape is made of, shape by shape in the paper's order."""
    cycles = [
        Cell(u, u, length)
        for length in range(1, total)
        for u, ends in table.row(length).items()
        if u in ends
    ]
    table.multigraph.budget.look(total * len(table.row(0)))
    for cycle in cycles:
        if 2 * cycle.length <= total:
            yield "figure-eight", (cycle, cycle._replace(length=total - cycle.length))
    yield from _dumbbells(table, cycles, total)
    yield from _thetas(table, total)
    if table.multigraph.has_tails:
        yield from _with_overlaps(table, cycles, total)


def _dumbbells(table: PathTable, cycles: list[Cell], total: int) -> Iterator[Plan]:
    for cycle in cycles:
        for length in range(1, total - cycle.length):
            for bridge in _paths_from(table, cycle.start, length):
                if bridge.start < bridge.end:
                    rest = total - cycle.length - length
                    yield "dumbbell", (cycle, bridge, Cell(bridge.end, bridge.end, rest))


def _thetas(table: PathTable, total: int) -> Iterator[Plan]:
    for shortest in range(1, total // 3 + 1):
        for u in table.row(shortest):
            for path in _paths_from(table, u, shortest):
                for middle in range(shortest, (total - shortest) // 2 + 1) if u < path.end else ():
                    longest = total - shortest - middle
                    yield "theta", (path, Cell(u, path.end, middle), Cell(u, path.end, longest))


def _with_overlaps(table: PathTable, cycles: list[Cell], total: int) -> Iterator[Plan]:
    for u in table.row(total):
        for path in _paths_from(table, u, total):
            if u < path.end:
                yield "path", (path,)
    for cycle in cycles:
        for stem in _paths_from(table, cycle.start, total - cycle.length):
            yield "lollipop", (cycle, stem)
    for u in table.row(total):
        yield "cycle", (Cell(u, u, total),)


def _paths_from(table: PathTable, u: int, length: int) -> list[Cell]:
    ends = table.row(length).get(u, {})
    table.multigraph.budget.look(1 + 2 * len(ends))
    return [Cell(u, v, length) for v in ends if v != u]


def _joins(
    table: PathTable, cells: tuple[Cell, ...], overlaps: int
) -> Iterator[tuple[tuple[int, ...], int]]:
    """A color set from each cell, no two with a common color, whose flags allow the overlaps."""
    budget, half = table.multigraph.budget, table.multigraph.flags.half
    choices = [table.entries(cell) for cell in cells]

    def extend(
        chosen: tuple[int, ...], used: int, raised: int
    ) -> Iterator[tuple[tuple[int, ...], int]]:
        entries = choices[len(chosen)]
        budget.look(len(entries) + 3)
        for colors, flags in entries.items():
            if not colors & used:
                flags |= raised
                if len(chosen) + 1 < len(cells):
                    yield from extend((*chosen, colors), used | colors, flags)
                elif (flags & flags >> half).bit_count() >= overlaps:
                    yield (*chosen, colors), flags

    return extend((), 0, 0) if all(choices) else iter(())


class _State(NamedTuple):
    """The pieces, or parts of a piece, still to be walked, and the watched flags raised so far."""

    left: tuple[Piece, ...]
    flags: int


def backtrack(table: PathTable, assembly: Assembly) -> Walk | None:
    """Edges for the pieces that pass and free the overlap vertices, and free no set twice.

    An entry stands for every walk with its colors, and perhaps only one of them has the tail that
    frees an overlap vertex. So those vertices are fixed first, and the walk back through the table
    carries their flags: it keeps one walk for each state of the flags, not one for each entry.
    """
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
                table.multigraph.budget.look(len(edges) + 10)
                seen.add(state)
                stack.append((state, (edge, *edges)))
    return None


def _last_edges(table: PathTable, piece: Piece) -> Iterator[tuple[ColoredEdge, tuple[Piece, ...]]]:
    """Each edge that a walk of this entry can end with, and the entry before it, if any."""
    (start, end, length), colors = piece
    for before, edges in table.multigraph.links[end].items():
        table.multigraph.budget.look(len(edges) + 5)
        shorter = Cell(start, before, length - 1)
        entries = table.entries(shorter)
        for edge in edges:
            rest = colors ^ edge.colors
            if edge.colors & colors == edge.colors and rest in entries:
                yield edge, (Piece(shorter, rest),) if length > 1 else ()
