"""RLI's trials at one step of a run, kept for a closer look or repeated for their hit rate.

The colorings are the ones that RLI draws at that packing, with the same colors and seed.
"""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple

from ksp_core.model.improvement import Improvement
from ksp_core.model.instance import Element, Instance
from ksp_core.model.trace import Trace
from ksp_core.search.budget import OutOfBudget, WorkBudget
from ksp_core.search.coloring.citc import CitcRun, citc
from ksp_core.search.coloring.finder import random_coloring
from ksp_core.search.graph import NumberedGraph

Coloring = Mapping[Element, int]

#: Each question to an `Experiment` gets this much work; a success, which matters most, more.
_WORK = 5_000_000
_WORK_OF_A_DRAW = 100
_MOST_TRIALS = 20_000
#: A failure is looked for in this many trials, and chosen from this many that fail.
_EARLY_TRIALS, _FAILURES = 200, 12


class Trial(NamedTuple):
    number: int
    coloring: Coloring
    search: CitcRun


class HitRate(NamedTuple):
    colors: int
    trials: int
    hits: int


def elements_of(instance: Instance, step: Improvement) -> list[Element]:
    return [element for name in step.add for element in instance.sets[name]]


def repeated_color(
    elements: Iterable[Element], coloring: Coloring
) -> tuple[Element, Element] | None:
    """The first two of these elements that have the same color.

    >>> repeated_color("abc", {"a": 5, "b": 1, "c": 5})
    ('a', 'c')
    """
    first_with: dict[int, Element] = {}
    for element in elements:
        if first_with.setdefault(coloring[element], element) != element:
            return first_with[coloring[element]], element
    return None


class Experiment:
    """At the packing before step `number` (from 1), for patterns no larger than that step's."""

    def __init__(self, trace: Trace, number: int, seed: int) -> None:
        self.instance, self.number, self.step = trace.instance, number, trace.steps[number - 1]
        self.packing = trace.packing_after(number - 1)
        self.graph = NumberedGraph(self.instance, self.packing)
        sizes = trace.settings.sizes(self.instance)
        # A deepened run can use longer tails than its settings name.
        tail_size = max([sizes.tail_size, *(len(tail.add) for tail in self.step.tails)])
        self.sizes = sizes._replace(tail_size=tail_size, pattern_size=len(self.step.pattern))
        self._seed = seed

    def trial(self, colors: int, number: int) -> Trial:
        """This very trial, whatever it finds. It raises `OutOfBudget` if that is too much work."""
        budget = WorkBudget(_WORK)
        coloring = self._draw(colors, number, budget)
        return Trial(number, coloring, self._search(coloring, budget))

    def failure(self, colors: int) -> Trial | None:
        """An early trial in which CITC finds nothing, chosen to be easy to explain.

        It has the fewest repeated colors in the step, and among those it drops the most edges.
        """
        budget, failures = WorkBudget(_WORK), list[Trial]()
        elements = elements_of(self.instance, self.step)
        with suppress(OutOfBudget):
            for number in range(1, _EARLY_TRIALS + 1):
                coloring = self._draw(colors, number, budget)
                if repeated_color(elements, coloring):
                    search = self._search(coloring, budget)
                    failures += [] if search.found else [Trial(number, coloring, search)]
                if len(failures) == _FAILURES:
                    break

        def difficulty(trial: Trial) -> tuple[int, int]:
            repeats = len(elements) - len({trial.coloring[element] for element in elements})
            return repeats, len(trial.search.table.multigraph.edges)

        return min(failures, key=difficulty, default=None)

    def success(self, colors: int, after: int = 0) -> Trial | None:
        """The first trial after this one in which the step is colorful, if it comes in time."""
        budget, elements = WorkBudget(3 * _WORK), elements_of(self.instance, self.step)
        with suppress(OutOfBudget):
            for number in range(after + 1, _MOST_TRIALS):
                coloring = self._draw(colors, number, budget)
                if not repeated_color(elements, coloring):
                    search = self._search(coloring, budget)
                    if search.found:
                        return Trial(number, coloring, search)
        return None

    def colorful_rates(
        self, step: Improvement, counts: Iterable[int], trials: int
    ) -> list[HitRate]:
        """How often this improvement is colorful, for each number of colors."""
        elements = elements_of(self.instance, step)
        return self._rates(counts, trials, lambda one, _: not repeated_color(elements, one))

    def success_rates(self, counts: Iterable[int], trials: int) -> list[HitRate]:
        """How often CITC finds any improvement, for each number of colors."""
        return self._rates(counts, trials, lambda one, budget: self._search(one, budget).found)

    def _rates(
        self, counts: Iterable[int], trials: int, hit: Callable[[Coloring, WorkBudget], object]
    ) -> list[HitRate]:
        """Every number of colors gets the same number of trials: fewer, if the work runs out."""
        budget, rates = WorkBudget(_WORK), [HitRate(colors, 0, 0) for colors in counts]
        with suppress(OutOfBudget):
            for trial in range(1, trials + 1):
                rates = [
                    HitRate(
                        colors, trial, hits + bool(hit(self._draw(colors, trial, budget), budget))
                    )
                    for colors, _, hits in rates
                ]
        return [rate for rate in rates if rate.trials]

    def _draw(self, colors: int, number: int, budget: WorkBudget) -> Coloring:
        budget.spend(_WORK_OF_A_DRAW + len(self.instance.elements))
        coloring = random_coloring(self.graph, colors, self._seed, number)
        return dict(zip(self.instance.elements, coloring, strict=True))

    def _search(self, coloring: Coloring, budget: WorkBudget) -> CitcRun:
        return citc(self.graph, budget, list(coloring.values()), self.sizes)
