"""`--deepen`: go on from the local optimum, with ever larger sizes and the help of a scout."""

from typing import TYPE_CHECKING

from ksp_core.model.settings import Sizes
from ksp_core.search.budget import OutOfBudget
from ksp_core.search.patterns import DirectFinder
from ksp_core.search.scout import FindBound, Scout
from ksp_core.search.swaps import SwapFinder

if TYPE_CHECKING:
    from ksp_core.search.rounds import Rounds

#: The chosen algorithm has this much work to itself, or a quarter of the budget if that is less.
_WORK_ALONE = 50_000
#: On more sets it would seldom reach a local optimum with that, so the scout sets out at once.
_MOST_SETS_ALONE = 500
#: After its local optimum the complete search goes first again, since its steps are the smallest.
_HEAD_START = 20_000


def deepen(rounds: "Rounds", find_bound: FindBound | None = None) -> str:
    """Improve the packing until it is optimal, or `OutOfBudget` is raised. Returns the stop."""
    state = rounds.state
    rounds.shortcuts.scout = scout = Scout(state.graph, state.budget, state.settings, find_bound)
    try:
        return _climb_ever_higher(rounds, scout)
    except OutOfBudget as out:
        # The bound takes time but no work, so there is still room to say how much may be missing.
        if out.limit == "work":
            scout.ask_for_bound()
        rounds.shortcuts.prices.lower_to(scout.bound)
        raise


def _climb_ever_higher(rounds: "Rounds", scout: Scout) -> str:
    reached_a_stop = _climb_alone(rounds)
    _search_completely(rounds)
    if reached_a_stop:
        scout.set_out(after=_HEAD_START)
    else:
        scout.set_out(after=0)
        rounds.shortcuts.take_turns()
        rounds.climb(rounds.sizes)
    while not rounds.is_optimal():
        rounds.climb(_larger(rounds.sizes))
    return rounds.stop_at_optimum()


def _climb_alone(rounds: "Rounds") -> bool:
    """Run the chosen algorithm as it runs without `deepen`. False if that takes too much work."""
    state = rounds.state
    if len(state.graph.names) > _MOST_SETS_ALONE:
        return False
    try:
        with state.budget.capped_at(min(_WORK_ALONE, state.settings.budget // 4)):
            rounds.climb(rounds.sizes)
    except OutOfBudget as out:
        if out.limit in ("time", "interrupt"):
            raise
        return False
    return True


def _search_completely(rounds: "Rounds") -> None:
    """From here on, pass over no swap for its pathwidth, and no pattern for its colors."""
    state = rounds.state
    if state.settings.record.limits_pathwidth:
        rounds.swaps = SwapFinder(state.graph, state.budget)
    if not isinstance(rounds.patterns, DirectFinder):
        rounds.patterns = DirectFinder(state.graph, state.budget)


def _larger(sizes: Sizes) -> Sizes:
    """An algorithm without tails or patterns stays without."""
    swaps, tails, patterns = sizes
    return Sizes(swaps + 1, tails and tails + 1, patterns and patterns + 2)
