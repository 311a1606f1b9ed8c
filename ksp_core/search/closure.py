"""The one search behind plain swaps and tail changes.

To *free* a packed set is to give its place to an outside set that meets it. That outside set must
be disjoint from those picked before, and any other packed set that it meets must be freed in turn.
When none is left to free, the sets picked are a *closure*: as many enter as leave.

A minimal tail change at u is a closure of u. A minimal improvement is any one of its sets, plus a
closure of that set's neighbors. Both follow from Hall's theorem.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ksp_core.search.budget import WorkBudget
from ksp_core.search.finder import PAUSE, Pause, without_pauses
from ksp_core.search.graph import NumberedGraph, NumberedTail

_WORK_PER_NODE = 10
_WORK_PER_TAIL = 10  # for each of its elements: tails are kept, so the budget must bound them too


class Closure(NamedTuple):
    """`used` are the elements that no further set may contain."""

    add: tuple[int, ...]
    remove: tuple[int, ...]
    used: frozenset[int]


class ClosureSearch:
    """Depth first, among the `allowed` sets, for closures of `size` sets at most."""

    def __init__(
        self, graph: NumberedGraph, budget: WorkBudget, size: int, allowed: Callable[[int], bool]
    ) -> None:
        self._graph, self._budget, self._size, self._allowed = graph, budget, size, allowed
        #: Whether the size ever turned a set away. If not, a larger size finds nothing new.
        self.cut_short = False

    def search(self, packed: Sequence[int], used: frozenset[int]) -> Iterator[Pause | Closure]:
        """Every closure of these packed sets that avoids the `used` elements, with pauses.

        `pending` are the packed sets that are still to be freed.
        """
        neighbors, members = self._graph.neighbors, self._graph.members
        # A set's elements join `used` only when its turn comes: many may wait, and it may be large.
        stack: list[tuple[tuple[int, ...], tuple[int, ...], frozenset[int], tuple[int, ...]]]
        stack = [((), tuple(packed), used, tuple(packed))]
        while stack:
            if self._budget.wants_pause:
                yield PAUSE
            add, remove, used, pending = stack.pop()
            if add:
                used |= members[add[-1]]
            closure = Closure(add, remove, used)
            if not pending:
                yield closure
                continue
            freed, options = self._scarcest(pending, closure)
            rest = [a for a in pending if a != freed]
            for c in reversed(options):
                # One neighbor more than the size is enough to turn a set away.
                more = [a for a in neighbors[c][: self._size + 1] if a not in remove]
                if len(remove) + len(more) <= self._size:
                    stack.append(((*add, c), (*remove, *more), used, (*rest, *more)))
                else:
                    self.cut_short = True

    def _scarcest(self, pending: Sequence[int], closure: Closure) -> tuple[int, list[int]]:
        """The packed set with the fewest ways to free it, so that a dead end shows at once."""
        best = pending[0], self._options(pending[0], closure)
        for a in pending[1:]:
            if len(best[1]) <= 1:
                break
            if len(options := self._options(a, closure)) < len(best[1]):
                best = a, options
        return best

    def _options(self, packed: int, closure: Closure) -> list[int]:
        neighbors, members, allowed = self._graph.neighbors, self._graph.members, self._allowed
        rivals, fits = self._graph.rivals(packed), closure.used.isdisjoint
        self._budget.spend(_WORK_PER_NODE + len(rivals) + len(closure.add))
        if len(closure.remove) == self._size:
            # Most nodes lie at this depth, where one quick test settles most sets.
            self.cut_short, is_known = True, set(closure.remove).issuperset
            rivals = [c for c in rivals if is_known(neighbors[c])]
        return [c for c in rivals if fits(members[c]) and allowed(c)]


def tails_at(
    graph: NumberedGraph, budget: WorkBudget, at: int, size: int
) -> Iterator[Pause | NumberedTail]:
    """Each closure of the packed set `at` once: its tail changes, before an owner is chosen."""
    search = ClosureSearch(graph, budget, size, lambda c: not graph.is_dominated(c))
    return _distinct(search, budget, at, frozenset())


def tail_changes(
    graph: NumberedGraph, budget: WorkBudget, owner: int, at: int, size: int
) -> Iterator[NumberedTail]:
    """Each minimal tail change for the edge (`owner`, `at`) once, lazily, of `size` at most."""
    kept = set(graph.neighbors[owner]) - {at}
    search = ClosureSearch(graph, budget, size, lambda c: kept.isdisjoint(graph.neighbors[c]))
    return without_pauses(_distinct(search, budget, at, graph.members[owner]))


def _distinct(
    search: ClosureSearch, budget: WorkBudget, at: int, avoided: frozenset[int]
) -> Iterator[Pause | NumberedTail]:
    seen = set[frozenset[int]]()
    for closure in search.search((at,), avoided):
        if closure is PAUSE:
            yield PAUSE
            continue
        add, remove, used = closure
        budget.spend(_WORK_PER_TAIL * len(used))
        if frozenset(add) not in seen:
            seen.add(frozenset(add))
            yield NumberedTail(at, add, remove, used - avoided)


def tail_groups(
    budget: WorkBudget, choices: Sequence[Sequence[NumberedTail]]
) -> Iterator[tuple[NumberedTail, ...]]:
    """Every way to take one tail from each list, with no element and no packed set in common."""
    stack: list[tuple[NumberedTail, ...]] = [()] if all(choices) else []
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
