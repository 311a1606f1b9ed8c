"""A run as problems for a worksheet, and what a teacher needs to mark them.

The packing after a step shows what the step was, and a lesson's names hint at it. So each problem
is disguised afresh, and only the answer key tells the names of the run.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ksp_core.analysis.layers import Layering
from ksp_core.analysis.optimum import smallest_improvement
from ksp_core.analysis.practice.disguise import StableRandom, disguised
from ksp_core.analysis.practice.tasks import FindImprovement, FindLayer, Grade, Task
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.errors import InputError
from ksp_core.model.improvement import SWAP
from ksp_core.model.instance import Instance
from ksp_core.model.trace import Trace
from ksp_core.search.recognition import list_improvements, shapes_of

_MOST_OTHERS = 5
_WORK_FOR_SHAPES = 100_000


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


class RightAnswer(NamedTuple):
    """An improvement can form several shapes, depending on which sets are taken as edges."""

    add: tuple[str, ...]
    is_plain_swap: bool
    shapes: tuple[str, ...]


class AnswerKey(NamedTuple):
    problem: Problem
    #: On the problem's own answer, if it has one.
    verdict: Grade | None
    #: Where an improvement is to be found: the problem's own, and then a few of the smallest.
    answers: tuple[RightAnswer, ...] = ()
    #: Whether every right answer contains one of those.
    is_complete: bool = False


def answer_key(problem: Problem) -> AnswerKey:
    task, answer = problem.task, problem.answer
    if not answer:
        return AnswerKey(problem, None)
    if not isinstance(task, FindImprovement):
        return AnswerKey(problem, task.grade(answer))
    found, complete_up_to = list_improvements(task.graph, _MOST_OTHERS + 1)
    others = [add for add in found if set(add) != set(answer)]
    answers = tuple(_with_shapes(task, add) for add in (answer, *others[:_MOST_OTHERS]))
    is_complete = complete_up_to is None and len(others) <= _MOST_OTHERS
    return AnswerKey(problem, task.grade(answer), answers, is_complete)


def _with_shapes(task: FindImprovement, add: tuple[str, ...]) -> RightAnswer:
    kinds = {step.kind for step in shapes_of(task.graph, add, _WORK_FOR_SHAPES)} - {SWAP}
    return RightAnswer(add, not kinds or len(add) <= task.sizes.swap_size, tuple(sorted(kinds)))
