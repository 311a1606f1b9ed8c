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
from ksp_core.search.coloring.finder import ColorCodingFinder
from ksp_core.search.finder import Finder, NoneFound
from ksp_core.search.graph import NumberedGraph
from ksp_core.search.patterns import DirectFinder
from ksp_core.search.prices import Prices
from ksp_core.search.scout import Scout
from ksp_core.search.start import start_packing
from ksp_core.search.swaps import SwapFinder

_NOTHING_PROVED = Sizes(0, 0, 0)


@dataclass(frozen=True)
class Progress:
    """A run so far: its start, its steps, the size they reach, and the work spent."""

    start: tuple[str, ...]
    steps: Sequence[Improvement]
    size: int
    work: int


def run(
    instance: Instance,
    settings: Settings,
    on_progress: Callable[[Progress], bool | None] | None = None,
    upper_bound: int | None = None,
    seconds_spent: float = 0.0,
) -> Trace:
    """Search until a local optimum, or until a limit of the settings is reached.

    `on_progress` is called about every 50 ms, and returns true to interrupt. `upper_bound` is a
    proved bound on the optimum, and `seconds_spent` on finding it count against the time limit.
    """
    search = _Run(instance, settings, on_progress, upper_bound, seconds_spent)
    try:
        stop = search.climb(settings.sizes(instance))
        if settings.deepen:
            stop = search.deepen()
    except OutOfBudget as out:
        return search.cut_short(out.limit)
    return search.trace(stop)


class _Overtaken(Exception):
    """A sideline has settled the round in progress."""


class _Run:
    def __init__(
        self,
        instance: Instance,
        settings: Settings,
        on_progress: Callable[[Progress], bool | None] | None,
        upper_bound: int | None,
        seconds_spent: float,
    ) -> None:
        self.instance, self.settings, self.on_progress = instance, settings, on_progress
        seconds = settings.time_limit and settings.time_limit - seconds_spent
        self.budget = budget = Budget(settings.budget, seconds, self.report, self.run_sidelines)
        self.start = start_packing(instance, settings)
        self.steps: list[Improvement] = []
        self.graph = graph = NumberedGraph(instance, self.start)
        #: The checker's own view of the packing.
        self.checked = ConflictGraph(instance, self.start)
        self.sizes, self.proved = settings.sizes(instance), _NOTHING_PROVED

        narrow = settings.algorithm == "cygan"
        self.swaps = SwapFinder(graph, budget, settings.pathwidth if narrow else None)
        self.direct = DirectFinder(graph, budget)
        self.patterns: Finder = self.direct
        if settings.algorithm in ("sw", "rli", "dli"):
            self.patterns = ColorCodingFinder(graph, budget, settings)
        self.prices = Prices(graph, budget, upper_bound)
        self.scout = Scout(graph, budget, settings) if settings.deepen else None

    def climb(self, sizes: Sizes) -> str:
        """Apply improvements within these sizes until none is left. Returns the stop reason."""
        self.sizes = sizes
        self.prices.new_round()
        while not self.is_optimal():
            try:
                found = self.swaps.find(sizes.swap_size) or self.find_pattern()
            except _Overtaken:
                continue
            if isinstance(found, Improvement):
                self.apply(found, sizes)
            elif not self.is_optimal():
                tail_size = sizes.tail_size if found.pattern_size else 0
                self.proved = Sizes(
                    self.swaps.ruled_out(sizes.swap_size), tail_size, found.pattern_size
                )
                return found.stop
        self.proved = sizes
        # Random colorings never show a local optimum; the bound in the trace says the rest.
        return "trials" if self.settings.algorithm == "rli" else "local-optimum"

    def find_pattern(self) -> Improvement | NoneFound:
        if not self.sizes.pattern_size or self.is_optimal():
            return NoneFound("local-optimum", 0)
        if self.patterns is not self.direct:
            # What colorings show, and at what cost, is the whole point of choosing them.
            self.prices.sit_out_round()
        return self.patterns.find(self.sizes)

    def deepen(self) -> str:
        """Raise the sizes, again and again, until the packing is optimal."""
        assert self.scout is not None
        self.scout.set_out()
        self.patterns = self.direct
        if self.settings.algorithm == "cygan":
            self.swaps = SwapFinder(self.graph, self.budget)
        stop = self.climb(self.sizes) if self.is_optimal() else ""
        while not self.is_optimal():
            swap_size, tail_size, pattern_size = self.sizes
            more = bool(pattern_size)
            stop = self.climb(
                Sizes(swap_size + 1, tail_size + bool(tail_size), pattern_size + 2 * more)
            )
        return stop

    def is_optimal(self) -> bool:
        size = len(self.graph.packed)
        # A smallest improvement adds one set more than it removes.
        if self.swaps.ruled_out(size + 1) > size:
            self.prices.bound = size
        return size >= self.prices.bound

    def apply(self, step: Improvement, sizes: Sizes | None = None) -> None:
        check_improvement(self.checked, step, sizes)
        self.checked.apply(step)
        self.graph.apply(step)
        self.steps.append(step)
        self.proved = _NOTHING_PROVED
        self.prices.new_round()

    def run_sidelines(self) -> None:
        """Give the shortcuts their share of a long search."""
        size = len(self.graph.packed)
        self.prices.take_turn()
        if self.scout is not None and size < self.prices.bound:
            for step in self.scout.take_turn(self.checked):
                self.apply(step)
        if len(self.graph.packed) > size or size >= self.prices.bound:
            raise _Overtaken

    def report(self) -> bool | None:
        progress = Progress(
            self.start, tuple(self.steps), len(self.graph.packed), self.budget.spent
        )
        return self.on_progress and self.on_progress(progress)

    def cut_short(self, limit: str) -> Trace:
        """Add the sets that simply fit, which costs no search, and claim only what was shown."""
        while step := self.swaps.find(1):
            self.apply(step)
        if self.is_optimal():
            return self.trace(self.climb(self.sizes))
        swap_size = max(self.proved.swap_size, self.swaps.ruled_out(self.sizes.swap_size))
        patterns = self.proved[1:] if self.proved.pattern_size else self.direct.ruled_out()
        self.proved = Sizes(swap_size, *patterns)
        return self.trace("budget", limit)

    def trace(self, stop: str, limit: str | None = None) -> Trace:
        bound = self.prices.bound if self.is_optimal() or self.settings.deepen else None
        return Trace(
            self.instance,
            self.settings,
            self.start,
            tuple(self.steps),
            stop,
            limit,
            work=self.budget.spent,
            proved=self.proved,
            upper_bound=bound,
        )
