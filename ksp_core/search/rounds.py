"""Algorithm LI, fast: a smallest plain swap, else a canonical improvement, until none is left.

`paper.py` is the same algorithm written plainly, and is the place to start. Here the searches
remember what earlier rounds ruled out, and count their work on a budget. Two things can cut a
search short, and both show in this file: `OutOfBudget` ends the run, and a shortcut ends a round
at one of the search's pauses.
"""

from collections.abc import Iterator
from itertools import islice

from ksp_core.model.improvement import Improvement
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings, Sizes
from ksp_core.model.trace import Trace
from ksp_core.search.budget import OutOfBudget
from ksp_core.search.deepening import deepen
from ksp_core.search.finder import PAUSE, NoneFound, Pause
from ksp_core.search.finders import PATTERN_FINDERS
from ksp_core.search.scout import FindBound
from ksp_core.search.shortcuts import Shortcuts
from ksp_core.search.state import OnProgress, Progress, RunState
from ksp_core.search.swaps import SwapFinder

__all__ = ["OnProgress", "Progress", "Rounds", "run"]

_WORK_PER_CHANGED_SET = 15
#: A run that must stop still adds the sets that simply fit: this many, however late it is.
_SETS_ADDED_AT_LEAST = 500


def run(
    instance: Instance,
    settings: Settings,
    on_progress: OnProgress | None = None,
    upper_bound: int | None = None,
    seconds_spent: float = 0.0,
    find_bound: FindBound | None = None,
) -> Trace:
    """Search until a local optimum, or until a limit of the settings is reached.

    `upper_bound` is a proved bound on the optimum, and the `seconds_spent` on finding it count
    against the time limit. A deepened run asks `find_bound` for one when its gains dry up.
    """
    state = RunState(instance, settings, on_progress, seconds_spent)
    rounds = state.budget.in_time(lambda: Rounds(state, upper_bound))
    if rounds is None:
        return state.trace("budget", state.budget.must_stop(), upper_bound)
    try:
        stop = deepen(rounds, find_bound) if settings.deepen else rounds.climb(rounds.sizes)
    except OutOfBudget as out:
        return rounds.wind_up(out.limit)
    return rounds.trace(stop)


class Rounds:
    """The searches of one run, and the loop over them."""

    def __init__(self, state: RunState, upper_bound: int | None) -> None:
        graph, budget, settings = state.graph, state.budget, state.settings
        self.state, self.sizes = state, settings.sizes(state.instance)
        pathwidth = settings.pathwidth if settings.record.limits_pathwidth else None
        self.swaps = SwapFinder(graph, budget, pathwidth)
        self.patterns = PATTERN_FINDERS[settings.record.pattern_search](graph, budget, settings)
        self.shortcuts = Shortcuts(state, upper_bound)

    def climb(self, sizes: Sizes) -> str:
        """Apply improvements within these sizes until none is left. Returns the stop."""
        self.sizes, state = sizes, self.state
        while not self.is_optimal():
            found = self._one_round()
            if isinstance(found, NoneFound):
                state.proved = self._proved_by(found)
                return found.stop
            if found:
                changed = state.apply(found, sizes)
                state.budget.spend(_WORK_PER_CHANGED_SET * changed)
        return self.stop_at_optimum()

    def _one_round(self) -> Improvement | NoneFound | None:
        """None if the round ended early: the packing is optimal, or a shortcut improved it."""
        self.shortcuts.new_round()
        for found in self._search():
            if found is not PAUSE:
                return found
            self.state.budget.wants_pause = False
            if self.shortcuts.take_turns():
                break
        return None

    def _search(self) -> Iterator[Pause | Improvement | NoneFound]:
        """Swaps, then patterns. The caller takes the first result and asks no further."""
        yield from self.swaps.search(self.sizes.swap_size)
        if self.is_optimal():
            return
        if self.sizes.pattern_size:
            yield from self.patterns.search(self.sizes)
        else:
            yield NoneFound("local-optimum", 0)

    def is_optimal(self) -> bool:
        size, prices = self.state.size, self.shortcuts.prices
        # A smallest improvement adds one set more than it removes, so size + 1 sets at most.
        if size < prices.bound and self.swaps.ruled_out(size + 1) > size:
            prices.bound = size
        return size >= prices.bound

    def stop_at_optimum(self) -> str:
        """An optimal packing has no improvement at any size."""
        self.state.proved = self.sizes
        return self.state.settings.record.stop_at_optimum

    def _proved_by(self, end: NoneFound) -> Sizes:
        """Random colorings rule out no pattern, and so no tail either."""
        tails_count = end.pattern_size or end.stop == "local-optimum"
        swap_size = self.swaps.ruled_out(self.sizes.swap_size)
        return Sizes(swap_size, self.sizes.tail_size if tails_count else 0, end.pattern_size)

    def wind_up(self, limit: str) -> Trace:
        """Add the sets that simply fit, which takes no search, and claim only what was shown."""
        state = self.state
        self._add_what_fits(_SETS_ADDED_AT_LEAST)
        if state.budget.in_time(self._add_what_fits) is None:
            limit = state.budget.must_stop() or limit
        if self.is_optimal():
            return self.trace(self.stop_at_optimum())
        swap_size = max(state.proved.swap_size, self.swaps.ruled_out(self.sizes.swap_size))
        patterns = state.proved[1:] if state.proved.pattern_size else self.patterns.ruled_out()
        state.proved = Sizes(swap_size, *patterns)
        if state.proved == self.sizes and not state.settings.deepen:
            return self.trace("local-optimum")
        return self.trace("budget", limit)

    def _add_what_fits(self, most: int | None = None) -> int:
        """Returns the new size. A stop drops this in a step's check, before anything changes."""
        for step in islice(iter(lambda: self.swaps.find(1), None), most):
            self.state.apply(step)
        return self.state.size

    def trace(self, stop: str, limit: str | None = None) -> Trace:
        tells_bound = self.is_optimal() or self.state.settings.deepen
        return self.state.trace(stop, limit, self.shortcuts.prices.bound if tells_bound else None)
