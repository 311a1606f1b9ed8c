"""Why did a run stop? The smallest improvement that it left behind, as HiGHS finds it."""

from dataclasses import dataclass, replace
from itertools import count

from ksp_core import search
from ksp_core.analysis.guarantees import swaps_ruled_out
from ksp_core.analysis.optimum import Optimum, SmallestImprovement, smallest_improvement
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import Improvement
from ksp_core.model.trace import Trace
from ksp_core.search.budget import OutOfBudget, WorkBudget
from ksp_core.search.pathwidth import has_pathwidth
from ksp_core.search.recognition import explain

_WORK_FOR_PATHWIDTH = 300_000


@dataclass(frozen=True)
class Leftover:
    found: SmallestImprovement
    #: What was found, with its pattern and tails. None if nothing was.
    step: Improvement | None = None
    #: See `pathwidth_needed`.
    pathwidth: int | None = None
    #: Whether a run read from a file is thereby shown to claim too much.
    refutes: bool = False


def find_leftover(trace: Trace, optimum: Optimum, time_limit: float) -> Leftover:
    found = smallest_improvement(trace.instance, trace.packing, time_limit, optimum)
    if trace.proved.swap_size and not trace.replayed:
        found = found.beyond(swaps_ruled_out(trace))
    if not found.add:
        return Leftover(found)
    tail_size = trace.settings.sizes(trace.instance).tail_size
    step = explain(ConflictGraph(trace.instance, trace.packing), found.add, tail_size)
    if trace.replayed and _claims_too_much(trace, step, time_limit):
        return Leftover(found, step, refutes=True)
    return Leftover(found, step, pathwidth_needed(trace, step))


def pathwidth_needed(trace: Trace, step: Improvement) -> int | None:
    """The least pathwidth, from the run's own up, at which the run would see this swap.

    None if the run limits no pathwidth, if the swap is too large anyway, or if it is hard to tell.
    """
    settings, shared = trace.settings, trace.instance.shared
    is_small = len(step.add) <= settings.sizes(trace.instance).swap_size
    if not (is_small and settings.record.limits_pathwidth):
        return None
    conflicts = [(new, old) for new in step.add for old in step.remove if shared(new, old)]
    budget, widths = WorkBudget(_WORK_FOR_PATHWIDTH), count(settings.pathwidth)
    try:
        return next(width for width in widths if has_pathwidth(conflicts, width, budget))
    except OutOfBudget:
        return None


def _claims_too_much(trace: Trace, step: Improvement, time_limit: float) -> bool:
    if trace.upper_bound == len(trace.packing) or len(step.add) <= trace.proved.swap_size:
        return True
    if trace.stop != "local-optimum":
        return False
    again = replace(trace.settings, start="file", deepen=False, time_limit=time_limit)
    return bool(search.run(replace(trace.instance, start=trace.packing), again).steps)
