"""Algorithm LI: apply a smallest plain swap, else a canonical improvement, until none is left."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ksp_core.model.checker import check_improvement
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import Improvement
from ksp_core.model.instance import Element, Instance
from ksp_core.model.settings import Settings, Sizes
from ksp_core.model.trace import Trace
from ksp_core.search.budget import Budget, OutOfBudget
from ksp_core.search.closure import Closure, closures
from ksp_core.search.finder import Finder, NoneFound
from ksp_core.search.graph import NumberedGraph
from ksp_core.search.patterns import DirectFinder


@dataclass(frozen=True)
class Progress:
    """A run so far: its start, its steps, the size they reach, and the work spent."""

    start: tuple[str, ...]
    steps: Sequence[Improvement]
    size: int
    work: int


def start_packing(instance: Instance, settings: Settings) -> tuple[str, ...]:
    if settings.start == "empty":
        return ()
    if settings.start == "file" and instance.start is not None:
        return instance.in_order(instance.start)
    names = list(instance.sets)
    if settings.start == "shuffled":
        random.Random(settings.seed).shuffle(names)
    packing, used = [], set[Element]()
    for name in names:
        if used.isdisjoint(instance.sets[name]):
            packing.append(name)
            used.update(instance.sets[name])
    return instance.in_order(packing)


def run(
    instance: Instance,
    settings: Settings,
    on_progress: Callable[[Progress], bool | None] | None = None,
    upper_bound: int | None = None,
) -> Trace:
    start, sizes = start_packing(instance, settings), settings.sizes(instance)
    graph, checked = NumberedGraph(instance, start), ConflictGraph(instance, start)
    steps: list[Improvement] = []

    def report() -> bool | None:
        progress = Progress(start, tuple(steps), len(graph.packed), budget.spent)
        return on_progress(progress) if on_progress else None

    def swap() -> Improvement | None:
        for size in range(min(sizes.swap_size, len(graph.packed) + 1)):
            for root in graph.outside():
                begin = Closure((), graph.neighbors[root], graph.members[root])
                for closure in closures(graph, budget, begin, size, root.__lt__):
                    return graph.swap((root, *closure.add))
        return None

    budget = Budget(settings.budget, settings.time_limit, report)
    finder: Finder = DirectFinder(graph, budget)
    if settings.algorithm in ("sw", "rli", "dli"):
        from ksp_core.search.coloring.finder import ColorCodingFinder

        finder = ColorCodingFinder(graph, budget, settings)
    try:
        while True:
            found = swap()
            if not found and (sizes.swap_size > len(graph.packed) or not sizes.pattern_size):
                return Trace(
                    instance, settings, start, (*steps,), "local-optimum", None, budget.spent, sizes
                )
            step = found or finder.find(sizes)
            if isinstance(step, NoneFound):
                proved = sizes._replace(pattern_size=step.pattern_size)
                return Trace(
                    instance, settings, start, (*steps,), step.stop, None, budget.spent, proved
                )
            check_improvement(checked, step, sizes)
            checked.apply(step)
            graph.apply(step)
            steps.append(step)
    except OutOfBudget as out:
        proved = Sizes(0, 0, 0)
        return Trace(
            instance, settings, start, (*steps,), "budget", out.limit, budget.spent, proved
        )
