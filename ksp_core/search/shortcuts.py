"""Two ways to end a long round without finishing its search.

The prices (`prices.py`) may prove that no packing is larger, so that there is nothing to find. In
a deepened run, the scout (`scout.py`) may find an improvement first. They run only in `take_turns`,
which a round calls when it pauses. Turns are measured in work, so a run still repeats exactly.
"""

from ksp_core.search.prices import Prices
from ksp_core.search.scout import Scout
from ksp_core.search.state import RunState


class Shortcuts:
    def __init__(self, state: RunState, upper_bound: int | None) -> None:
        self._state = state
        self.prices = Prices(state.graph, state.budget, upper_bound)
        #: `deepen` sends one.
        self.scout: Scout | None = None

    def new_round(self) -> None:
        self.prices.new_round()

    def take_turns(self) -> bool:
        """True if the round is over, because the packing has grown or is proved optimal."""
        state, prices, scout = self._state, self.prices, self.scout
        size = state.size
        if not (scout and scout.has_found_bound):  # no prices are lower than the linear program's
            prices.take_turn()
        while scout and scout.is_due and state.size < prices.bound:
            for step in scout.take_turn(state.checked):
                state.apply(step)
                if state.size >= prices.bound:
                    break
            prices.lower_to(scout.bound)
        return state.size > size or size >= prices.bound
