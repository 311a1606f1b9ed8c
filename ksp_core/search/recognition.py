"""What an improvement is that LI did not find itself: its shape, and the sizes that reach it."""

from collections.abc import Iterable
from dataclasses import dataclass
from operator import le

from ksp_core.model.checker import check_improvement
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.hall import improvement_among
from ksp_core.model.improvement import SWAP, Improvement
from ksp_core.model.prose import counted
from ksp_core.model.settings import Sizes
from ksp_core.search.naming import explain_at, shapes_of

_WORK = 200_000


@dataclass(frozen=True)
class Recognition:
    #: All the sets: as a shape with its edges and tails, or else as a plain swap.
    step: Improvement
    #: A part that gains and has no set to spare, which is what LI looks for. It may be `step`.
    core: Improvement
    #: LI can see `core` if its sizes reach one of these. The last is always the plain swap.
    least_sizes: tuple[Sizes, ...]
    #: False if there were too many readings to try, so that smaller sizes may do as well.
    complete: bool = True

    @property
    def is_minimal(self) -> bool:
        return len(self.core.add) == len(self.step.add)

    def is_within(self, sizes: Sizes) -> bool:
        return any(_reaches(sizes, least) for least in self.least_sizes)


def recognize(
    graph: ConflictGraph, add: Iterable[str], sizes: Sizes, work: int = _WORK
) -> Recognition:
    """Name the improvement that adds these sets, as a search at `sizes` would name it.

    Raises `IllegalStep` if it is none. The cost depends on the sets, not on the instance.

    >>> from ksp_core.model.instance import Instance
    >>> sets = {"a": (1, 2), "b": (3, 4), "x": (1,), "y": (2, 3), "z": (4,)}
    >>> found = recognize(ConflictGraph(Instance(sets), "ab"), "xyz", Sizes(2, 2, 6))
    >>> found.step.kind, [tuple(sizes) for sizes in found.least_sizes]
    ('dumbbell', [(1, 0, 3), (3, 0, 0)])
    """
    add = tuple(add)
    known = [name for name in add if name in graph.instance.sets]
    check_improvement(graph, Improvement(SWAP, add, graph.neighbors(*known)))
    step, part = named(graph, add, sizes, work), improvement_among(graph, add)
    core = step if len(part) == len(add) else named(graph, part, sizes, work)
    readings = shapes_of(graph, core.add, work)
    needs = {_sizes_needed(one) for one in readings if _has_separate_tails(one)}
    least = [one for one in needs if not any(_reaches(one, other) for other in needs - {one})]
    return Recognition(step, core, (*sorted(least), Sizes(len(part), 0, 0)), readings.complete)


def named(graph: ConflictGraph, add: Iterable[str], sizes: Sizes, work: int = _WORK) -> Improvement:
    """`Recognition.step` alone, for sets that are known to be an improvement."""
    add = graph.instance.in_order(add)
    if len(add) <= sizes.swap_size:
        return Improvement(SWAP, add, graph.neighbors(*add))
    return explain_at(graph, add, sizes.tail_size, work)


def shape_text(step: Improvement) -> str:
    """Such as "a plain swap", or "a theta with 2 tail changes"."""
    tails = f" with {counted(len(step.tails), 'tail change')}" if step.tails else ""
    return f"a {step.kind}{tails}" if step.pattern else "a plain swap"


def _sizes_needed(step: Improvement) -> Sizes:
    return Sizes(1, max((len(tail.add) for tail in step.tails), default=0), len(step.pattern))


def _has_separate_tails(step: Improvement) -> bool:
    removed = [name for tail in step.tails for name in tail.remove]
    return len(removed) == len(set(removed))


def _reaches(sizes: Sizes, needed: Sizes) -> bool:
    return all(map(le, needed, sizes))
