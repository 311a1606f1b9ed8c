"""How large a change it takes to get out of the start packing, exactly and for each algorithm."""

from collections.abc import Iterator

from ksp_core import search
from ksp_core.analysis.optimum import SmallestImprovement, smallest_improvement
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings
from ksp_core.model.trace import Trace
from ksp_core.search.start import marked_packing

#: For each size. Smaller than the explorer's, since a sweep makes many runs.
_BUDGET = 5_000_000
_SAFETY_SECONDS = 5.0


def smallest_way_out(instance: Instance, time_limit: float) -> SmallestImprovement:
    """The smallest improvement of the start, or its bounds.

    The swap search takes smallest swaps first, and on a sparse ring it is far quicker than HiGHS,
    so it gets the first half of the time.
    """
    settings = Settings("hs", swap_size=len(instance.sets) + 1, time_limit=time_limit / 2)
    trace = search.run_to_first_step(marked_packing(instance), settings)
    if trace.steps:
        step = trace.steps[0]
        return SmallestImprovement(step.add, step.remove, len(step.add))
    found = smallest_improvement(instance, trace.start, time_limit / 2)
    return found.beyond(trace.proved.swap_size)


def runs_at_growing_sizes(instance: Instance, algorithm: str, greatest: int) -> Iterator[Trace]:
    """Runs from the instance's start with all three sizes at 1, 2, …, `greatest`.

    It ends with the first run that improves the packing or runs out of budget. A size that gives
    the algorithm nothing new to search is skipped.
    """
    searched = None
    for size in range(1, greatest + 1):
        settings = Settings(
            algorithm,
            swap_size=size,
            tail_size=size,
            pattern_size=size,
            log_factor=0.1,  # so that the size, not log n, decides for cgm and cygan
            budget=_BUDGET,
            time_limit=_SAFETY_SECONDS,
        )
        if settings.sizes(instance) == searched:
            continue
        searched = settings.sizes(instance)
        trace = search.run(instance, settings)
        yield trace
        if trace.steps or trace.stop == "budget":
            return
