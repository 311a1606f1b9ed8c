"""Which sets to draw: all of them if that can be read, else those around the ones that matter."""

from collections import deque
from collections.abc import Iterable

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.scenes.layout.plane import WIDE, widest
from ksp_core.scenes.layout.rows import capacity

MOST_SETS = 52
_MOST_CONFLICTS = 150
_NEIGHBORHOOD_SETS = 34
_NEIGHBORHOOD_PACKED = 13
_NEIGHBORHOOD_CONFLICTS = 60
_RIVALS_WEIGHED = 60
#: Longer names leave room for fewer vertices in the auxiliary multigraph.
_VERTEX_ROOM = 560


def fits_whole(graph: ConflictGraph, size: complex = WIDE) -> bool:
    names = graph.instance.sets
    return (
        len(names) <= min(MOST_SETS, capacity(list(names)[:MOST_SETS], size))
        and sum(map(graph.degree, graph.outside)) <= _MOST_CONFLICTS
    )


def neighborhood(
    graph: ConflictGraph, focus: Iterable[str], size: complex = WIDE
) -> tuple[str, ...]:
    """The focus with its packed neighbors, then nearby outside sets of low degree with theirs.

    Every outside set shown has all its neighbors shown, unless the focus alone is too large. With
    no focus, the first packed sets serve as one.
    """
    focus = list(focus)
    shown = dict.fromkeys(name for one in focus for name in (one, *graph.neighbors(one)))
    room = min(MOST_SETS, capacity(list(shown)[:MOST_SETS], size))
    if len(shown) > room:
        return graph.instance.in_order(list(shown)[:room])
    conflicts = sum(graph.degree(name) for name in shown if name not in graph.packed)
    pending = deque(name for name in shown if name in graph.packed)
    if not pending:
        pending.extend(graph.packing[: 0 if focus else _NEIGHBORHOOD_PACKED // 2])
        shown |= dict.fromkeys(pending)
    if not pending:
        pending.extend(focus or list(graph.instance.sets)[:1])
        shown |= dict.fromkeys(pending)
    rivals: dict[str, deque[str]] = {}
    # One rival of each packed set in turn, so that the first does not use up the room.
    while pending and len(shown) < min(_NEIGHBORHOOD_SETS, capacity(shown, size) - 2):
        hub = pending.popleft()
        if hub not in rivals:
            rivals[hub] = deque(sorted(graph.rivals(hub)[:_RIVALS_WEIGHED], key=graph.degree))
        if not rivals[hub]:
            continue
        rival = rivals[hub].popleft()
        pending.append(hub)
        met = graph.neighbors(rival)
        if rival in shown or conflicts + len(met) > _NEIGHBORHOOD_CONFLICTS:
            continue
        new = [name for name in met if name not in shown]
        packed = sum(name in graph.packed for name in shown) + len(new)
        if new and packed > min(_NEIGHBORHOOD_PACKED, _VERTEX_ROOM // widest(met)):
            continue
        shown |= dict.fromkeys([rival, *new])
        conflicts += len(met)
        pending.extend(new)
    return graph.instance.in_order(shown)


def sets_to_show(graph: ConflictGraph, focus: Iterable[str]) -> tuple[str, ...]:
    return tuple(graph.instance.sets) if fits_whole(graph) else neighborhood(graph, focus)
