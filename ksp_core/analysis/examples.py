"""Find me an example: try seeded instances until one meets a goal, then shrink it."""

import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from time import monotonic

from ksp_core import search
from ksp_core.analysis.compare import Report
from ksp_core.analysis.examples_goals import Goal
from ksp_core.generators.designs import random_design
from ksp_core.generators.parameters import Parameter, check_values
from ksp_core.generators.random_sets import random_instance
from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted
from ksp_core.model.settings import Settings
from ksp_core.model.stopping import told_to_stop
from ksp_core.model.trace import Trace

K = Parameter("k", "Set size k", 3, 2, 6)
#: No single run may use up the time: an instance this hard would be a poor exercise anyway.
_BUDGET = 200_000


@dataclass(frozen=True)
class Finding:
    #: With its start and the settings that show the goal. None if the time ran out first.
    example: Instance | None
    tried: int
    #: The example no longer meets the goal without any one of its sets.
    minimal: bool = False
    #: It was told to stop before its time was up.
    stopped: bool = False


class _OutOfTime(Exception):
    pass


def find_example(
    goal: Goal,
    k: int,
    settings: Settings,
    seconds: float,
    report: Report = lambda share, doing: None,
) -> Finding:
    """The first example from `settings.seed`. Searching and shrinking share the `seconds`."""
    check_values({K: k})
    goal.check_possible(k, settings)
    settings = replace(settings, start="file", deepen=False, budget=_BUDGET, time_limit=None)
    began, tried = monotonic(), 0
    example: Instance | None = None

    def keep_time(_: object = None) -> bool:
        share = (monotonic() - began) / seconds
        if share >= 1 or told_to_stop():
            raise _OutOfTime
        shrinking = example and f"shrinking, {counted(len(example.sets), 'set')} left"
        report(share, shrinking or f"{counted(tried, 'instance')} tried")
        return False

    def run(instance: Instance, algorithm: str) -> Trace:
        trace = search.run(_renamed(instance), replace(settings, algorithm=algorithm), keep_time)
        keep_time()  # a run that a stop cut short shows nothing
        return trace

    show = partial(goal.shown_by, run=run)
    try:
        candidates = _candidates(k, settings.seed)
        while example is None:
            example = show(next(candidates))
            tried += 1
        for smaller in _shrinking(example, show):
            example = smaller
        minimal = True
    except _OutOfTime:
        minimal = False
    return Finding(example, tried, minimal, stopped=not minimal and told_to_stop())


def _candidates(k: int, seed: int) -> Iterator[Instance]:
    """Mostly designed conflict graphs, rich in shapes; also plain random sets, which clash."""
    rng = random.Random(seed)
    for number in count(1):
        if number % 10:
            yield random_design(k, rng.randint(3, 10), rng)
        else:
            instance = random_instance(k, 24, 7 * k, rng.getrandbits(32))
            greedy = search.run(instance, Settings(algorithm="greedy"))
            yield replace(instance, start=greedy.packing)


def _shrinking(
    example: Instance, show: Callable[[Instance], Instance | None]
) -> Iterator[Instance]:
    """Ever smaller examples, until every set of the last has been dropped in vain."""
    position = failures = 0
    while failures < len(example.sets):
        position %= len(example.sets)
        if smaller := show(_without(example, [*example.sets][position])):
            example, failures = smaller, 0
            yield example
        else:
            position, failures = position + 1, failures + 1


def _without(instance: Instance, dropped: str) -> Instance:
    return Instance(
        {name: members for name, members in instance.sets.items() if name != dropped},
        start=tuple(name for name in instance.start or () if name != dropped),
    )


def _renamed(instance: Instance) -> Instance:
    """The start as a1, a2, …, the rest as c1, c2, …, and elements from 1, all in the same order."""
    start = instance.in_order(instance.start or ())
    counters = {"a": count(1), "c": count(1)}
    letters = {name: "a" if name in start else "c" for name in instance.sets}
    names = {name: f"{letter}{next(counters[letter])}" for name, letter in letters.items()}
    numbers = {element: number for number, element in enumerate(instance.elements, start=1)}
    return Instance(
        {
            names[name]: tuple(map(numbers.__getitem__, members))
            for name, members in instance.sets.items()
        },
        start=tuple(names[name] for name in start),
    )
