"""Algorithm CITC: find a canonical improvement whose elements all have different colors."""

from collections.abc import Sequence
from typing import NamedTuple

from ksp_core.model.improvement import Improvement
from ksp_core.model.settings import Sizes
from ksp_core.search.budget import WorkBudget
from ksp_core.search.coloring.assembly import Assembly, assemblies
from ksp_core.search.coloring.backtracking import Walk, backtrack
from ksp_core.search.coloring.multigraph import ColoredMultigraph
from ksp_core.search.coloring.table import PathTable
from ksp_core.search.graph import NumberedGraph


class Found(NamedTuple):
    """The step, the pieces it was joined from, and their edges in order, piece after piece."""

    step: Improvement
    assembly: Assembly
    edges: Walk


class Search(NamedTuple):
    """One run of CITC: the table as far as it was filled, and what it led to."""

    table: PathTable
    found: Found | None


def citc(graph: NumberedGraph, budget: WorkBudget, coloring: Sequence[int], sizes: Sizes) -> Search:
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
                return Search(table, Found(step, assembly, edges))
    return Search(table, None)
