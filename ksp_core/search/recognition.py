"""Improvements that LI did not find itself: a list of them, their shapes, and the sizes they need.

To read one as one of the six shapes is to say which of its sets are edges, and which are tails.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, count
from operator import le
from typing import NamedTuple

from ksp_core.model.checker import check_improvement
from ksp_core.model.conflicts import ConflictGraph, improvement_among
from ksp_core.model.improvement import SWAP, Improvement
from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted
from ksp_core.model.settings import Sizes
from ksp_core.model.shapes import SHAPES
from ksp_core.search.budget import OutOfBudget, WorkBudget
from ksp_core.search.closure import ClosureSearch, tail_changes, tail_groups
from ksp_core.search.finder import without_pauses
from ksp_core.search.graph import NumberedEdge, NumberedGraph
from ksp_core.search.inspection import Answer

_WORK = 200_000
_WORK_TO_EXPLAIN = 1_000_000

_WORK_TO_LIST = 250_000
_WORK_PER_FIND = 100


@dataclass(frozen=True)
class Recognition:
    #: All the sets: as a shape with its edges and tails, or else as a plain swap.
    step: Improvement
    #: A part that gains and has no set to spare, which is what LI looks for. It may be `step`.
    core: Improvement
    #: LI can see `core` if its sizes reach one of these. The last is always the plain swap.
    least_sizes: tuple[Sizes, ...]
    #: False if there were too many readings to try, so that smaller sizes may do as well.
    complete: bool = True

    @property
    def is_minimal(self) -> bool:
        return len(self.core.add) == len(self.step.add)

    def is_within(self, sizes: Sizes) -> bool:
        return any(_reaches(sizes, least) for least in self.least_sizes)


def recognize(
    graph: ConflictGraph, add: Iterable[str], sizes: Sizes, work: int = _WORK
) -> Recognition:
    """Name the improvement that adds these sets, as a search at `sizes` would name it.

    Raises `IllegalStep` if it is none. The cost depends on the sets, not on the instance.

    >>> sets = {"a": (1, 2), "b": (3, 4), "x": (1,), "y": (2, 3), "z": (4,)}
    >>> found = recognize(ConflictGraph(Instance(sets), "ab"), "xyz", Sizes(2, 2, 6))
    >>> found.step.kind, [tuple(sizes) for sizes in found.least_sizes]
    ('dumbbell', [(1, 0, 3), (3, 0, 0)])
    """
    add = tuple(add)
    known = [name for name in add if name in graph.instance.sets]
    check_improvement(graph, Improvement(SWAP, add, graph.neighbors(*known)))
    step, part = named(graph, add, sizes, work), improvement_among(graph, add)
    core = step if len(part) == len(add) else named(graph, part, sizes, work)
    readings = shapes_of(graph, core.add, work)
    needs = {_sizes_needed(one) for one in readings if _has_separate_tails(one)}
    least = [one for one in needs if not any(_reaches(one, other) for other in needs - {one})]
    return Recognition(step, core, (*sorted(least), Sizes(len(part), 0, 0)), readings.complete)


def named(graph: ConflictGraph, add: Iterable[str], sizes: Sizes, work: int = _WORK) -> Improvement:
    """`Recognition.step` alone, for sets that are known to be an improvement."""
    swap = graph.swap(add)
    return (
        swap
        if len(swap.add) <= sizes.swap_size
        else explain(graph, swap.add, sizes.tail_size, work)
    )


def shape_text(step: Improvement) -> str:
    """Such as "a plain swap", or "a theta with 2 tail changes"."""
    tails = f" with {counted(len(step.tails), 'tail change')}" if step.tails else ""
    return f"a {step.kind}{tails}" if step.pattern else "a plain swap"


def _sizes_needed(step: Improvement) -> Sizes:
    return Sizes(1, max((len(tail.add) for tail in step.tails), default=0), len(step.pattern))


def _has_separate_tails(step: Improvement) -> bool:
    removed = [name for tail in step.tails for name in tail.remove]
    return len(removed) == len(set(removed))


def _reaches(sizes: Sizes, needed: Sizes) -> bool:
    return all(map(le, needed, sizes))


def explain(
    graph: ConflictGraph, add: Iterable[str], tail_size: int = 0, work: int = _WORK_TO_EXPLAIN
) -> Improvement:
    """The improvement that adds these sets, as one of the six shapes if it is one, else a swap.

    The same sets can be a path with a long tail and a lollipop with a short one. As the search
    would, it takes the fewest edges with tails within `tail_size`, or else with the smallest
    tails that will do. Readings beyond this much work are not tried.

    >>> sets = {"a": (1, 2), "b": (3, 4), "x": (1,), "y": (2, 3), "z": (4,)}
    >>> explain(ConflictGraph(Instance(sets), "ab"), "xyz").kind
    'dumbbell'
    """

    def awkwardness(step: Improvement) -> tuple[int, int]:
        return max([tail_size, *(len(tail.add) for tail in step.tails)]), len(step.pattern)

    swap = graph.swap(add)
    return min(shapes_of(graph, swap.add, work), key=awkwardness, default=swap)


def shapes_of(at: ConflictGraph, add: tuple[str, ...], work: int) -> Answer[Improvement]:
    """Every way to read the improvement that adds these sets as one of the six shapes."""
    remove = at.neighbors(*add)
    involved = {name: at.instance.sets[name] for name in at.instance.in_order(add + remove)}
    graph = NumberedGraph(Instance(involved), remove)
    shaped = Answer[Improvement]()
    try:
        for edges in _readings(graph, WorkBudget(work)) if all(graph.neighbors) else ():
            if (step := graph.canonical(edges)).kind in SHAPES:
                shaped.append(step)
    except OutOfBudget:
        shaped.complete = False
    return shaped


def _readings(graph: NumberedGraph, budget: WorkBudget) -> Iterator[list[NumberedEdge]]:
    """Each way to make every outside set an edge or a part of one tail."""
    outside, neighbors = graph.outside(), graph.neighbors
    heavy = [c for c in outside if len(neighbors[c]) > 2]
    options = [list(_edges_with_tails(graph, budget, c)) for c in heavy]
    stack: list[tuple[int, list[NumberedEdge], frozenset[int]]] = [(0, [], frozenset(outside))]
    while stack:
        decided, edges, rest = stack.pop()
        if decided < len(heavy):
            budget.spend(len(options[decided]) + len(outside))
            stack.append((decided + 1, edges, rest))  # it lies in a tail
            for edge in options[decided]:
                taken = {edge.set}.union(*(tail.add for tail in edge.tails))
                if taken <= rest:
                    stack.append((decided + 1, [*edges, edge], rest - taken))
        elif rest.isdisjoint(heavy):
            budget.spend(50 * len(outside))
            yield edges + [NumberedEdge(c, (neighbors[c][0], neighbors[c][-1])) for c in rest]


def _edges_with_tails(graph: NumberedGraph, budget: WorkBudget, c: int) -> Iterator[NumberedEdge]:
    met = graph.neighbors[c]
    tails = {at: list(tail_changes(graph, budget, c, at, len(graph.packed))) for at in met}
    for ends in combinations(met, 2):
        budget.spend(len(met))
        for group in tail_groups(budget, [tails[at] for at in met if at not in ends]):
            yield NumberedEdge(c, ends, group)


class Listing(NamedTuple):
    #: The sets that each improvement adds. None has a set to spare.
    found: tuple[tuple[str, ...], ...]
    #: Every such improvement that adds up to this many sets is listed. None if all are.
    complete_up_to: int | None


def list_improvements(graph: ConflictGraph, most: int, work: int = _WORK_TO_LIST) -> Listing:
    """The `most` smallest, or as many of them as this much work finds.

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
        for closure in without_pauses(search.search(graph.neighbors[root], graph.members[root])):
            if len(closure.add) == size - 1:
                yield graph.named((root, *closure.add))
        if search.cut_short:
            unfinished.append(root)
