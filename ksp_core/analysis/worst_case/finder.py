"""The search for a stuck packing that is as far from the optimum as can be, at given sizes."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product

from ksp_core import search
from ksp_core.analysis.ratios import ratio_at_sizes
from ksp_core.analysis.worst_case.annealing import TASTES, Annealer
from ksp_core.generators.designs import Neighbors, from_conflicts
from ksp_core.generators.parameters import SEED, Parameter, check_values
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.hall import improvement_among
from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted
from ksp_core.model.settings import Settings, Sizes
from ksp_core.search.budget import Budget, OutOfBudget

K = Parameter("k", "Set size k", 3, 2, 8)
SIZES = (
    Parameter("swap_size", "Swap size", Settings.swap_size, 1, 12),
    Parameter("tail_size", "Tail size", Settings.tail_size, 0, 8),
    Parameter("pattern_size", "Pattern size", Settings.pattern_size, 0, 16),
)
SECONDS = Parameter("seconds", "Work, in seconds of a typical computer", 10, 1, 3600)
PARAMETERS = (K, *SIZES, SECONDS, SEED)

_WORK_PER_SECOND = 700_000
#: On a computer this many times slower, the clock ends the search before its work does.
_PATIENCE = 6
_MOST_PACKED = 24
_MOVES_IN_A_TURN = 5


@dataclass(frozen=True)
class BadCase:
    """`start` of the instance is stuck at `sizes`, and its `reference` is an optimum."""

    instance: Instance
    sizes: Sizes
    #: The best proved bound on the ratio, at these sizes.
    bound: Fraction
    #: For each set of the optimum, the numbers of the packed sets that it meets.
    conflicts: Sequence[Neighbors]
    #: The clock or the caller ended the search, so the same seed may give another result.
    cut_short: bool = False

    @property
    def ratio(self) -> Fraction:
        return Fraction(len(self.instance.reference or ()), len(self.instance.start or ()))

    @property
    def is_tight(self) -> bool:
        return self.ratio == self.bound

    @property
    def progress(self) -> str:
        return f"worst so far {_ratio_text(self.ratio)}, proved bound {_ratio_text(self.bound)}"


def _ratio_text(ratio: Fraction) -> str:
    if ratio.denominator == 1:
        return str(ratio)
    return f"{ratio} ({float(ratio):.3g})" if ratio.denominator < 100 else f"{float(ratio):.5g}"


def find_worst_case(
    k: int,
    sizes: Sizes,
    seed: int = 0,
    seconds: int = SECONDS.default,
    report: Callable[[float, BadCase], bool | None] = lambda share, best: None,
) -> BadCase:
    """The worst case found in so much work. It ends early if it meets the proved bound.

    `report` hears the share of the work done and the best case so far, and returns true to stop.

    >>> find_worst_case(3, Sizes(2, 0, 0)).ratio
    Fraction(2, 1)
    """
    check_values(dict(zip(PARAMETERS, (k, *sizes, seconds, seed), strict=True)))
    work, best = seconds * _WORK_PER_SECOND, bad_case(k, sizes, [(0,)], seed)

    budget: Budget = Budget(work, seconds * _PATIENCE, lambda: report(budget.spent / work, best))
    shapes = product(range(1, _MOST_PACKED + 1), TASTES)
    annealers = [Annealer(k, packed, taste, sizes, budget, seed) for packed, taste in shapes]
    try:
        while hopeful := [
            one for one in annealers if _needed(one, best) <= best.bound * one.packed
        ]:
            annealer = min(hopeful, key=lambda one: _cost(one, best))
            most = annealer.most
            for _ in range(_MOVES_IN_A_TURN):
                annealer.move()
            if annealer.most > most and annealer.most >= _needed(annealer, best):
                found = bad_case(k, sizes, annealer.conflicts, seed)
                if found.ratio > best.ratio and is_confirmed(found):
                    best = found
    except OutOfBudget as out:
        return replace(best, cut_short=out.limit != "work")
    return best


def _needed(annealer: Annealer, best: BadCase) -> int:
    """The outside sets with which a packing of this size would beat the best case."""
    return int(best.ratio * annealer.packed) + 1


def _cost(annealer: Annealer, best: BadCase) -> float:
    """Sizes take turns, and those that are close to a record get most of the work."""
    missing = max(_needed(annealer, best) - annealer.most, 1)
    return float((annealer.work / annealer.packed + 10 * annealer.packed) * 4 ** min(missing, 3))


def bad_case(k: int, sizes: Sizes, conflicts: Sequence[Neighbors], seed: int) -> BadCase:
    """The instance in which each outside set meets these packed sets. See `is_confirmed`."""
    instance = from_conflicts(k, conflicts, random.Random(seed))
    case = BadCase(instance, sizes, ratio_at_sizes(k, sizes), conflicts)
    size = counted(len(instance.start or ()), "set")
    stuck = (
        f"At swap size {sizes.swap_size}, tail size {sizes.tail_size} and pattern size "
        f"{sizes.pattern_size}, the search is stuck with {size}, "
        f"and the optimum has {len(conflicts)}: a ratio of {_ratio_text(case.ratio)}."
    )
    if case.is_tight:
        name, meaning = "Worst case", f"That meets the proved bound for k = {k}, so none is worse."
    else:
        name = "Worst found"
        meaning = (
            f"A worse case may exist: the proved bound for k = {k} is {_ratio_text(case.bound)}."
        )
    named = replace(
        instance,
        name=f"{name} at k = {k}, sizes {', '.join(map(str, sizes))}",
        description=f"{stuck} {meaning}",
        settings=sizes._asdict(),
    )
    return replace(case, instance=named)


def is_confirmed(case: BadCase) -> bool:
    """Whether the real search is stuck at the start, and no packing is larger than the reference.

    The only sets outside the reference are those of the start, which are disjoint, so Hall's
    theorem settles the second.
    """
    instance = case.instance
    if improvement_among(ConflictGraph(instance, instance.reference or ()), instance.start or ()):
        return False
    trace = search.run(instance, Settings.for_instance(instance))
    return trace.stop == "local-optimum" and not trace.steps
