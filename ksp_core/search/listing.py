"""The improvements of one packing, smallest first, whatever their shape."""

from collections.abc import Iterable, Iterator
from itertools import count
from typing import NamedTuple

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.hall import improvement_among
from ksp_core.search.budget import OutOfBudget, WorkBudget
from ksp_core.search.closure import ClosureSearch
from ksp_core.search.graph import NumberedGraph

_WORK = 250_000
_WORK_PER_FIND = 100


class Listing(NamedTuple):
    #: The sets that each improvement adds. None has a set to spare.
    found: tuple[tuple[str, ...], ...]
    #: Every such improvement that adds up to this many sets is listed. None if all are.
    complete_up_to: int | None


def list_improvements(graph: ConflictGraph, most: int, work: int = _WORK) -> Listing:
    """The `most` smallest, or as many of them as this much work finds.

    >>> from ksp_core.model.instance import Instance
    >>> sets = {"a": (1, 2), "x": (1,), "y": (2,), "z": (3,)}
    >>> list_improvements(ConflictGraph(Instance(sets), ["a"]), 5)
    Listing(found=(('z',), ('x', 'y')), complete_up_to=None)
    """
    numbered, budget = NumberedGraph(graph.instance, graph.packed), WorkBudget(work)
    found: list[tuple[str, ...]] = []
    roots = numbered.outside()
    sizes = count(1)
    while roots:
        size, unfinished = next(sizes), list[int]()
        try:
            for add in _of_size(numbered, budget, roots, size, unfinished):
                budget.spend(_WORK_PER_FIND * size)
                if add not in found and len(improvement_among(graph, add)) == size:
                    if len(found) == most:
                        return Listing(tuple(found), size - 1)
                    found.append(add)
        except OutOfBudget:
            return Listing(tuple(found), size - 1)
        roots = unfinished
    return Listing(tuple(found), None)


def _of_size(
    graph: NumberedGraph, budget: WorkBudget, roots: Iterable[int], size: int, unfinished: list[int]
) -> Iterator[tuple[str, ...]]:
    """Each root with a closure of later sets. One that a larger size may help is `unfinished`."""
    for root in roots:
        if len(graph.neighbors[root]) >= size:
            unfinished.append(root)
            continue
        search = ClosureSearch(graph, budget, size - 1, root.__lt__)
        for closure in search.freeing(graph.neighbors[root], graph.members[root]):
            if len(closure.add) == size - 1:
                yield graph.named((root, *closure.add))
        if search.cut_short:
            unfinished.append(root)
