"""Read a given improvement as one of the six shapes: which of its sets are edges, which tails?"""

from collections.abc import Iterable, Iterator
from itertools import combinations

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import SWAP, Improvement
from ksp_core.model.instance import Instance
from ksp_core.model.shapes import SHAPES
from ksp_core.search.budget import Budget, OutOfBudget
from ksp_core.search.closure import tail_changes, tail_groups
from ksp_core.search.graph import Edge, NumberedGraph
from ksp_core.search.inspection import Answer

_WORK = 1_000_000


def explain(
    instance: Instance, packing: Iterable[str], add: Iterable[str], tail_size: int = 0
) -> Improvement:
    """The improvement that adds these sets, as one of the six shapes if it is one, else a swap.

    The same sets can be a path with a long tail and a lollipop with a short one. As the search
    would, it takes the fewest edges with tails within `tail_size`, or else with the smallest
    tails that will do. Readings beyond a moment's work are not tried.

    >>> sets = {"a": (1, 2), "b": (3, 4), "x": (1,), "y": (2, 3), "z": (4,)}
    >>> explain(Instance(sets), ["a", "b"], ["x", "y", "z"]).kind
    'dumbbell'
    """
    return explain_at(ConflictGraph(instance, packing), add, tail_size, _WORK)


def explain_at(at: ConflictGraph, add: Iterable[str], tail_size: int, work: int) -> Improvement:
    """The same at a conflict graph that is at hand, for this much work at most."""

    def awkwardness(step: Improvement) -> tuple[int, int]:
        return max([tail_size, *(len(tail.add) for tail in step.tails)]), len(step.pattern)

    add = at.instance.in_order(add)
    swap = Improvement(SWAP, add, at.neighbors(*add))
    return min(shapes_of(at, add, work), key=awkwardness, default=swap)


def shapes_of(at: ConflictGraph, add: tuple[str, ...], work: int = _WORK) -> Answer[Improvement]:
    """Every way to read the improvement that adds these sets as one of the six shapes."""
    remove = at.neighbors(*add)
    involved = {name: at.instance.sets[name] for name in at.instance.in_order(add + remove)}
    graph = NumberedGraph(Instance(involved), remove)
    shaped = Answer[Improvement]()
    try:
        for edges in _readings(graph, Budget(work)) if all(graph.neighbors) else ():
            if (step := graph.canonical(edges)).kind in SHAPES:
                shaped.append(step)
    except OutOfBudget:
        shaped.complete = False
    return shaped


def _readings(graph: NumberedGraph, budget: Budget) -> Iterator[list[Edge]]:
    """Each way to make every outside set an edge or a part of one tail."""
    outside, neighbors = graph.outside(), graph.neighbors
    heavy = [c for c in outside if len(neighbors[c]) > 2]
    options = [list(_edges_with_tails(graph, budget, c)) for c in heavy]
    stack: list[tuple[int, list[Edge], frozenset[int]]] = [(0, [], frozenset(outside))]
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
            yield edges + [Edge(c, (neighbors[c][0], neighbors[c][-1])) for c in rest]


def _edges_with_tails(graph: NumberedGraph, budget: Budget, c: int) -> Iterator[Edge]:
    met = graph.neighbors[c]
    tails = {at: list(tail_changes(graph, budget, c, at, len(graph.packed))) for at in met}
    for ends in combinations(met, 2):
        budget.spend(len(met))
        for group in tail_groups(budget, [tails[at] for at in met if at not in ends]):
            yield Edge(c, ends, group)
