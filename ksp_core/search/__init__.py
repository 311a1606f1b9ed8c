"""The local search: from an instance and its settings to a trace of checked steps."""

from dataclasses import replace

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings
from ksp_core.model.trace import Trace
from ksp_core.search.budget import OutOfBudget
from ksp_core.search.deepening import DeepenedRounds, FindBound
from ksp_core.search.finder import finder_classes
from ksp_core.search.rounds import OnProgress, Progress, Rounds, RunState
from ksp_core.search.start import start_packing

__all__ = ["OnProgress", "Progress", "run", "run_to_first_step", "start_packing"]


def run(
    instance: Instance,
    settings: Settings,
    on_progress: OnProgress | None = None,
    find_bound: FindBound | None = None,
) -> Trace:
    """Search until a local optimum, or until a limit of the settings is reached.

    A deepened run asks `find_bound` for a bound on the optimum when its gains dry up.
    """
    finders = finder_classes(settings.record)
    state = RunState(instance, settings, on_progress)
    rounds = state.budget.in_time(
        lambda: (
            DeepenedRounds(state, finders, find_bound)
            if settings.deepen
            else Rounds(state, finders)
        )
    )
    if rounds is None:
        return state.trace("budget", state.budget.must_stop())
    try:
        stop = rounds.run()
    except OutOfBudget as out:
        return rounds.wind_up(out.limit)
    return rounds.trace(stop)


def run_to_first_step(at: ConflictGraph, settings: Settings) -> Trace:
    """A run from this packing, never deepened, that stops soon after it has found a step."""
    settings = replace(settings, start="file", deepen=False)
    return run(replace(at.instance, start=at.packing), settings, lambda so_far: bool(so_far.steps))
