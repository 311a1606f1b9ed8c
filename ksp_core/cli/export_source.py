"""What `ksp export` draws from: the steps of a run, or those of the proof on one packing."""

import re
from dataclasses import dataclass, replace
from typing import Any

import click

from ksp_core.analysis.layers import DEFAULT_EPSILON, peel_layers
from ksp_core.analysis.optimum import TIME_LIMIT, find_optimum
from ksp_core.analysis.practice.problems import Problem
from ksp_core.cli.solve import trace_of
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings
from ksp_core.model.trace import Trace
from ksp_core.scenes.explorer import STEPS_IN_A_PART, explorer_storyboard
from ksp_core.scenes.proof import proof_storyboard
from ksp_core.scenes.proof.narration import unsettled
from ksp_core.scenes.scene import Storyboard
from ksp_core.scenes.worksheet import layer_problems, run_problems
from ksp_core.search import start_packing

MOST_STEPS = 150


@dataclass(frozen=True)
class RunSource:
    """Step 0 is the start, and the step after the last improvement says why the run stopped."""

    trace: Trace

    def storyboard(self, steps: range | None) -> Storyboard:
        ending = len(self.trace.steps) + 1
        steps = _within(steps, ending)
        if len(steps) > MOST_STEPS + 2:
            steps = steps[: MOST_STEPS + 1]
            kept = f"steps {steps[0]:,} to {steps[-1]:,} of {ending - 1:,}"
            click.echo(f"One file holds only {kept}. Choose others with --step N-M.", err=True)
        if len(steps) > STEPS_IN_A_PART:
            click.echo(f"Drawing {len(steps)} steps…", err=True)
        # The start comes with the first improvement, and the ending with the last.
        first = max(min(steps.start, ending - 1), 1)
        part = range(first, min(max(steps.stop, 2), ending))
        return _excerpt(explorer_storyboard(self.trace, part), steps)

    def problems(self, steps: range | None) -> list[Problem]:
        return run_problems(self.trace, _within(steps, len(self.trace.steps) + 1))


@dataclass(frozen=True)
class AnalysisSource:
    instance: Instance
    packing: tuple[str, ...]
    reference: tuple[str, ...]
    epsilon: float
    doubt: str

    def storyboard(self, steps: range | None) -> Storyboard:
        board = proof_storyboard(
            self.instance, self.packing, self.reference, self.epsilon, self.doubt
        )
        return _excerpt(board, _within(steps, board.scenes[-1].step))

    def problems(self, steps: range | None) -> list[Problem]:
        if steps is not None:
            raise InputError("The worksheet of an analysis has every layer, and takes no --step.")
        layering = peel_layers(self.instance, self.packing, self.reference, self.epsilon)
        return layer_problems(self.instance, layering)


def source_of(
    content: Instance | Trace, chosen: dict[str, Any], analysis: bool
) -> RunSource | AnalysisSource:
    if not analysis:
        return RunSource(trace_of(content, chosen))
    epsilon = Settings(epsilon=chosen["epsilon"]).epsilon or DEFAULT_EPSILON
    chosen = {**chosen, "epsilon": None}
    if isinstance(content, Instance) and all(value is None for value in chosen.values()):
        instance, packing = content, start_packing(content, Settings())
    else:
        trace = trace_of(content, chosen)
        instance, packing = trace.instance, trace.packing
    reference, doubt = instance.reference, ""
    if reference is None:
        optimum = find_optimum(instance, known=packing)
        reference, doubt = optimum.packing, unsettled(optimum, TIME_LIMIT, len(packing))
    return AnalysisSource(instance, packing, reference, epsilon, doubt)


def parse_steps(text: str | None) -> range | None:
    """The steps that `--step` names.

    >>> parse_steps("3"), parse_steps("3-5")
    (range(3, 4), range(3, 6))
    """
    if text is None:
        return None
    ends = re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", text)
    if not ends or not (steps := range(int(ends[1]), int(ends[2] or ends[1]) + 1)):
        raise InputError(f"--step takes a number such as 3 or a range such as 3-5, not {text}.")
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
