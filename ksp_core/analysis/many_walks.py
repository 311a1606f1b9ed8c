"""An instance with many walks and few colors, and what CITC really does on it.

Three packed sets stand in a row, with a loop at each end and a bundle of parallel edges between
neighbors. The sets of a bundle share two elements, so the only improvements are dumbbells: both
loops, and one walk from end to end.
"""

from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import count
from typing import NamedTuple

from ksp_core.analysis.trial_pair import TrialPair
from ksp_core.model.instance import Element, Instance
from ksp_core.model.settings import Settings
from ksp_core.search import run
from ksp_core.search.coloring.experiments import Coloring, Experiment, Trial
from ksp_core.search.coloring.table import Cell

VERTICES, LOOPS = ("a1", "a2", "a3"), ("e1", "e2")
#: As many as a dumbbell has elements, so that none could be spared.
COLORS = 10
#: Chosen for a first success that comes soon, with a well-filled table.
_SEED = 131
_BUNDLES = 9, 18
_TRIALS = 200
#: The larger instance has this many times the edges in each bundle.
GROWTH = 10

Colors = frozenset[int]


class Walk(NamedTuple):
    """From a1 to a3, by the sets of its two edges."""

    first: str
    second: str


@dataclass(frozen=True)
class WalkTable:
    """The walks from a1 to a3 in one trial, and CITC's entries for them."""

    instance: Instance
    coloring: Coloring
    walks: list[Walk]
    #: Each with the walks that have its colors, the fullest first.
    entries: dict[Colors, list[Walk]]

    @cached_property
    def colorful(self) -> set[Walk]:
        return {walk for walks in self.entries.values() for walk in walks}

    @cached_property
    def common(self) -> Colors:
        """The colors that are in every entry: those of the elements that a bundle shares."""
        return frozenset.intersection(*self.entries)

    def colors_of(self, name: str) -> list[int]:
        return [self.coloring[element] for element in self.instance.sets[name]]


@dataclass(frozen=True)
class ManyWalks:
    """RLI's first trials at the one step of LI's run."""

    trials: tuple[Trial, ...]
    #: The first trial that succeeds, and one that fails by as little as possible.
    pair: TrialPair
    #: In that success, and in the same trial with `GROWTH` times the edges.
    table: WalkTable
    larger: WalkTable

    @property
    def instance(self) -> Instance:
        return self.table.instance

    @property
    def hits(self) -> list[Trial]:
        return [trial for trial in self.trials if trial.search.found]


@cache
def many_walks() -> ManyWalks:
    instance = _instance(growth=1)
    trace = run(instance, Settings.for_instance(instance))
    experiment = Experiment(trace, 1, _SEED)
    trials = tuple(experiment.trial(COLORS, number) for number in range(1, _TRIALS + 1))
    success = next(trial for trial in trials if trial.search.found)
    pair = TrialPair(experiment, COLORS, experiment.failure(COLORS), success)
    # The same step is still there in the larger instance.
    larger = Experiment(replace(trace, instance=_instance(GROWTH)), 1, _SEED)
    again = larger.trial(COLORS, success.number)
    return ManyWalks(trials, pair, _table_of(experiment, success), _table_of(larger, again))


def bundle(instance: Instance, letter: str) -> list[str]:
    return [name for name in instance.sets if name.startswith(letter)]


def _instance(growth: int) -> Instance:
    """A larger one adds sets and elements at the end, so a trial colors the old ones alike."""
    sets: dict[str, tuple[Element, ...]] = {"a1": (1, 2, 3), "a2": (4, 5, 6), "a3": (7, 8, 9)}
    sets |= {"e1": (1, 10), "e2": (9, 11), "c1": (3, 4, 12), "d1": (6, 7, 12)}
    fresh = count(13)
    for times in range(growth):
        for letter, ends, size in zip("cd", ((3, 4), (6, 7)), _BUNDLES, strict=True):
            numbers = range(max(2, times * size + 1), (times + 1) * size + 1)
            sets |= {f"{letter}{number}": (*ends, next(fresh)) for number in numbers}
    return Instance(sets, "Many walks, few colors", start=VERTICES)


def _table_of(experiment: Experiment, trial: Trial) -> WalkTable:
    instance, table = experiment.instance, trial.search.table
    start, end = experiment.graph.numbered((VERTICES[0], VERTICES[-1]))
    masks = table.entries(Cell(start, end, len(Walk._fields)))
    entries = {frozenset(table.multigraph.colors_in(mask)): list[Walk]() for mask in masks}
    walks = [Walk(c, d) for c in bundle(instance, "c") for d in bundle(instance, "d")]
    for walk in walks:
        colors = [trial.coloring[element] for name in walk for element in instance.sets[name]]
        if len(set(colors)) == len(colors):
            entries[frozenset(colors)].append(walk)
    fullest_first = dict(sorted(entries.items(), key=lambda entry: -len(entry[1])))
    return WalkTable(instance, trial.coloring, walks, fullest_first)
