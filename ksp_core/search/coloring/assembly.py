"""Join paths and cycles of the table, with no color in common, into the six shapes."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from ksp_core.search.coloring.table import Cell, PathTable

#: How many of its vertices a shape's own tails must free before it gains a set.
OVERLAPS = {"figure-eight": 0, "dumbbell": 0, "theta": 0, "path": 2, "lollipop": 1, "cycle": 1}

_WORK_OF_A_PLAN = 10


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


def assemblies(table: PathTable, edge_count: int) -> Iterator[Assembly]:
    """Every colorful join with exactly this many edges, with each choice of overlap vertices."""
    multigraph = table.multigraph
    for shape, cells in _plans(table, edge_count):
        multigraph.meter.look(_WORK_OF_A_PLAN)
        for color_sets, flags in _joins(table, cells, OVERLAPS[shape]):
            multigraph.meter.look(_WORK_OF_A_PLAN)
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
    table.multigraph.meter.look(total * len(table.row(0)))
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
    table.multigraph.meter.look(1 + 2 * len(ends))
    return [Cell(u, v, length) for v in ends if v != u]


def _joins(
    table: PathTable, cells: tuple[Cell, ...], overlaps: int
) -> Iterator[tuple[tuple[int, ...], int]]:
    """A color set from each cell, no two with a common color, whose flags allow the overlaps."""
    meter, half = table.multigraph.meter, table.multigraph.flags.half
    choices = [table.entries(cell) for cell in cells]

    def extend(
        chosen: tuple[int, ...], used: int, raised: int
    ) -> Iterator[tuple[tuple[int, ...], int]]:
        entries = choices[len(chosen)]
        meter.look(len(entries) + 3)
        for colors, flags in entries.items():
            if not colors & used:
                flags |= raised
                if len(chosen) + 1 < len(cells):
                    yield from extend((*chosen, colors), used | colors, flags)
                elif (flags & flags >> half).bit_count() >= overlaps:
                    yield (*chosen, colors), flags

    return extend((), 0, 0) if all(choices) else iter(())
