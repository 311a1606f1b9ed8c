"""Find me an example: try seeded instances until one meets a goal, then shrink it.

A goal is what the example must show. One that is met writes the example's lesson text.
"""

import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from time import monotonic
from typing import ClassVar

from ksp_core import search
from ksp_core.generators.from_conflicts import random_design
from ksp_core.generators.parameters import Parameter
from ksp_core.generators.random_sets import random_instance
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted
from ksp_core.model.settings import Settings
from ksp_core.model.shapes import BINOCULARS
from ksp_core.model.stopping import report, told_to_stop
from ksp_core.model.trace import Trace

#: Runs the named algorithm on an instance, whose sets it may rename first.
Runner = Callable[[Instance, str], Trace]

#: For each shape, the least k and the fewest edges with which it can be an improvement.
_LEAST = {
    "figure-eight": (2, 2),
    "dumbbell": (2, 3),
    "theta": (3, 3),
    "path": (3, 2),
    "lollipop": (3, 3),
    "cycle": (4, 3),
}
_KEPT_SETTINGS = (
    "algorithm",
    "swap_size",
    "tail_size",
    "pattern_size",
    "log_factor",
    "pathwidth",
    "colors",
    "trials",
    "seed",
)

K = Parameter("k", "Set size k", 3, 2, 6)
#: No single run may use up the time: an instance this hard would be a poor exercise anyway.
_BUDGET = 200_000


@dataclass(frozen=True)
class ShowsShape:
    """Algorithm LI takes a step of this shape."""

    shape: str

    @property
    def least_k(self) -> int:
        return _LEAST[self.shape][0]

    def check_possible(self, k: int, settings: Settings) -> None:
        least_k, least_edges = _LEAST[self.shape]
        if k < least_k:
            raise InputError(f"The search meets a {self.shape} only if k is {least_k} or more.")
        if settings.pattern_size < least_edges:
            raise InputError(
                f"A {self.shape} has at least {least_edges} edges, "
                f"but the pattern size is {settings.pattern_size}."
            )
        if self.shape not in BINOCULARS and settings.tail_size == 0:
            raise InputError(f"A {self.shape} needs a tail change, but the tail size is 0.")

    def shown_by(self, instance: Instance, run: Runner) -> Instance | None:
        trace = run(instance, "li")
        kinds = [step.kind for step in trace.steps]
        if self.shape not in kinds:
            return None
        before = kinds.index(self.shape)
        # An exercise should open on its shape, so try starting just ahead of it.
        later = replace(trace.instance, start=trace.packing_after(before))
        if before and (direct := self.shown_by(later, run)):
            return direct
        step = trace.steps[before]
        tails = f", with {counted(len(step.tails), 'tail change')}" if step.tails else ""
        return _as_lesson(
            trace,
            f"Example of a {self.shape}",
            f"Step {before + 1} is a {self.shape} of {counted(len(step.pattern), 'edge')}{tails}: "
            f"{len(step.add)} sets go in for {len(step.remove)}.",
        )


@dataclass(frozen=True)
class Beats:
    """From the same start, `winner` ends with more sets than `loser`, and neither is cut short."""

    winner: str
    loser: str
    least_k: ClassVar[int] = 2

    def check_possible(self, k: int, settings: Settings) -> None:
        if self.winner == self.loser:
            raise InputError("An algorithm cannot beat itself: choose two different ones.")

    def shown_by(self, instance: Instance, run: Runner) -> Instance | None:
        won, lost = run(instance, self.winner), run(instance, self.loser)
        if len(won.packing) <= len(lost.packing) or "budget" in (won.stop, lost.stop):
            return None
        winner, loser = won.settings.record.title, lost.settings.record.title
        return _as_lesson(
            won,
            f"{winner} beats {loser}",
            f"{winner} reaches {counted(len(won.packing), 'set')}. "
            f"From the same start, {loser} stops at {len(lost.packing)}.",
        )


Goal = ShowsShape | Beats


def _as_lesson(trace: Trace, name: str, watch_for: str) -> Instance:
    settings = {key: getattr(trace.settings, key) for key in _KEPT_SETTINGS}
    return replace(
        trace.instance,
        name=name,
        description=f"Found among random instances, with seed {trace.settings.seed}.",
        watch_for=watch_for,
        settings={key: value for key, value in settings.items() if value is not None},
    )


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


def find_example(goal: Goal, k: int, settings: Settings, seconds: float) -> Finding:
    """The first example from `settings.seed`. Searching and shrinking share the `seconds`."""
    K.check(k)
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
