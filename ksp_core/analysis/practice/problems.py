"""A run as problems for a worksheet.

The packing after a step shows what the step was, and a lesson's names hint at it. So each problem
is disguised afresh, and only the answer key tells the names of the run.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from ksp_core.analysis.layers import Layering
from ksp_core.analysis.optimum import smallest_improvement
from ksp_core.analysis.practice.disguise import StableRandom, disguised
from ksp_core.analysis.practice.tasks import FindImprovement, FindLayer, Task
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.trace import Trace


@dataclass(frozen=True)
class Problem:
    task: Task
    #: One right answer; empty if there is none.
    answer: tuple[str, ...]
    #: Where the problem comes from, for the key.
    origin: str
    #: Each set's name before it was disguised.
    old_names: Mapping[str, str] = field(default_factory=dict)


def step_problem(trace: Trace, number: int, graph: ConflictGraph, shown: Iterable[str]) -> Problem:
    """Find an improvement among the `shown` sets of the graph before the run's step `number`.

    For the step after the last, the answer is the smallest improvement of any size, if one exists.
    """
    instance, names = _excerpt(graph, shown, f"step {number}", "c")
    task = FindImprovement(instance, instance.start or (), trace.settings.sizes(trace.instance))
    if number <= len(trace.steps):
        answer = instance.in_order(names[name] for name in trace.steps[number - 1].add)
    else:
        smallest = smallest_improvement(instance, task.packing)
        if not (smallest.add or smallest.proved):
            raise InputError("HiGHS was cut short before it had the answer key.")
        answer = smallest.add
    origin = f"Step {number} of {trace.instance.name or 'the run'}"
    return Problem(task, answer, origin, {new: old for old, new in names.items()})


def layer_problem(layering: Layering, number: int) -> Problem:
    graph = ConflictGraph(layering.instance, layering.A)
    excerpt, names = _excerpt(graph, layering.A + layering.B, f"layer {number}", "b")
    task = FindLayer.of(excerpt, depth=number - 1)
    origin = f"Layer {number} of {layering.instance.name or 'the analysis'}"
    return Problem(task, task.solution.sets, origin, {new: old for old, new in names.items()})


def _excerpt(
    graph: ConflictGraph, shown: Iterable[str], seed: str, letter: str
) -> tuple[Instance, dict[str, str]]:
    sets = {name: graph.instance.sets[name] for name in shown}
    start = tuple(name for name in sets if name in graph.packed)
    return disguised(Instance(sets, start=start), StableRandom(seed), letter)
