"""The one search behind plain swaps and tail changes.

To free a packed set, pick an outside set that meets it and is disjoint from those picked so far.
The other neighbors of that set must then be freed too. A *closure* is what has been picked once
nothing is left to free: it adds exactly as many sets as it removes.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ksp_core.search.budget import Budget
from ksp_core.search.graph import NumberedGraph, Tail


class Closure(NamedTuple):
    """`add[i]` frees `remove[i]`. `used` are the elements that no further set may contain."""

    add: tuple[int, ...]
    remove: tuple[int, ...]
    used: frozenset[int]


def closures(
    graph: NumberedGraph,
    budget: Budget,
    start: Closure,
    size: int,
    allowed: Callable[[int], bool],
) -> Iterator[Closure]:
    """Every way to free the rest of `start.remove` with `allowed` sets, `size` of them at most."""
    neighbors, members = graph.neighbors, graph.members
    stack = [start] if len(start.remove) <= size else []
    while stack:
        add, remove, used = closure = stack.pop()
        if len(add) == len(remove):
            yield closure
            continue
        rivals = graph.rivals(remove[len(add)])
        budget.spend(len(rivals) + len(add))
        for c in reversed(rivals):
            if used.isdisjoint(members[c]) and allowed(c):
                more = [a for a in neighbors[c] if a not in remove]
                if len(remove) + len(more) <= size:
                    stack.append(Closure((*add, c), (*remove, *more), used | members[c]))


def tail_changes(
    graph: NumberedGraph, budget: Budget, owner: int, at: int, size: int
) -> Iterator[Tail]:
    """Each minimal tail change for the edge (`owner`, `at`) once, lazily, of `size` at most."""
    kept = set(graph.neighbors[owner]) - {at}
    start = Closure((), (at,), graph.members[owner])
    seen = set[frozenset[int]]()
    for add, remove, used in closures(
        graph, budget, start, size, lambda c: kept.isdisjoint(graph.neighbors[c])
    ):
        if frozenset(add) not in seen:
            seen.add(frozenset(add))
            yield Tail(at, add, remove, used - start.used)


def tail_groups(budget: Budget, choices: Sequence[Sequence[Tail]]) -> Iterator[tuple[Tail, ...]]:
    """Every way to take one tail from each list, with no element and no packed set in common."""
    stack: list[tuple[Tail, ...]] = [()] if all(choices) else []
    while stack:
        group = stack.pop()
        if len(group) == len(choices):
            yield group
            continue
        budget.spend(len(choices[len(group)]) + len(group))
        used = {element for tail in group for element in tail.elements}
        removed = {a for tail in group for a in tail.remove}
        for tail in reversed(choices[len(group)]):
            if used.isdisjoint(tail.elements) and removed.isdisjoint(tail.remove):
                stack.append((*group, tail))
