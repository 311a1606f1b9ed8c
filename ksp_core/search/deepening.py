"""`--deepen`: go on from the local optimum, with ever larger sizes and the help of a heuristic."""

from collections.abc import Iterable

from ksp_core.model.settings import Sizes
from ksp_core.search.budget import OutOfBudget
from ksp_core.search.finder import Finder
from ksp_core.search.heuristic import FindBound, Heuristic
from ksp_core.search.patterns import DirectFinder
from ksp_core.search.rounds import Rounds, RunState
from ksp_core.search.swaps import SwapFinder

#: The chosen algorithm has this much work to itself, or a quarter of the budget if that is less.
_WORK_ALONE = 50_000
#: On more sets it would seldom reach a local optimum with that, so the heuristic starts at once.
_MOST_SETS_ALONE = 500
#: After its local optimum the complete search goes first again, since its steps are the smallest.
_HEAD_START = 20_000


class DeepenedRounds(Rounds):
    """Rounds with one more shortcut: at a pause, the heuristic may find an improvement first."""

    def __init__(
        self, state: RunState, finders: Iterable[type[Finder]], find_bound: FindBound | None
    ) -> None:
        super().__init__(state, finders)
        self._heuristic = Heuristic(state.graph, state.budget, state.settings, find_bound)

    def run(self) -> str:
        """Improve the packing until it is optimal, or `OutOfBudget` is raised."""
        try:
            return self._improve_at_growing_sizes()
        except OutOfBudget as out:
            # The bound takes time but no work, so there is room to say how much may be missing.
            if out.limit == "work":
                self._heuristic.ask_for_bound()
            self.prices.lower_to(self._heuristic.bound)
            raise

    def _improve_at_growing_sizes(self) -> str:
        reached_a_stop = self._improve_alone()
        # From here on, no swap is passed over for its pathwidth, and no pattern for its colors.
        self.finders = [self._finder(SwapFinder), self._finder(DirectFinder)]
        if reached_a_stop:
            self._heuristic.start(after=_HEAD_START)
        else:
            self._heuristic.start(after=0)
            self.try_shortcuts()
            self.improve(self.sizes)
        while not self.is_optimal():
            self.improve(_larger(self.sizes))
        return self.stop_at_optimum()

    def _improve_alone(self) -> bool:
        """Run the chosen algorithm as it runs undeepened. False if that takes too much work."""
        state = self.state
        if len(state.graph.names) > _MOST_SETS_ALONE:
            return False
        try:
            with state.budget.capped_at(min(_WORK_ALONE, state.settings.budget // 4)):
                self.improve(self.sizes)
        except OutOfBudget as out:
            if out.limit in ("time", "interrupt"):
                raise
            return False
        return True

    def _finder(self, kind: type[Finder]) -> Finder:
        """The run's own if it has one, since that knows what earlier rounds have ruled out."""
        own = next((finder for finder in self.finders if type(finder) is kind), None)
        return own or kind(self.state.graph, self.state.budget, self.state.settings)

    def try_shortcuts(self) -> bool:
        state, prices, heuristic = self.state, self.prices, self._heuristic
        size = state.size
        if not heuristic.has_found_bound:  # no prices are lower than the linear program's
            prices.take_turn()
        while heuristic.is_due and state.size < prices.bound:
            for step in heuristic.take_turn(state.checked):
                state.apply(step)
                if state.size >= prices.bound:
                    break
            prices.lower_to(heuristic.bound)
        return state.size > size or size >= prices.bound


def _larger(sizes: Sizes) -> Sizes:
    """An algorithm without tails or patterns stays without."""
    swaps, tails, patterns = sizes
    return Sizes(swaps + 1, tails and tails + 1, patterns and patterns + 2)
