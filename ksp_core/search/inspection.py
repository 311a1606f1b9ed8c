"""Questions about one set at one packing: is it an edge, and which tail changes does it have?"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import count, islice
from typing import Generic, TypeVar, cast

from ksp_core.model.improvement import Improvement, PatternEdge, TailChange
from ksp_core.model.instance import Instance
from ksp_core.search.auxiliary import possible_ends
from ksp_core.search.budget import OutOfBudget, WorkBudget
from ksp_core.search.closure import tail_changes, tail_groups
from ksp_core.search.graph import NumberedEdge, NumberedGraph, NumberedTail

WORK_PER_QUESTION = 20_000

Item = TypeVar("Item")


class Answer(list[Item], Generic[Item]):
    """A list that knows whether it is `complete`. Empty and incomplete means "gave up"."""

    complete = True


@dataclass(frozen=True)
class AuxiliaryEdge(PatternEdge):
    """All the parallel edges that one set gives between two ends.

    There is one for each of `groups` groups of tail changes (at least that many, unless `exact`),
    and `tails` is one such group.
    """

    groups: int = 1
    exact: bool = True


class Inspector:
    """Follows a run step by step. No question costs more than a small, fixed amount of work.

    >>> sets = {"a": (1, 4), "b": (2, 5), "c": (3, 6), "v": (1, 2, 3), "t": (6, 7)}
    >>> Inspector(Instance(sets), ["a", "b", "c"], tail_size=1).edges_of("v")[0].tails
    (TailChange(at='c', add=('t',), remove=('c',)),)
    """

    def __init__(self, instance: Instance, packing: Iterable[str], tail_size: int) -> None:
        self._graph = NearbyGraph(instance, packing)
        self._tail_size = tail_size

    def advance(self, step: Improvement) -> None:
        self._graph.apply(step)

    def edges_of(self, name: str) -> Answer[AuxiliaryEdge]:
        """One edge for each pair of ends. A packed set, or a set of degree 0, has none."""
        graph, edges = self._graph, Answer[AuxiliaryEdge]()
        (c,) = graph.numbered([name])
        met = graph.neighbors[c]
        if c in graph.packed or not met:
            return edges
        if len(met) <= 2:
            edges.append(AuxiliaryEdge(name, (graph.names[met[0]], graph.names[met[-1]])))
            return edges
        tails = {at: self._tails(c, at, WORK_PER_QUESTION // len(met)) for at in met}
        ends = possible_ends(met, [at for at in met if tails[at] or not tails[at].complete])
        pairs = list(islice(ends, WORK_PER_QUESTION // len(met)))
        edges.complete = next(ends, None) is None
        for first, second in pairs:
            choices = [tails[at] for at in met if at not in (first, second)]
            groups = self._groups(choices, max(WORK_PER_QUESTION // len(pairs), 20 * len(met)))
            if groups:
                edge = graph.named_edge(NumberedEdge(c, (first, second), groups[0]))
                edges.append(
                    AuxiliaryEdge(name, edge.ends, edge.tails, len(groups), groups.complete)
                )
            elif not groups.complete:
                edges.complete = False
        return edges

    def tail_changes(self, name: str, at: str, most: int) -> Answer[TailChange]:
        """Up to `most` minimal tail changes for the edge (`name`, `at`), the smallest first."""
        graph, answer = self._graph, Answer[TailChange]()
        owner, packed = graph.numbered([name, at])
        if owner not in graph.packed and packed in graph.neighbors[owner]:
            tails = self._tails(owner, packed, WORK_PER_QUESTION)
            answer.extend(graph.named_tail(tail) for tail in tails[:most])
            answer.complete = tails.complete and len(tails) <= most
        return answer

    def _tails(self, owner: int, at: int, work: int) -> Answer[NumberedTail]:
        """Size by size, so that a large tail size cannot hide the small tails behind the cap."""
        tails, budget = Answer[NumberedTail](), WorkBudget(work)
        largest = min(self._tail_size, len(self._graph.packed))
        tails.complete, done = False, 0
        with suppress(OutOfBudget):
            while done < largest:
                size = min(largest, 2 * done or 1)
                found = tail_changes(self._graph, budget, owner, at, size)
                tails.extend(tail for tail in found if len(tail.add) > done)
                done = size
            tails.complete = True
        tails.sort(key=lambda tail: len(tail.add))
        return tails

    def _groups(
        self, choices: list[Answer[NumberedTail]], work: int
    ) -> Answer[tuple[NumberedTail, ...]]:
        groups = Answer[tuple[NumberedTail, ...]]()
        groups.complete = False
        with suppress(OutOfBudget):
            groups.extend(tail_groups(WorkBudget(work + sum(map(len, choices))), choices))
            groups.complete = all(tails.complete for tails in choices)
        return groups


class NearbyGraph(NumberedGraph):
    """Reads only what is near the sets in question, so its lists cannot be run through."""

    def _index(self) -> tuple[list[frozenset[int]], list[list[int]]]:
        instance, names = self.instance, self.names
        number = dict(zip(instance.elements, count()))
        members = _as_asked(lambda c: frozenset(map(number.__getitem__, instance.sets[names[c]])))
        holders = _as_asked(lambda e: self.numbered(instance.holders[instance.elements[e]]))
        return members, holders

    def _all_neighbors(self) -> list[Sequence[int]]:
        return _as_asked(self._neighbors_of)


class _Entries(dict[int, Item]):
    def __init__(self, make: Callable[[int], Item]) -> None:
        self._make = make

    def __missing__(self, index: int) -> Item:
        return self.setdefault(index, self._make(index))


def _as_asked(make: Callable[[int], Item]) -> list[Item]:
    return cast("list[Item]", _Entries(make))
