"""What `show` and `export` are asked to draw: steps of a run, one round, or an analysis."""

import re
from collections.abc import Iterable

from ksp_core.analysis.practice.problems import Problem
from ksp_core.api.analysis import Analysis
from ksp_core.api.callers import Caller
from ksp_core.model.errors import InputError
from ksp_core.model.trace import Trace
from ksp_core.scenes.scene import Storyboard
from ksp_core.scenes.story import excerpt
from ksp_core.views.runs import STEPS_IN_A_PART, explorer_storyboard, watch_storyboard
from ksp_core.views.worksheets import layer_problems, run_problems

MOST_STEPS = 150


def storyboard_of(
    subject: Trace | Analysis, steps: range | None, watched: tuple[str, ...] | None, caller: Caller
) -> Storyboard:
    """`steps` and `watched` are what `parse_steps` and `parse_watch` give."""
    if isinstance(subject, Trace):
        if watched is None:
            return _steps_of_run(subject, steps, caller)
        return _round(subject, steps, watched, caller)
    if watched is not None:
        raise InputError("Only a run has rounds to watch, and this is an analysis.")
    board = subject.storyboard()
    return _only(board, _within(steps, board.scenes[-1].step))


def problems_of(subject: Trace | Analysis, steps: range | None) -> list[Problem]:
    """For a worksheet."""
    if isinstance(subject, Trace):
        return run_problems(subject, _within(steps, len(subject.steps) + 1))
    if steps is not None:
        raise InputError("The worksheet of an analysis has every layer, so give no step.")
    return layer_problems(subject.instance, subject.proof.layering)


def _steps_of_run(trace: Trace, steps: range | None, caller: Caller) -> Storyboard:
    """Step 0 is the start, and the step after the last improvement says why the run stopped."""
    ending = len(trace.steps) + 1
    steps = _within(steps, ending)
    if len(steps) > MOST_STEPS + 2:
        steps = steps[: MOST_STEPS + 1]
        kept = f"steps {steps[0]:,} to {steps[-1]:,} of {ending - 1:,}"
        caller.warn(f"There is room for only {kept}. Choose others with {caller.option('step')}.")
    if len(steps) > STEPS_IN_A_PART:
        caller.inform(f"Drawing {len(steps)} steps…")
    # The start comes with the first improvement, and the ending with the last.
    first = max(min(steps.start, ending - 1), 1)
    part = range(first, min(max(steps.stop, 2), ending))
    return _only(explorer_storyboard(trace, part), steps)


def _round(
    trace: Trace, steps: range | None, follow: tuple[str, ...], caller: Caller
) -> Storyboard:
    """The round that leads to a step. By default it is the last, in which the search stopped."""
    if steps and len(steps) > 1:
        option = caller.option
        raise InputError(
            f"{option('watch')} shows one round, so {option('step')} takes one number."
        )
    number = _within(steps, len(trace.steps) + 1)[-1]
    return watch_storyboard(trace, max(number, 1), follow)


def parse_watch(watch: bool, follow: str | Iterable[str]) -> tuple[str, ...] | None:
    """The sets to follow in a round, or None if no round is to be watched.

    >>> parse_watch(False, ()), parse_watch(True, ()), parse_watch(False, "c1")
    (None, (), ('c1',))
    """
    is_many = isinstance(follow, Iterable) and not isinstance(follow, str)
    names = tuple(map(str, follow if is_many else [follow]))
    return names if watch or names else None


def parse_steps(step: int | range | str | None, caller: Caller) -> range | None:
    """The steps that a number, a range or a flag's text names.

    >>> from ksp_core.api.callers import PYTHON
    >>> parse_steps(3, PYTHON), parse_steps("3-5", PYTHON), parse_steps(range(2), PYTHON)
    (range(3, 4), range(3, 6), range(0, 2))
    """
    if step is None:
        return None
    text = str(step)
    if isinstance(step, range) and step.step == 1:
        text = f"{step.start}-{step.stop - 1}"
    ends = re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", text)
    if not ends or not (steps := range(int(ends[1]), int(ends[2] or ends[1]) + 1)):
        raise InputError(
            f"{caller.option('step')} takes a number such as 3 or a range such as "
            f"{caller.steps_3_to_5}, not {step}."
        )
    return steps


def _within(steps: range | None, last: int) -> range:
    if steps and steps[-1] > last:
        raise InputError(f"There is no step {steps[-1]:,}: the steps go from 0 to {last:,}.")
    return steps or range(last + 1)


def _only(board: Storyboard, steps: range) -> Storyboard:
    return excerpt(board, [scene for scene in board.scenes if scene.step in steps])
