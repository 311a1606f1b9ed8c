"""The auxiliary multigraph, kept up to date near each step instead of being built anew.

Take a set v that meets the packed sets a, b and u. It is an edge between a and b once for every
tail change that frees u, and on dense input such parallel edges run into millions. Two words of
ours, which are not the paper's, let the search handle them as one:

link    All the edges that one set gives between the same two ends. It lists the tail changes to
        choose from, and `patterns.py` chooses only once links have come together in a shape.
reach   The packed sets that some tail change of a link would remove: u, and any others in its U.
        A pattern gets such a vertex for free, because it leaves the packing anyway.

`worklist.py` explains *stamps*, and which sets are the *newest*.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from ksp_core.search.budget import WorkBudget
from ksp_core.search.closure import tails_at
from ksp_core.search.finder import PAUSE, Pause
from ksp_core.search.graph import NumberedGraph, NumberedTail
from ksp_core.search.worklist import Worklist

_WORK_PER_SET = 10


class Link(NamedTuple):
    set: int
    ends: tuple[int, int]
    #: For each other neighbor of the set, the tail changes that could free it.
    choices: tuple[tuple[NumberedTail, ...], ...]
    #: The elements that it takes, whichever tails are chosen.
    elements: tuple[int, ...]
    #: Leaves out a packed set whose elements the link and that tail use up: no edge can end there.
    reach: tuple[int, ...]


#: A link as seen from one end: its stamp, its far end, its elements, its reach, and itself.
#: The walks unpack millions of these, and a plain tuple is the quickest.
Exit = tuple[int, int, tuple[int, ...], tuple[int, ...], Link]
#: For each vertex some exits, the oldest first, under the set and the ends of their link.
_Index = dict[int, dict[tuple[int, tuple[int, int]], Exit]]


class AuxiliaryGraph:
    """Valid after `catching_up`, which may be cut short and begun again."""

    def __init__(self, graph: NumberedGraph, budget: WorkBudget) -> None:
        self._graph, self._budget = graph, budget
        self.tail_size = 0
        #: Packed sets of four or more elements. Only these can lie inside a walk and in a tail's
        #: U at once: two edges, the tail and the tail's owner each take an element.
        self.large_vertices = set[int]()
        self._changed = graph.watch()
        self.worklist = Worklist(len(graph.names))
        self.links: dict[int, list[Link]] = {}
        #: The links at each vertex.
        self.exits: _Index = defaultdict(dict)
        #: The links that have each vertex in their reach.
        self.reaching: _Index = defaultdict(dict)
        self._tails: dict[int, list[NumberedTail]] = {}
        #: For each outside set, the vertices that have had a tail with that set in it.
        self._tails_with: dict[int, set[int]] = defaultdict(set)

    @property
    def is_current(self) -> bool:
        return not self._changed

    def catching_up(self, tail_size: int) -> Iterator[Pause]:
        """Renew the tails and links near the sets whose neighbors have changed."""
        graph = self._graph
        if tail_size != self.tail_size:
            self.tail_size = tail_size
            self._changed |= graph.packed
        yield from self._renewing_tails()
        links = {}
        for c in sorted(self._changed, reverse=True):
            if self._budget.wants_pause:
                yield PAUSE
            links[c] = list(self._links_of(c))
        for c, new in links.items():
            if new != self.links.get(c, []):
                self._replace(c, new)
        self.large_vertices -= self._changed
        self.large_vertices.update(
            a for a in self._changed & graph.packed if len(graph.members[a]) >= 4
        )
        self._changed.clear()

    def _renewing_tails(self) -> Iterator[Pause]:
        """Where the tails of a vertex differ now, the sets that could use them count as changed."""
        graph = self._graph
        for at in self._vertices_with_stale_tails():
            owners = [c for c in graph.rivals(at) if len(graph.neighbors[c]) > 2]
            if not owners:
                self._tails.pop(at, None)
                continue
            tails = []
            for found in tails_at(graph, self._budget, at, self.tail_size):
                if found is PAUSE:
                    yield PAUSE
                else:
                    tails.append(found)
            if tails != self._tails.get(at):
                self._tails[at] = tails
                self._changed.update(owners)
                for c in {c for tail in tails for c in tail.add}:
                    self._tails_with[c].add(at)

    def _vertices_with_stale_tails(self) -> list[int]:
        """Those that had a tail with a changed set, could have one now, or never needed any."""
        graph, size = self._graph, self.tail_size
        if not size:
            return []
        stale = {at for c in self._changed for at in self._tails_with.get(c, ())} & graph.packed
        stale |= self._changed & graph.packed
        # A tail with a set of degree d has room for a path of size − d more vertices to that set.
        by_degree = defaultdict[int, set[int]](set)
        for c in self._changed - graph.packed:
            by_degree[len(graph.neighbors[c])].update(graph.neighbors[c])
        stale.update(a for met in by_degree.values() for a in met if a not in self._tails)
        near, rim = set[int](), set[int]()
        for degree in range(1, min(size, len(graph.packed)) + 1):
            small = (c for at in rim for c in graph.rivals(at) if len(graph.neighbors[c]) <= size)
            rim = by_degree[degree].union(*(graph.neighbors[c] for c in small)) - near
            near |= rim
        return sorted(stale | near)

    def _links_of(self, c: int) -> Iterator[Link]:
        graph = self._graph
        met, members = graph.neighbors[c], graph.members[c]
        if c in graph.packed or graph.is_dominated(c):
            return
        self._budget.spend(_WORK_PER_SET + len(met))
        if len(met) <= 2:
            yield Link(c, (met[0], met[-1]), (), tuple(sorted(members)), ())
            return
        with_tails = [at for at in met if self._tails.get(at)]
        if len(with_tails) >= len(met) - 2:
            choices = {at: self._tails_for(c, at) for at in with_tails}
            for ends in possible_ends(met, [at for at in with_tails if choices[at]]):
                yield self._link(c, ends, tuple(choices[at] for at in met if at not in ends))

    def _tails_for(self, owner: int, at: int) -> tuple[NumberedTail, ...]:
        tails = self._tails[at]
        members, kept = self._graph.members[owner], set(self._graph.neighbors[owner]) - {at}
        self._budget.spend(_WORK_PER_SET + len(tails))
        return tuple(
            [t for t in tails if members.isdisjoint(t.elements) and kept.isdisjoint(t.remove)]
        )

    def _link(
        self, c: int, ends: tuple[int, int], choices: tuple[tuple[NumberedTail, ...], ...]
    ) -> Link:
        members = self._graph.members
        elements, reach = set(members[c]), set[int]()
        for tails in choices:
            self._budget.spend(_WORK_PER_SET + len(elements) + 10 * len(tails))
            elements |= frozenset.intersection(*[tail.elements for tail in tails])
            for tail in tails:
                taken = members[c] | tail.elements
                reach.update([a for a in tail.remove if not members[a] <= taken])
        return Link(c, ends, choices, tuple(sorted(elements)), tuple(sorted(reach)))

    def _replace(self, c: int, links: list[Link]) -> None:
        """Give c these links in place of its old ones, and make it the newest set."""
        for link in self.links.pop(c, []):
            for near in set(link.ends):
                del self.exits[near][c, link.ends]
            for vertex in link.reach:
                del self.reaching[vertex][c, link.ends]
        if not links:
            self.worklist.drop(c)
            return
        self.links[c] = links
        stamp = self.worklist.renew(c, size=2)
        for link in links:
            key = c, link.ends
            for near, far in (link.ends, link.ends[::-1]):
                self.exits[near][key] = way = (stamp, far, link.elements, link.reach, link)
            for vertex in link.reach:
                self.reaching[vertex][key] = way


def possible_ends(met: Sequence[int], freeable: Sequence[int]) -> Iterator[tuple[int, int]]:
    """The pairs among a set's neighbors that include each neighbor no tail change can free.

    >>> list(possible_ends([1, 2, 3], freeable=[1, 3]))
    [(1, 2), (2, 3)]
    """
    stuck = set(met).difference(freeable)
    if len(stuck) <= 2:
        for more in combinations(freeable, 2 - len(stuck)):
            first, second = sorted((*stuck, *more))
            yield first, second
