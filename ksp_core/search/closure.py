"""The one search behind plain swaps and tail changes.

To free a packed set, pick an outside set that meets it and is disjoint from those picked so far.
The other neighbors of that set must then be freed too. A *closure* is what has been picked once
nothing is left to free: it adds exactly as many sets as it removes. By Hall's theorem a minimal
improvement is any one of its sets plus a closure of that set's neighbors, and a minimal tail
change at u is a closure of u.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ksp_core.search.budget import Budget
from ksp_core.search.graph import NumberedGraph, Tail

_WORK_PER_NODE = 10
_WORK_PER_TAIL = 10  # for each of its elements: tails are kept, so the budget must bound them too


class Closure(NamedTuple):
    """`add[i]` frees `remove[i]`. `used` are the elements that no further set may contain."""

    add: tuple[int, ...]
    remove: tuple[int, ...]
    used: frozenset[int]


class ClosureSearch:
    """Depth first, among the `allowed` sets, for closures of `size` sets at most."""

    def __init__(
        self, graph: NumberedGraph, budget: Budget, size: int, allowed: Callable[[int], bool]
    ) -> None:
        self._graph, self._budget, self._size, self._allowed = graph, budget, size, allowed
        #: Whether the size ever turned a set away. If not, a larger size finds nothing new.
        self.cut_short = False

    def freeing(self, packed: tuple[int, ...], used: frozenset[int]) -> Iterator[Closure]:
        """Every closure of these packed sets that avoids the `used` elements."""
        neighbors, members, allowed = self._graph.neighbors, self._graph.members, self._allowed
        stack: list[tuple[tuple[int, ...], tuple[int, ...], frozenset[int]]] = [((), packed, used)]
        while stack:
            add, remove, used = stack.pop()
            if len(add) == len(remove):
                yield Closure(add, remove, used)
                continue
            rivals = self._graph.rivals(remove[len(add)])
            self._budget.spend(_WORK_PER_NODE + len(rivals) + len(add))
            room = self._size - len(remove)
            if not room:  # most nodes lie at this depth, where one quick test settles most sets
                self.cut_short, is_known = True, set(remove).issuperset
                rivals = [c for c in rivals if is_known(neighbors[c])]
            for c in reversed(rivals):
                if used.isdisjoint(members[c]) and allowed(c):
                    more = [a for a in neighbors[c] if a not in remove]
                    if len(more) <= room:
                        stack.append(((*add, c), (*remove, *more), used | members[c]))
                    else:
                        self.cut_short = True


def tails_at(graph: NumberedGraph, budget: Budget, at: int, size: int) -> Iterator[Tail]:
    """Each closure of the packed set `at` once: its tail changes, before an owner is chosen."""
    search = ClosureSearch(graph, budget, size, lambda c: not graph.is_dominated(c))
    return _distinct(search, budget, at, frozenset())


def tail_changes(
    graph: NumberedGraph, budget: Budget, owner: int, at: int, size: int
) -> Iterator[Tail]:
    """Each minimal tail change for the edge (`owner`, `at`) once, lazily, of `size` at most."""
    kept = set(graph.neighbors[owner]) - {at}
    search = ClosureSearch(graph, budget, size, lambda c: kept.isdisjoint(graph.neighbors[c]))
    return _distinct(search, budget, at, graph.members[owner])


def _distinct(
    search: ClosureSearch, budget: Budget, at: int, avoided: frozenset[int]
) -> Iterator[Tail]:
    seen = set[frozenset[int]]()
    for add, remove, used in search.freeing((at,), avoided):
        budget.spend(_WORK_PER_TAIL * len(used))
        if frozenset(add) not in seen:
            seen.add(frozenset(add))
            yield Tail(at, add, remove, used - avoided)


def tail_groups(budget: Budget, choices: Sequence[Sequence[Tail]]) -> Iterator[tuple[Tail, ...]]:
    """Every way to take one tail from each list, with no element and no packed set in common."""
    stack: list[tuple[Tail, ...]] = [()] if all(choices) else []
    while stack:
        group = stack.pop()
        budget.spend(_WORK_PER_NODE + 4 * len(group))
        if len(group) == len(choices):
            yield group
            continue
        budget.spend(len(choices[len(group)]))
        used = {element for tail in group for element in tail.elements}
        removed = {a for tail in group for a in tail.remove}
        for tail in reversed(choices[len(group)]):
            if used.isdisjoint(tail.elements) and removed.isdisjoint(tail.remove):
                stack.append((*group, tail))
