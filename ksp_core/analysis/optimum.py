"""Exact answers from HiGHS. What is not proved by the time cap, or a stop, comes with bounds."""

import math
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, takewhile

from ksp_core.analysis.programs import (
    NOTHING_KNOWN,
    TOLERANCE,
    Constraint,
    SolverResult,
    deadline_after,
    is_over,
    minimize,
)
from ksp_core.model.conflicts import ConflictGraph, improvement_among
from ksp_core.model.instance import Instance
from ksp_core.model.stopping import told_to_stop, unless_stopped, with_checkpoints
from ksp_core.search.start import pack_in_order

TIME_LIMIT = 5.0


@dataclass(frozen=True)
class Optimum:
    """The largest packing found. The optimum is from `lower`, its size, to `upper`."""

    packing: tuple[str, ...]
    lower: int
    upper: int
    proved: bool

    @property
    def text(self) -> str:
        return f"{self.lower:,}" if self.proved else f"{self.lower:,} to {self.upper:,}"

    def doubt(self, seconds: float, packed: int) -> str:
        """What to say when A has `packed` sets, and HiGHS neither beat it nor proved it optimal."""
        if self.proved or self.lower > packed:
            return ""
        return (
            f"HiGHS was cut short (its cap is {seconds:g} s) and found no rival larger than A. "
            f"That does not make A optimal: the optimum is from {self.text}."
        )


@dataclass(frozen=True)
class SmallestImprovement:
    """The smallest improvement found. None adds fewer than `lower` sets.

    An empty `add` means that none exists if `proved`, and otherwise that none was found in time.
    """

    add: tuple[str, ...]
    remove: tuple[str, ...]
    lower: int

    @property
    def proved(self) -> bool:
        return self.lower == len(self.add)

    def beyond(self, swap_size: int) -> "SmallestImprovement":
        """With the news that no improvement adds this many sets or fewer."""
        return self if self.proved else replace(self, lower=max(self.lower, swap_size + 1))


def find_optimum(
    instance: Instance, time_limit: float = TIME_LIMIT, known: Iterable[str] = ()
) -> Optimum:
    """A largest packing, or the best found in time, which is never smaller than `known`.

    The linear relaxation goes first: rounding it settles most small instances at once.
    """
    deadline = deadline_after(time_limit)
    names = tuple(instance.sets)
    seeds = dict.fromkeys((tuple(known), instance.reference or (), instance.start or ()))
    filled = None if told_to_stop() else unless_stopped(lambda: _best_filled_up(instance, seeds))
    best = filled or max((pack_in_order(instance, seed) for seed in seeds), key=len)
    upper = _counting_bound(instance)
    for whole in (False, True):
        if len(best) == upper:
            break
        outcome = _solve_packing(instance, deadline, whole=whole)
        upper = math.floor(min(upper, TOLERANCE - outcome.bound))
        if outcome.values is not None:
            share = dict(zip(names, outcome.values, strict=True))
            rounded = pack_in_order(instance, sorted(names, key=lambda name: -share[name]))
            best = max(best, rounded, key=len)
    return Optimum(best, len(best), upper, proved=len(best) == upper)


def lp_bound(instance: Instance, time_limit: float = TIME_LIMIT) -> float | None:
    """The optimum when sets may be packed in part, or None if the time ran out.

    >>> lp_bound(Instance({"a": (1, 2), "b": (2, 3), "c": (1, 3)}))
    1.5
    """
    if not instance.sets:
        return 0.0
    bound = _solve_packing(instance, deadline_after(time_limit), whole=False).bound
    return round(-bound, 6) if math.isfinite(bound) else None


def smallest_improvement(
    instance: Instance,
    packing: Iterable[str],
    time_limit: float = TIME_LIMIT,
    optimum: Optimum | None = None,
) -> SmallestImprovement:
    """The improvement of any kind that adds the fewest sets to `packing`.

    A larger packing supplies a first improvement, and HiGHS then looks for a smaller one. That
    packing is `optimum`, if the caller has one already.
    """
    deadline = deadline_after(time_limit)
    graph = ConflictGraph(instance, packing)
    for name in graph.outside:
        if graph.cover.keys().isdisjoint(instance.sets[name]):
            return SmallestImprovement((name,), (), lower=1)
    optimum = optimum or find_optimum(instance, time_limit / 2, known=graph.packing)
    if optimum.upper == len(graph.packed):
        return SmallestImprovement((), (), lower=0)

    # With the sets of high degree placed first, an improvement closes sooner and so is smaller.
    newcomers = [name for name in optimum.packing if name not in graph.packed]
    add = improvement_among(graph, sorted(newcomers, key=graph.degree, reverse=True))
    most = len(add) - 1 if add else len(graph.packed) + 1
    outcome = _solve_improvement(graph, most, deadline)
    names = tuple(instance.sets)
    chosen = (names[number] for number in outcome.chosen)
    add = improvement_among(graph, (name for name in chosen if name not in graph.packed)) or add
    if not add and outcome.bound == math.inf:
        return SmallestImprovement((), (), lower=0)
    lower = math.ceil(max(2, min(outcome.bound - TOLERANCE, most + 1)))
    return SmallestImprovement(add, graph.neighbors(*add), lower)


def _solve_packing(instance: Instance, deadline: float, *, whole: bool) -> SolverResult:
    """One variable for each set, and each element is used at most once."""
    if is_over(deadline):
        return NOTHING_KNOWN
    constraints = [
        Constraint({instance.position[name]: 1 for name in holders}, 1)
        for holders in _contested(instance, deadline)
    ]
    return minimize(
        [-1] * len(instance.sets), constraints, deadline - time.monotonic(), whole=whole
    )


def _solve_improvement(graph: ConflictGraph, most: int, deadline: float) -> SolverResult:
    """A variable says that its set changes sides; at most `most` sets may enter."""
    if is_over(deadline):
        return NOTHING_KNOWN
    position = graph.instance.position
    sign = {name: -1 if name in graph.packed else 1 for name in position}
    constraints = [
        # An element takes one entering set, and only once its packed set has left.
        Constraint(
            {position[name]: sign[name] for name in holders},
            1 if graph.packed.isdisjoint(holders) else 0,
        )
        for holders in _contested(graph.instance, deadline)
    ]
    constraints.append(Constraint({position[name]: -sign[name] for name in position}, -1))
    constraints.append(Constraint({position[name]: 1 for name in graph.outside}, most))
    costs = [int(name not in graph.packed) for name in position]
    return minimize(costs, constraints, deadline - time.monotonic(), whole=True)


def _contested(instance: Instance, deadline: float) -> Iterator[tuple[str, ...]]:
    """The groups of sets that compete for an element, each group once.

    They break off at the deadline, after which `minimize` solves nothing.
    """
    groups = (tuple(holders) for holders in instance.holders.values() if len(holders) > 1)
    return takewhile(lambda _: not is_over(deadline), dict.fromkeys(groups))


def _best_filled_up(instance: Instance, seeds: Iterable[Sequence[str]]) -> tuple[str, ...]:
    """The largest packing that one of these becomes when every set that fits is added."""
    others = _least_contested_first(instance)
    orders = (with_checkpoints(chain(seed, others)) for seed in seeds)
    return max((pack_in_order(instance, order) for order in orders), key=len)


def _least_contested_first(instance: Instance) -> list[str]:
    """The sets, by how many other sets hold each of their elements."""
    holders = Counter(chain.from_iterable(instance.sets.values())).__getitem__
    sets = with_checkpoints(instance.sets.items())
    contest = {name: sum(map(holders, held)) - len(held) for name, held in sets}
    return sorted(contest, key=contest.__getitem__)


def _counting_bound(instance: Instance) -> int:
    """A bound that needs no solver: charge each element for the smallest set that holds it."""
    largest_first = sorted(instance.sets.values(), key=len, reverse=True)
    smallest = {element: len(members) for members in largest_first for element in members}
    charges = (elements / size for size, elements in Counter(smallest.values()).items())
    return min(len(instance.sets), math.floor(math.fsum(charges) + TOLERANCE))
