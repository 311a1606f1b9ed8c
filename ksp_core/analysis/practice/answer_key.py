"""What a teacher needs to mark a problem: its answer, and what else is right."""

from typing import NamedTuple

from ksp_core.analysis.practice.problems import Problem
from ksp_core.analysis.practice.tasks import FindImprovement, Grade
from ksp_core.model.improvement import SWAP
from ksp_core.search.recognition import list_improvements, shapes_of

_MOST_OTHERS = 5
_WORK_FOR_SHAPES = 100_000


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
