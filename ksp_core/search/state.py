"""A run in progress. `RunState.apply` is the only way in which its packing changes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from ksp_core.model.checker import check_improvement
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import Improvement
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings, Sizes
from ksp_core.model.trace import Trace
from ksp_core.search.budget import WorkBudget
from ksp_core.search.graph import NumberedGraph
from ksp_core.search.start import start_packing

_NOTHING_PROVED = Sizes(0, 0, 0)


@dataclass(frozen=True)
class Progress:
    """A run so far: its start, its steps, the size they reach, and the work spent."""

    start: tuple[str, ...]
    steps: Sequence[Improvement]
    size: int
    work: int


#: Called about every 50 ms. Returning true interrupts the run.
OnProgress = Callable[[Progress], bool | None]


class RunState:
    """The packing, the steps that led to it, and what is left to spend."""

    def __init__(
        self,
        instance: Instance,
        settings: Settings,
        on_progress: OnProgress | None,
        seconds_spent: float,
    ) -> None:
        self.instance, self.settings, self._on_progress = instance, settings, on_progress
        # The time limit covers the preparations too, which take a while on a large instance.
        seconds = None if settings.time_limit is None else settings.time_limit - seconds_spent
        self.budget = WorkBudget(settings.budget, seconds, self._report, largest_set=instance.k)
        self.start = start_packing(instance, settings)
        self.steps: list[Improvement] = []
        #: The sizes within which the packing is known to have no improvement.
        self.proved = _NOTHING_PROVED
        #: The checker's own copy of the packing.
        self.checked = ConflictGraph(instance, self.start)

    @cached_property
    def graph(self) -> NumberedGraph:
        """The packing as the search sees it. A stop can come while this is being built."""
        return NumberedGraph(self.instance, self.start)

    @property
    def size(self) -> int:
        return len(self.checked.packed)

    def apply(self, step: Improvement, sizes: Sizes | None = None) -> int:
        """Check the step, make it, and say how many sets it affected."""
        check_improvement(self.checked, step, sizes)
        self.checked.apply(step)
        self.steps.append(step)
        self.proved = _NOTHING_PROVED
        return self.graph.apply(step)

    def trace(self, stop: str, limit: str | None, upper_bound: int | None) -> Trace:
        story = self.instance, self.settings, self.start, tuple(self.steps), stop, limit
        return Trace(*story, work=self.budget.spent, proved=self.proved, upper_bound=upper_bound)

    def _report(self) -> bool | None:
        if self._on_progress is None:
            return None
        progress = Progress(self.start, tuple(self.steps), self.size, self.budget.spent)
        return self._on_progress(progress)
