"""Kept for older programs: `ksp_core.api.sources`, with the arguments of version 1.0."""

from dataclasses import dataclass, replace
from typing import Any

from ksp_core.analysis.optimum import TIME_LIMIT
from ksp_core.analysis.practice.problems import Problem
from ksp_core.api import sources
from ksp_core.api.analysis import Analysis
from ksp_core.api.callers import Caller
from ksp_core.api.sources import MOST_STEPS as MOST_STEPS
from ksp_core.cli.export import analysis_of
from ksp_core.cli.solve import trace_of
from ksp_core.cli.writing import TERMINAL
from ksp_core.model.instance import Instance
from ksp_core.model.trace import Trace
from ksp_core.scenes.proof import proof_storyboard
from ksp_core.scenes.scene import Storyboard


class RunSource(sources.RunSource):
    def storyboard(self, steps: range | None, caller: Caller = TERMINAL) -> Storyboard:
        return super().storyboard(steps, caller)


@dataclass(frozen=True)
class AnalysisSource:
    instance: Instance
    packing: tuple[str, ...]
    reference: tuple[str, ...]
    epsilon: float
    doubt: str

    def storyboard(self, steps: range | None) -> Storyboard:
        pair = (self.instance, self.packing, self.reference)
        return sources.only_steps(proof_storyboard(*pair, self.epsilon, self.doubt), steps)

    def problems(self, steps: range | None) -> list[Problem]:
        instance = replace(self.instance, reference=self.reference)
        analysis = Analysis(instance, self.packing, self.epsilon, TIME_LIMIT)
        return sources.AnalysisSource(analysis).problems(steps)


def source_of(
    content: Instance | Trace, chosen: dict[str, Any], analysis: bool
) -> RunSource | AnalysisSource:
    if not analysis:
        return RunSource(trace_of(content, chosen))
    made = analysis_of(content, "proof", **chosen)
    doubt = sources.AnalysisSource(made).doubt
    return AnalysisSource(made.instance, made.packing, made.reference, made.epsilon, doubt)


def parse_steps(text: str | None) -> range | None:
    return sources.parse_steps(text, TERMINAL)
