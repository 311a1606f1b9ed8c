"""Hall's theorem at work: disjoint outside sets either match into A, or hold an improvement."""

from collections.abc import Iterable, Iterator

from ksp_core.model.conflicts import ConflictGraph


def improvements_among(graph: ConflictGraph, names: Iterable[str]) -> Iterator[tuple[str, ...]]:
    """Improvements made of these pairwise disjoint outside sets; none is yielded iff none exists.

    Each set in turn looks for a packed neighbor of its own along alternating paths. One that
    finds none has reached p + 1 sets with p neighbors, and no part of those is an improvement.
    """
    neighbors = {name: graph.neighbors(name) for name in names}
    holder: dict[str, str] = {}
    held: dict[str, str] = {}
    for name in neighbors:
        reached, came_from = [name], dict[str, str]()
        free = None
        for outside in reached:
            for packed in neighbors[outside]:
                if packed not in came_from:
                    came_from[packed] = outside
                    if packed in holder:
                        reached.append(holder[packed])
                    else:
                        free = packed
            if free is not None:
                break
        if free is None:
            yield graph.instance.in_order(reached)
        while free is not None:
            outside = came_from[free]
            released = held.get(outside)
            holder[free], held[outside] = outside, free
            free = released


def improvement_among(graph: ConflictGraph, names: Iterable[str]) -> tuple[str, ...]:
    """A small improvement made of these pairwise disjoint outside sets, or () if none exists."""
    return min(improvements_among(graph, names), key=len, default=())
