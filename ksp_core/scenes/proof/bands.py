"""G(A,B) in two rows cut into framed groups, and how much of it fits."""

from collections import deque
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from itertools import islice

from ksp_core.analysis.layers import Layering
from ksp_core.analysis.proof import Proof
from ksp_core.scenes.layout.plane import widest
from ksp_core.scenes.metrics import text_width
from ksp_core.scenes.pictures.marking import Marking, sharing
from ksp_core.scenes.roles import EdgeRole
from ksp_core.scenes.scene import Edge, Node

#: The room for a picture across the whole page, and beside the ledger.
PAGE = complex(1320, 430)
COLUMN = complex(610, 400)

_MOST_MAGNIFIED = 1.55
_SEAT_GAP, _PADDING, _GROUP_GAP = 6, 8, 6
_MOST_SETS, _MOST_FOCUS, _MOST_MISSES = 50, 24, 8


def group_width(rows: Iterable[Collection[str]], *captions: str) -> float:
    """The room that a group needs for its longest row and its captions."""
    seats = (len(row) * (widest(row) + _SEAT_GAP) for row in rows)
    return max(*seats, *map(text_width, captions)) + _PADDING + _GROUP_GAP


def canvas(needed: float, room: complex) -> complex:
    """A picture smaller than its room is drawn with larger labels."""
    return room * min(1, max(1 / _MOST_MAGNIFIED, 1.15 * needed / room.real))


def spans(needs: Sequence[float], width: float) -> list[tuple[float, float]]:
    """The left and right of each group, when they share `width` by their needs."""
    found, left = [], 0.0
    for need in needs:
        right = left + width * need / sum(needs)
        found.append((left + _GROUP_GAP / 2, right - _GROUP_GAP / 2))
        left = right
    return found


def seats(names: Sequence[str], span: tuple[float, float], y: float) -> dict[str, complex]:
    left, right = span[0] + _PADDING / 2, span[1] - _PADDING / 2
    return {
        name: complex(left + (right - left) * (at + 0.5) / len(names), y)
        for at, name in enumerate(names)
    }


def heading(title: str, shown: int, total: int) -> str:
    return title if shown == total else f"{title} +{total - shown:,}"


def window(
    layering: Layering, focus: Iterable[str], fits: Callable[[set[str]], bool]
) -> frozenset[str]:
    """All of G(A,B) if it fits. Else the focus, then nearby sets of B with all their neighbors."""
    if len(layering.neighbors) <= _MOST_SETS and fits(set(layering.neighbors)):
        return frozenset(layering.neighbors)
    shown: set[str] = set()

    def take(*names: str) -> bool:
        wider = shown.union(names)
        if wider != shown and (len(wider) > _MOST_SETS or not fits(wider)):
            return False
        shown.update(names)
        return True

    seeds = list(islice(focus, _MOST_FOCUS)) or (layering.B + layering.A)[:1]
    waiting = deque(name for name in seeds if take(name))
    in_b, further, tried = set(layering.B), iter(layering.B + layering.A), set[str]()
    misses = 0
    while misses < _MOST_MISSES:
        name = waiting.popleft() if waiting else next(further, None)
        if name is None:
            break
        if name not in tried:
            tried.add(name)
            met = layering.neighbors[name]
            if take(name, *(met if name in in_b else ())):
                waiting.extend(met)
            else:
                misses += 1
    return frozenset(shown)


def hidden_note(layering: Layering, shown: Collection[str]) -> str:
    hidden = len(layering.neighbors) - len(shown)
    return f"{len(shown)} sets shown, {hidden:,} hidden; " if hidden else ""


def set_nodes(proof: Proof, places: Mapping[str, complex], marking: Marking) -> tuple[Node, ...]:
    return tuple(
        marking.node(name, place, "packed" if name in proof.graph.packed else "outside")
        for name, place in places.items()
    )


def conflicts(proof: Proof, shown: Collection[str]) -> list[tuple[str, str]]:
    """The edges among the shown sets, each as its ends in A and in B."""
    return [
        (packed, name)
        for name in shown
        if name not in proof.graph.packed
        for packed in proof.layering.neighbors[name]
        if packed in shown
    ]


def conflict_line(proof: Proof, packed: str, name: str, role: EdgeRole, faded: bool) -> Edge:
    position = proof.instance.position
    tip = sharing(proof.instance, packed, name)
    return Edge(f"{position[packed]}-{position[name]}", packed, name, role, tip=tip, faded=faded)
