"""The table of colorful paths and cycles, filled one length at a time.

It is built on the auxiliary multigraph under one coloring, in which only colorful edges are. A set
of colors is a bit mask. From here on, two things are disjoint if their masks are.

The paper's P(u, v, j, C) is true when some walk of j edges from u to v has exactly the colors C,
none of them twice. Only the true entries are stored, and an entry does not say which walk it
stands for: that is why the table stays small when the colors are few.

A walk may cross itself. That does no harm: a pattern built from it holds a smaller pattern, and
smaller patterns are tried first.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from ksp_core.search.budget import OutOfBudget, WorkBudget
from ksp_core.search.closure import tail_changes
from ksp_core.search.graph import NumberedEdge, NumberedGraph, NumberedTail

MOST_BYTES = 250_000_000

_BYTES_OF_AN_OBJECT = 120
_WORK_OF_AN_OBJECT = 3
#: A mask this much wider takes one more unit of work to compare.
_BITS_PER_UNIT = 4_000

#: Beside its masks, a tail or an edge is made of about this many small objects.
_OBJECTS_OF_AN_EDGE = 5
#: And a dictionary of entries takes the room of about this many.
_OBJECTS_OF_A_CELL = 2

#: The color sets C of one (u, v, j), each with every flag that any of its walks raises.
Entries = dict[int, int]


class Flags:
    """Two flags for each packed set: a walk has *passed* it, and a tail of the walk has *freed* it.

    A vertex with both is an overlap. It is removed once but paid for twice, which is how a path, a
    lollipop or a cycle comes to gain a set. A mask has the passed in its low half, and the freed in
    its high half.

    >>> flags = Flags([5, 7, 9])
    >>> flags.overlaps(flags.passed([5, 7]) | flags.freed([7, 9]))
    [7]
    """

    def __init__(self, packed: Iterable[int]) -> None:
        self._vertices = sorted(packed)
        self._bit = {vertex: bit for bit, vertex in enumerate(self._vertices)}
        self.half = len(self._vertices)
        self.width = 2 * self.half

    def passed(self, vertices: Iterable[int]) -> int:
        return sum({1 << self._bit[vertex] for vertex in vertices})

    def freed(self, vertices: Iterable[int]) -> int:
        return self.passed(vertices) << self.half

    def only_freed(self, flags: int) -> int:
        return flags >> self.half << self.half

    def overlaps(self, flags: int) -> list[int]:
        both = flags & flags >> self.half
        return [self._vertices[bit] for bit in range(both.bit_length()) if both >> bit & 1]


class MaskBudget:
    """The work and memory of one coloring's masks. No budget buys more than `MOST_BYTES`."""

    def __init__(self, budget: WorkBudget, bits: int) -> None:
        self.work = budget
        self._work_of_a_look = 1 + bits // _BITS_PER_UNIT
        self._bytes_of_a_mask = bits // 8
        self._room = MOST_BYTES

    def look(self, masks: int) -> None:
        self.work.spend(masks * self._work_of_a_look)

    def keep(self, masks: int, other_objects: int = 0) -> None:
        objects = masks + other_objects
        self.work.spend(_WORK_OF_AN_OBJECT * (masks * self._work_of_a_look + other_objects))
        self._room -= objects * _BYTES_OF_AN_OBJECT + masks * self._bytes_of_a_mask
        if self._room < 0:
            raise OutOfBudget("memory")


class ColoredEdge(NamedTuple):
    """An edge with the colors of its set and its tails, and the flags that it raises."""

    edge: NumberedEdge
    colors: int
    flags: int


class _TailGroup(NamedTuple):
    """Tail changes of one set, with their colors and the flags of their U's."""

    tails: tuple[NumberedTail, ...]
    colors: int
    flags: int


class ColoredMultigraph:
    """`coloring` gives each element's color, by number. `links[u][v]` are the edges from u to v."""

    def __init__(
        self, graph: NumberedGraph, budget: WorkBudget, coloring: Sequence[int], tail_size: int
    ) -> None:
        budget.spend(2 * len(coloring) + len(graph.names))
        #: The colors in use: bit i of a mask stands for `palette[i]`.
        self.palette = sorted(set(coloring))
        self.flags = Flags(graph.packed)
        self.budget = MaskBudget(budget, len(self.palette) + self.flags.width)
        self._graph, self._tail_size = graph, tail_size
        self._colors = self._colorful_sets(coloring)
        self.edges = [edge for c in self._colors for edge in self._edges_of(c)]
        self.has_tails = any(colored.edge.tails for colored in self.edges)
        self.links: dict[int, dict[int, list[ColoredEdge]]] = {u: {} for u in sorted(graph.packed)}
        for colored in self.edges:
            first, second = colored.edge.ends
            for u, v in {(first, second), (second, first)}:
                self.links[u].setdefault(v, []).append(colored)

    def colors_in(self, mask: int) -> list[int]:
        return [color for bit, color in enumerate(self.palette) if mask >> bit & 1]

    def _colorful_sets(self, coloring: Sequence[int]) -> dict[int, int]:
        """The colors of each outside set in which no color repeats."""
        bit = {color: index for index, color in enumerate(self.palette)}
        colorful = {}
        for c in self._graph.outside():
            members = self._graph.members[c]
            self.budget.work.spend(2 * len(members))
            colors = {coloring[element] for element in members}
            if len(colors) == len(members):
                self.budget.keep(1)
                colorful[c] = sum(1 << bit[color] for color in colors)
        return colorful

    def _edges_of(self, c: int) -> Iterator[ColoredEdge]:
        met = tuple(self._graph.neighbors[c])
        tails = {at: self._colorful_tails(c, at) for at in met if len(met) > 2}
        for ends in combinations(met * 2 if len(met) == 1 else met, 2):
            self.budget.work.spend(len(met))
            choices = [tails[at] for at in met if at not in ends]
            if not all(choices):
                continue
            groups = [_TailGroup((), self._colors[c], 0)]
            for choice in choices:
                groups = self._combined(groups, choice)
            passed = self.flags.passed(ends)
            for group in groups:
                yield ColoredEdge(
                    NumberedEdge(c, ends, group.tails), group.colors, group.flags | passed
                )

    def _colorful_tails(self, owner: int, at: int) -> list[_TailGroup]:
        found = []
        for tail in tail_changes(self._graph, self.budget.work, owner, at, self._tail_size):
            self.budget.look(3 * len(tail.add))
            colors = 0
            for c in tail.add:
                colors |= self._colors.get(c, 0)
            if colors.bit_count() == len(tail.elements) and not colors & self._colors[owner]:
                self.budget.keep(1, _OBJECTS_OF_AN_EDGE + len(tail.elements))
                found.append(_TailGroup((tail,), colors, self.flags.freed(tail.remove)))
        return found

    def _combined(self, groups: list[_TailGroup], choices: list[_TailGroup]) -> list[_TailGroup]:
        """Each group with each further tail that shares no color and no packed set with it."""
        larger = {}
        for group in groups:
            self.budget.look(len(choices))
            for tail in choices:
                if not (group.colors & tail.colors or group.flags & tail.flags):
                    key = group.colors | tail.colors, group.flags | tail.flags
                    if key not in larger:
                        self.budget.keep(1, _OBJECTS_OF_AN_EDGE)
                        larger[key] = _TailGroup(group.tails + tail.tails, *key)
        return list(larger.values())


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
