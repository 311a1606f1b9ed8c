"""How much of G(A,B) a picture can show."""

from collections import deque
from collections.abc import Callable, Collection, Iterable
from itertools import islice

from ksp_core.analysis.layers import Sides

_MOST_SETS, _MOST_FOCUS, _MOST_MISSES = 50, 24, 8


def window(sides: Sides, focus: Iterable[str], fits: Callable[[set[str]], bool]) -> frozenset[str]:
    """All of G(A,B) if it fits. Else the focus, then nearby sets of B with all their neighbors."""
    if len(sides.neighbors) <= _MOST_SETS and fits(set(sides.neighbors)):
        return frozenset(sides.neighbors)
    shown: set[str] = set()

    def take(*names: str) -> bool:
        wider = shown.union(names)
        if wider != shown and (len(wider) > _MOST_SETS or not fits(wider)):
            return False
        shown.update(names)
        return True

    seeds = list(islice(focus, _MOST_FOCUS)) or (sides.B + sides.A)[:1]
    waiting = deque(name for name in seeds if take(name))
    in_b, further, tried = set(sides.B), iter(sides.B + sides.A), set[str]()
    misses = 0
    while misses < _MOST_MISSES:
        name = waiting.popleft() if waiting else next(further, None)
        if name is None:
            break
        if name not in tried:
            tried.add(name)
            met = sides.neighbors[name]
            if take(name, *(met if name in in_b else ())):
                waiting.extend(met)
            else:
                misses += 1
    return frozenset(shown)


def with_hidden(title: str, shown: int, total: int) -> str:
    """A group's title, with the number of its sets that are not drawn."""
    return title if shown == total else f"{title} +{total - shown:,}"


def hidden_note(sides: Sides, shown: Collection[str]) -> str:
    hidden = len(sides.neighbors) - len(shown)
    return f"{len(shown)} sets shown, {hidden:,} hidden; " if hidden else ""
