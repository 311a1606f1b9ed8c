"""Two rows, the packed sets above the others, in which a step moves only the sets it exchanges."""

import math
from collections.abc import Iterable, Mapping, Sequence
from statistics import fmean

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import Improvement
from ksp_core.scenes.layout.plane import WIDE, Placement, widest
from ksp_core.scenes.metrics import NODE_HEIGHT

_SWEEPS = 10
_MARGIN = 22
_TIER_HEIGHT = NODE_HEIGHT + 4
_ROOMY_SEAT = 62
_ROOM_FOR_LINES = 110


def seats_across(names: Iterable[str], size: complex) -> int:
    """How many of these sets fit side by side."""
    return max(1, int(size.real // (widest(names) + 5)) - 1)


def seats(names: Iterable[str], size: complex = WIDE) -> int:
    """How many fit in all, in as many tiers as leave room for the lines between the rows."""
    return seats_across(names, size) * max(1, int((size.imag - _ROOM_FOR_LINES) // _TIER_HEIGHT))


def plan_rows(
    graph: ConflictGraph,
    shown: Sequence[str],
    steps: Sequence[Improvement] = (),
    size: complex = WIDE,
) -> list[Placement]:
    """Places for the shown sets at the graph's packing and after each step.

    A set that enters takes the seat of one that leaves, and the other way round. The seats that
    later steps add to the top row are kept empty from the start.
    """
    top, bottom = untangled(graph, shown)
    # A seat is named after its row and its first occupant.
    top_seats = [("top", name) for name in top]
    bottom_seats = [("bottom", name) for name in bottom]
    seatings = [{seat[1]: seat for seat in top_seats + bottom_seats}]
    for number, step in enumerate(steps):
        seating = dict(seatings[-1])
        entering = [name for name in step.add if name in seating]
        entering.sort(key=lambda name: bottom_seats.index(seating[name]))
        leaving = [name for name in step.remove if name in seating]
        leaving.sort(key=lambda name: top_seats.index(seating[name]))
        freed_above = [seating[name] for name in leaving]
        freed_below = [seating[name] for name in entering]
        for name in entering[len(leaving) :]:
            share = bottom_seats.index(seating[name]) / len(bottom_seats)
            at = top_seats.index(freed_above[-1]) + 1 if leaving else round(share * len(top_seats))
            freed_above.append((f"top {number}", name))
            top_seats.insert(at, freed_above[-1])
        for name in leaving[len(entering) :]:
            freed_below.append((f"bottom {number}", name))
            bottom_seats.append(freed_below[-1])
        seating.update(zip(entering, freed_above, strict=False))
        seating.update(zip(leaving, freed_below, strict=False))
        seatings.append(seating)

    # A picture narrower than its panel is drawn with larger labels.
    wanted = max(len(top_seats), len(bottom_seats)) * max(_ROOMY_SEAT, widest(shown) + 16)
    size = complex(min(size.real, max(WIDE.real / 2, wanted)), size.imag)
    where = dict(zip(top_seats, _row(len(top_seats), shown, size, above=True), strict=True))
    where.update(zip(bottom_seats, _row(len(bottom_seats), shown, size, above=False), strict=True))
    return [Placement({name: where[seat] for name, seat in one.items()}, size) for one in seatings]


def untangled(graph: ConflictGraph, shown: Sequence[str]) -> tuple[list[str], list[str]]:
    """The two rows, ordered for few crossings: depth first, then by barycenters."""
    adjacent: dict[str, list[str]] = {name: [] for name in shown}
    for name in shown:
        if name not in graph.packed:
            for packed in graph.neighbors(name):
                if packed in adjacent:
                    adjacent[name].append(packed)
                    adjacent[packed].append(name)
    order = _depth_first(adjacent)
    rows = (
        [name for name in order if name in graph.packed],
        [name for name in order if name not in graph.packed],
    )
    share = {name: (at + 0.5) / len(row) for row in rows for at, name in enumerate(row)}
    for _ in range(_SWEEPS):
        for row in rows:
            row.sort(key=lambda name: fmean([share[met] for met in adjacent[name] or [name]]))
            share.update((name, (at + 0.5) / len(row)) for at, name in enumerate(row))
    return rows


def _depth_first(adjacent: Mapping[str, list[str]]) -> list[str]:
    seen: dict[str, None] = {}
    pending = sorted(adjacent, key=lambda name: len(adjacent[name]))[::-1]
    while pending:
        name = pending.pop()
        if name not in seen:
            seen[name] = None
            pending.extend(sorted(adjacent[name], key=lambda met: -len(adjacent[met])))
    return list(seen)


def _row(count: int, names: Sequence[str], size: complex, *, above: bool) -> list[complex]:
    """A crowded row zigzags over several tiers."""
    tiers = math.ceil(count / seats_across(names, size))
    margin = max(widest(names) / 2 + 6, size.real / (2 * count or 1))
    stride = (size.real - 2 * margin) / max(count - 1, 1)
    depths = [_MARGIN + at % tiers * _TIER_HEIGHT for at in range(count)]
    return [
        complex(margin + at * stride, depth if above else size.imag - depth)
        for at, depth in enumerate(depths)
    ]
