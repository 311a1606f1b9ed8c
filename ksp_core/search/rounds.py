"""Algorithm LI: apply a smallest plain swap, else a canonical improvement, until none is left."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ksp_core.model.checker import check_improvement
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import Improvement
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings, Sizes
from ksp_core.model.trace import Trace
from ksp_core.search.budget import Budget, OutOfBudget
from ksp_core.search.finder import NoneFound
from ksp_core.search.finders import PATTERN_FINDERS
from ksp_core.search.graph import NumberedGraph
from ksp_core.search.patterns import DirectFinder
from ksp_core.search.prices import Prices
from ksp_core.search.scout import Scout
from ksp_core.search.start import start_packing
from ksp_core.search.swaps import SwapFinder

_NOTHING_PROVED = Sizes(0, 0, 0)
_WORK_PER_CHANGED_SET = 15


@dataclass(frozen=True)
class Progress:
    """A run so far: its start, its steps, the size they reach, and the work spent."""

    start: tuple[str, ...]
    steps: Sequence[Improvement]
    size: int
    work: int


#: Called about every 50 ms. Returning true interrupts the run.
OnProgress = Callable[[Progress], bool | None]


def run(
    instance: Instance,
    settings: Settings,
    on_progress: OnProgress | None = None,
    upper_bound: int | None = None,
    seconds_spent: float = 0.0,
) -> Trace:
    """Search until a local optimum, or until a limit of the settings is reached.

    `upper_bound` is a proved bound on the optimum, and the `seconds_spent` on finding it count
    against the time limit.
    """
    search = _Search(instance, settings, on_progress, upper_bound, seconds_spent)
    try:
        stop = search.climb(settings.sizes(instance))
        return search.trace(search.deepen() if settings.deepen else stop)
    except OutOfBudget as out:
        return search.wind_up(out.limit)


class _Overtaken(Exception):
    """The prices or the scout have settled the round in progress."""


class _Search:
    """One run in progress."""

    def __init__(
        self,
        instance: Instance,
        settings: Settings,
        on_progress: OnProgress | None,
        upper_bound: int | None,
        seconds_spent: float,
    ) -> None:
        self.instance, self.settings, self.on_progress = instance, settings, on_progress
        self.sizes, self.proved = settings.sizes(instance), _NOTHING_PROVED
        self.start = start_packing(instance, settings)
        self.steps: list[Improvement] = []
        self.graph = graph = NumberedGraph(instance, self.start)
        #: The checker keeps its own view of the packing.
        self.checked = ConflictGraph(instance, self.start)
        seconds = None if settings.time_limit is None else settings.time_limit - seconds_spent
        self.budget = budget = Budget(settings.budget, seconds, self._report, self._try_shortcuts)

        pathwidth = settings.pathwidth if settings.record.limits_pathwidth else None
        self.swaps = SwapFinder(graph, budget, pathwidth)
        self.patterns = PATTERN_FINDERS[settings.record.pattern_search](graph, budget, settings)
        patterns = self.patterns
        self.direct = (
            patterns if isinstance(patterns, DirectFinder) else DirectFinder(graph, budget)
        )
        self.prices = Prices(graph, budget, upper_bound)
        self.scout = Scout(graph, budget, settings)

    def climb(self, sizes: Sizes) -> str:
        """Apply improvements within these sizes until none is left. Returns the stop reason."""
        self.sizes = sizes
        while not self._is_optimal():
            self.prices.new_round()
            try:
                found = self.swaps.find(sizes.swap_size) or self._find_pattern()
                if isinstance(found, NoneFound):
                    return self._settle(found)
                self.budget.spend(_WORK_PER_CHANGED_SET * self._apply(found, sizes))
            except _Overtaken:
                continue
        self.proved = sizes
        return self.settings.record.stop_at_optimum

    def deepen(self) -> str:
        """Raise the sizes again and again, whatever the algorithm, until the packing is optimal."""
        self.scout.set_out()
        self.patterns = self.direct
        if self.settings.record.limits_pathwidth:
            self.swaps = SwapFinder(self.graph, self.budget)
        while not self._is_optimal():
            swaps, tails, patterns = self.sizes
            self.climb(Sizes(swaps + 1, tails and tails + 1, patterns and patterns + 2))
        return self.climb(self.sizes)

    def wind_up(self, limit: str) -> Trace:
        """Add the sets that simply fit, which takes no search, and claim only what was shown."""
        while step := self.swaps.find(1):
            self._apply(step)
        if self._is_optimal():
            return self.trace(self.climb(self.sizes))
        swap_size = max(self.proved.swap_size, self.swaps.ruled_out(self.sizes.swap_size))
        patterns = self.proved[1:] if self.proved.pattern_size else self.direct.ruled_out()
        self.proved = Sizes(swap_size, *patterns)
        if self.proved == self.sizes and not self.settings.deepen:
            return self.trace("local-optimum")
        return self.trace("budget", limit)

    def trace(self, stop: str, limit: str | None = None) -> Trace:
        bound = self.prices.bound if self._is_optimal() or self.settings.deepen else None
        story = self.instance, self.settings, self.start, tuple(self.steps), stop, limit
        return Trace(*story, work=self.budget.spent, proved=self.proved, upper_bound=bound)

    def _find_pattern(self) -> Improvement | NoneFound:
        if self._is_optimal():
            raise _Overtaken
        if not self.sizes.pattern_size:
            return NoneFound("local-optimum", 0)
        if self.patterns is not self.direct:
            # What the colorings show, and at what cost, is the point of choosing them.
            self.prices.sit_out_round()
        return self.patterns.find(self.sizes)

    def _settle(self, end: NoneFound) -> str:
        tails_count = end.pattern_size or end.stop == "local-optimum"
        swap_size = self.swaps.ruled_out(self.sizes.swap_size)
        self.proved = Sizes(swap_size, self.sizes.tail_size if tails_count else 0, end.pattern_size)
        return end.stop

    def _is_optimal(self) -> bool:
        size = len(self.graph.packed)
        # A smallest improvement adds one set more than it removes.
        if self.swaps.ruled_out(size + 1) > size:
            self.prices.bound = size
        return size >= self.prices.bound

    def _apply(self, step: Improvement, sizes: Sizes | None = None) -> int:
        """Check the step, make it, and say how many sets it affected."""
        check_improvement(self.checked, step, sizes)
        self.checked.apply(step)
        self.steps.append(step)
        self.proved = _NOTHING_PROVED
        return self.graph.apply(step)

    def _try_shortcuts(self) -> None:
        size = len(self.graph.packed)
        self.prices.take_turn()
        if self.settings.deepen and size < self.prices.bound:
            for step in self.scout.take_turn(self.checked):
                self._apply(step)
        if len(self.graph.packed) > size or size >= self.prices.bound:
            raise _Overtaken

    def _report(self) -> bool | None:
        size, work = len(self.graph.packed), self.budget.spent
        progress = Progress(self.start, tuple(self.steps), size, work)
        return self.on_progress(progress) if self.on_progress else None
