"""An instance with many walks and few colors, and what CITC really does on it.

Three packed sets stand in a row, with a loop at each end and a bundle of parallel edges between
neighbors. The sets of a bundle share two elements, so the only improvements are dumbbells: both
loops, and one walk from end to end.
"""

from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import count
from typing import NamedTuple

from ksp_core.model.instance import Element, Instance
from ksp_core.model.settings import Settings
from ksp_core.model.trace import Trace
from ksp_core.scenes.coloring.story import Story
from ksp_core.search import run
from ksp_core.search.coloring.experiments import Experiment, Trial
from ksp_core.search.coloring.table import Cell

VERTICES, LOOPS = ("a1", "a2", "a3"), ("e1", "e2")
#: As many as a dumbbell has elements, so that none could be spared.
COLORS = 10
#: Chosen for a first success that comes soon, with a well-filled table.
SEED = 131
_BUNDLES = 9, 18
_TRIALS = 200
#: The larger instance has this many times the edges in each bundle.
GROWTH = 10

Colors = frozenset[int]


class Walk(NamedTuple):
    """From a1 to a3, by the sets of its two edges."""

    first: str
    second: str


def bundle(instance: Instance, letter: str) -> list[str]:
    return [name for name in instance.sets if name.startswith(letter)]


def many_walks(growth: int = 1) -> Instance:
    """A larger one adds sets and elements at the end, so a trial colors the old ones alike."""
    sets: dict[str, tuple[Element, ...]] = {"a1": (1, 2, 3), "a2": (4, 5, 6), "a3": (7, 8, 9)}
    sets |= {"e1": (1, 10), "e2": (9, 11), "c1": (3, 4, 12), "d1": (6, 7, 12)}
    fresh = count(13)
    for times in range(growth):
        for letter, ends, size in zip("cd", ((3, 4), (6, 7)), _BUNDLES, strict=True):
            numbers = range(max(2, times * size + 1), (times + 1) * size + 1)
            sets |= {f"{letter}{number}": (*ends, next(fresh)) for number in numbers}
    return Instance(sets, "Many walks, few colors", start=VERTICES)


@dataclass(frozen=True)
class Example:
    """The run of LI, and RLI's first trials at its one step."""

    trace: Trace
    experiment: Experiment
    trials: tuple[Trial, ...]

    @cached_property
    def story(self) -> Story:
        """The first trial that succeeds, and one that fails by as little as possible."""
        success = next(trial for trial in self.trials if trial.search.found)
        return Story(self.experiment, COLORS, self.experiment.failure(COLORS), success)

    @cached_property
    def walks(self) -> list[Walk]:
        return _walks(self.trace.instance)

    def table(self, trial: Trial) -> dict[Colors, list[Walk]]:
        """CITC's entries from a1 to a3, each with the walks that have its colors."""
        instance, table = self.trace.instance, trial.search.table
        start, end = self.experiment.graph.numbered((VERTICES[0], VERTICES[-1]))
        masks = table.entries(Cell(start, end, len(Walk._fields)))
        entries = {frozenset(table.multigraph.colors_in(mask)): list[Walk]() for mask in masks}
        for walk in self.walks:
            colors = [trial.coloring[element] for name in walk for element in instance.sets[name]]
            if len(set(colors)) == len(colors):
                entries[frozenset(colors)].append(walk)
        return entries

    def grown(self, trial: Trial) -> "Example":
        """The same trial, with `GROWTH` times the edges. The same step is still there."""
        trace = replace(self.trace, instance=many_walks(GROWTH))
        experiment = Experiment(trace, 1, SEED)
        return Example(trace, experiment, (experiment.trial(COLORS, trial.number),))


@cache
def example() -> Example:
    instance = many_walks()
    trace = run(instance, Settings.for_instance(instance))
    experiment = Experiment(trace, 1, SEED)
    trials = (experiment.trial(COLORS, number) for number in range(1, _TRIALS + 1))
    return Example(trace, experiment, tuple(trials))


def _walks(instance: Instance) -> list[Walk]:
    return [Walk(c, d) for c in bundle(instance, "c") for d in bundle(instance, "d")]
