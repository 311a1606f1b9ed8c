"""The table of colorful paths and cycles, filled one length at a time.

The paper's P(u, v, j, C) is true when some walk of j edges from u to v has exactly the colors C,
none of them twice. Only the true entries are stored, and an entry does not say which walk it
stands for: that is why the table stays small when the colors are few.

A walk may cross itself. That does no harm: a pattern built from it holds a smaller pattern, and
smaller patterns are tried first.
"""

from collections.abc import Mapping
from typing import NamedTuple

from ksp_core.search.coloring.multigraph import ColoredEdge, ColoredMultigraph

#: The color sets C of one (u, v, j), each with every flag that any of its walks raises.
Entries = dict[int, int]

#: A dictionary of entries takes the room of about this many small objects.
_OBJECTS_OF_A_CELL = 2


class Cell(NamedTuple):
    """The walks of `length` edges from `start` to `end`. They are cycles if the two are one."""

    start: int
    end: int
    length: int


class PathTable:
    def __init__(self, multigraph: ColoredMultigraph) -> None:
        self.multigraph = multigraph
        #: `rows[j][u][v]`. Only the walk that stays at u has no edges.
        self.rows = [{u: {u: {0: 0}} for u, links in multigraph.links.items() if links}]

    def row(self, length: int) -> Mapping[int, Mapping[int, Entries]]:
        """The entries of this length, by start and end. Rows are filled when first asked for."""
        while len(self.rows) <= length:
            longer = ((u, self._one_edge_longer(ends)) for u, ends in self.rows[-1].items())
            self.rows.append({u: ends for u, ends in longer if ends})
        return self.rows[length]

    def entries(self, cell: Cell) -> Entries:
        return self.row(cell.length).get(cell.start, {}).get(cell.end, {})

    def _one_edge_longer(self, by_end: Mapping[int, Entries]) -> dict[int, Entries]:
        longer: dict[int, Entries] = {}
        for w, shorter in by_end.items():
            for v, edges in self.multigraph.links[w].items():
                entries = longer.get(v, {})
                self._extend(shorter, edges, entries)
                if entries and v not in longer:
                    self.multigraph.budget.keep(0, _OBJECTS_OF_A_CELL)
                    longer[v] = entries
        return longer

    def _extend(self, shorter: Entries, edges: list[ColoredEdge], longer: Entries) -> None:
        """P(u, v, j, C) holds if P(u, w, j − 1, C′) does and an edge wv has just the rest of C."""
        budget = self.multigraph.budget
        for _, edge_colors, edge_flags in edges:
            known = len(longer)
            for colors, flags in shorter.items():
                if not colors & edge_colors:
                    both = colors | edge_colors
                    longer[both] = longer.get(both, 0) | flags | edge_flags
            budget.look(len(shorter) + 2)
            budget.keep(len(longer) - known)
