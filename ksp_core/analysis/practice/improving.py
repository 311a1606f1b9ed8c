"""The task of finding an improvement. Any is right, of whatever size or shape."""

from dataclasses import dataclass, replace

from ksp_core.analysis.practice.task import Solution, Task, Verdict, exchange
from ksp_core.model.checker import check_improvement
from ksp_core.model.hall import improvement_among
from ksp_core.model.improvement import Improvement
from ksp_core.model.instance import Instance
from ksp_core.model.prose import listed
from ksp_core.model.settings import Settings, Sizes
from ksp_core.model.trace import Trace
from ksp_core.search import run
from ksp_core.search.naming import explain
from ksp_core.search.recognition import shape_text


@dataclass(frozen=True)
class FindImprovement(Task):
    """The sizes and the budget bind only the search behind hints and claims."""

    sizes: Sizes
    budget: int = Settings.budget

    claim = "This is a local optimum"

    @property
    def question(self) -> str:
        return (
            "Find an improvement: pick outside sets that share no element with each other "
            "and outnumber the packed sets they meet."
        )

    @property
    def scope(self) -> str:
        swap, tail, pattern = self.sizes
        return f"swap size {swap}, tail size {tail} and pattern size {pattern}"

    @property
    def refutation(self) -> str:
        return f"An improvement is still left at {self.scope}."

    def grade(self, picked: tuple[str, ...]) -> Verdict:
        if clash := self.clash_among(picked):
            return clash
        met = self.graph.neighbors(*picked)
        if len(picked) <= len(met):
            result = "stays as large" if len(picked) == len(met) else "shrinks"
            return Verdict(False, f"This {exchange(picked, met)}, so the packing {result}.")
        step = self._reading(picked)
        check_improvement(self.graph, step)
        text = f"This {exchange(picked, met)}. It is {self._shape(step)}."
        core = improvement_among(self.graph, picked)
        if len(core) < len(picked):
            text += f" {listed(core)} alone would do, as {self._shape(self._reading(core))}."
        return Verdict(True, text, step=step)

    def count(self, picked: tuple[str, ...]) -> str:
        return f"{super().count(picked)}, from a packing of size {len(self.packing):,}"

    def solve(self) -> Solution:
        trace = self._search(replace(self.instance, start=self.packing))
        if trace.steps:
            step = trace.steps[0]
            count = f"{len(step.add)} in and {len(step.remove)} out"
            return Solution(
                self.instance.in_order(step.add), f"Look for {self._shape(step)}: {count}."
            )
        if trace.stop == "local-optimum":
            return Solution((), f"No improvement is left at {self.scope}. A larger one may exist.")
        ended = "you pressed Stop" if trace.limit == "interrupt" else "the budget ended"
        text = f"At {self.scope}, {ended} before the search found or ruled out anything."
        return Solution((), text, decided=False)

    def after(self, picked: tuple[str, ...]) -> "FindImprovement":
        kept = self.graph.packed.difference(self.graph.neighbors(*picked))
        return replace(self, packing=self.instance.in_order(kept.union(picked)))

    def _search(self, instance: Instance) -> Trace:
        """A run that may stop as soon as it has one step."""
        settings = Settings(**self.sizes._asdict(), budget=self.budget)
        return run(instance, settings, lambda so_far: bool(so_far.steps))

    def _reading(self, add: tuple[str, ...]) -> Improvement:
        """The same sets can form several shapes with equally few edges.

        `explain` may then choose another than the search, whose choice the hint has named.
        """
        met = self.graph.neighbors(*add)
        sets = {name: self.instance.sets[name] for name in self.instance.in_order(add + met)}
        for step in self._search(Instance(sets, start=met)).steps[:1]:
            if step.pattern and len(step.add) == len(add):
                return step
        return explain(self.instance, self.packing, add)

    def _shape(self, step: Improvement) -> str:
        if step.pattern and len(step.add) <= self.sizes.swap_size:
            # The explorer calls so small a pattern a swap.
            return f"a plain swap (in the shape of {shape_text(step)})"
        return shape_text(step)
