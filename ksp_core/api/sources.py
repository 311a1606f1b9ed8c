"""What `export` and `show` draw from: the steps of a run, one of its rounds, or an analysis."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from ksp_core.analysis.epsilon.examples import CLAIM_EXAMPLES, claim_example, deep_example
from ksp_core.analysis.ladder import climb, pay
from ksp_core.analysis.layers import peel_layers
from ksp_core.analysis.practice.problems import Problem
from ksp_core.api.analysis import Analysis
from ksp_core.api.callers import Caller
from ksp_core.model.errors import InputError
from ksp_core.model.trace import Trace
from ksp_core.scenes import epsilon
from ksp_core.scenes.explorer import STEPS_IN_A_PART, explorer_storyboard
from ksp_core.scenes.ladder.story import ladder_storyboard
from ksp_core.scenes.proof.captions import unsettled
from ksp_core.scenes.proof.story import proof_storyboard
from ksp_core.scenes.scene import Storyboard
from ksp_core.scenes.watch import watch_storyboard
from ksp_core.scenes.worksheet import layer_problems, run_problems

MOST_STEPS = 150


@dataclass(frozen=True)
class RunSource:
    """Step 0 is the start, and the step after the last improvement says why the run stopped."""

    trace: Trace

    def storyboard(self, steps: range | None, caller: Caller) -> Storyboard:
        ending = len(self.trace.steps) + 1
        steps = _within(steps, ending)
        if len(steps) > MOST_STEPS + 2:
            steps = steps[: MOST_STEPS + 1]
            kept = f"steps {steps[0]:,} to {steps[-1]:,} of {ending - 1:,}"
            caller.warn(
                f"There is room for only {kept}. Choose others with {caller.option('step')}."
            )
        if len(steps) > STEPS_IN_A_PART:
            caller.inform(f"Drawing {len(steps)} steps…")
        # The start comes with the first improvement, and the ending with the last.
        first = max(min(steps.start, ending - 1), 1)
        part = range(first, min(max(steps.stop, 2), ending))
        return _excerpt(explorer_storyboard(self.trace, part), steps)

    def problems(self, steps: range | None) -> list[Problem]:
        return run_problems(self.trace, _within(steps, len(self.trace.steps) + 1))


@dataclass(frozen=True)
class RoundSource:
    """The round that leads to a step. By default it is the last, in which the search stopped."""

    trace: Trace
    follow: tuple[str, ...]

    def storyboard(self, steps: range | None, caller: Caller) -> Storyboard:
        if steps and len(steps) > 1:
            option = caller.option
            raise InputError(
                f"{option('watch')} shows one round, so {option('step')} takes one number."
            )
        number = _within(steps, len(self.trace.steps) + 1)[-1]
        return watch_storyboard(self.trace, max(number, 1), self.follow)

    def problems(self, steps: range | None) -> list[Problem]:
        raise InputError("A round has no worksheet. Export it as html or pdf.")


@dataclass(frozen=True)
class AnalysisSource:
    analysis: Analysis

    def storyboard(self, steps: range | None, caller: Caller) -> Storyboard:
        board = self._whole()
        return _excerpt(board, _within(steps, board.scenes[-1].step))

    @property
    def doubt(self) -> str:
        """What to say if the packing to compare with should be an optimum, and may be none."""
        analysis = self.analysis
        if analysis.instance.reference is not None:
            return ""
        return unsettled(analysis.optimum, analysis.time_limit, len(analysis.packing))

    def _whole(self) -> Storyboard:
        analysis = self.analysis
        match analysis.view:
            case "lemma":
                return epsilon.lemma_storyboard()
            case "shortest":
                return epsilon.too_long_storyboard(analysis.proof, analysis.reach)
            case "gain":
                return epsilon.gain_storyboard(analysis.proof)
            case "claim":
                return epsilon.claim_storyboard(analysis.proof)
            case "gain-example":
                return epsilon.gain_storyboard(deep_example())
        if (shape := analysis.view.removeprefix("claim-")) in CLAIM_EXAMPLES:
            return epsilon.claim_storyboard(claim_example(shape))
        pair = (analysis.instance, analysis.packing, analysis.reference)
        if analysis.view == "proof":
            return proof_storyboard(analysis.proof, analysis.ledger, self.doubt)
        if analysis.view == "ladder":
            return ladder_storyboard(climb(*pair), self.doubt)
        return ladder_storyboard([pay(*pair, analysis.view)], self.doubt)

    def problems(self, steps: range | None) -> list[Problem]:
        if steps is not None:
            raise InputError("The worksheet of an analysis has every layer, so give no step.")
        analysis = self.analysis
        layering = peel_layers(
            analysis.instance, analysis.packing, analysis.reference, analysis.epsilon
        )
        return layer_problems(analysis.instance, layering)


def source_of(
    subject: Trace | Analysis, watched: tuple[str, ...] | None
) -> RunSource | RoundSource | AnalysisSource:
    """`watched` is what `parse_watch` gives."""
    if isinstance(subject, Trace):
        return RunSource(subject) if watched is None else RoundSource(subject, watched)
    if watched is not None:
        raise InputError("Only a run has rounds to watch, and this is an analysis.")
    return AnalysisSource(subject)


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


def _excerpt(board: Storyboard, steps: range) -> Storyboard:
    kept = [index for index, scene in enumerate(board.scenes) if scene.step in steps]
    return replace(
        board,
        scenes=tuple(board.scenes[index] for index in kept),
        shortcuts={text: kept.index(at) for text, at in board.shortcuts.items() if at in kept},
    )
