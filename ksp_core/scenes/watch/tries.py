"""One try: the sentence on it, its highlight in the pictures, and its line of the pseudocode."""

from dataclasses import replace
from enum import IntEnum

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import SWAP, Improvement, TailChange
from ksp_core.model.prose import counted, listed
from ksp_core.model.settings import Sizes
from ksp_core.scenes.highlight import Highlight, highlight_of, tail_roles
from ksp_core.scenes.phrases import sharing, trade_text
from ksp_core.search.events import Event, Kind, Reason
from ksp_core.search.recognition import shape_text


class RoundLine(IntEnum):
    GROW_SWAP = 0
    DROP_SWAP = 1
    TAILS = 2
    EDGES = 3
    GROW_WALK = 4
    DROP_WALK = 5
    TAKE = 6
    STOP = 7


def pseudocode(sizes: Sizes) -> tuple[str, ...]:
    swap_size, tail_size, pattern_size = sizes
    patterns = (
        f"seek tail changes of ≤ {counted(tail_size, 'set')}" if tail_size else "(no tail changes)",
        "make each outside set an edge, if it can be",
        "grow each walk, an edge at a time",
        f"   drop it at a clash, or past {counted(pattern_size, 'edge')}",
    )
    return (
        "grow each swap, a set at a time",
        f"   drop it at a clash, or past {counted(swap_size, 'set')}",
        *(patterns if pattern_size else ("(no tail changes)", "(no edges)", "(no walks)", "")),
        "as soon as one gains, take it",
        "if none gains, stop",
    )


def line_of(event: Event) -> RoundLine:
    if event.step:
        return RoundLine.TAKE
    if event.kind is Kind.SWAP:
        return RoundLine.GROW_SWAP if event.goes_on else RoundLine.DROP_SWAP
    if event.kind is Kind.WALK:
        return RoundLine.GROW_WALK if event.goes_on else RoundLine.DROP_WALK
    return RoundLine.TAILS if event.kind is Kind.TAIL else RoundLine.EDGES


def highlight_for(event: Event) -> Highlight:
    lit = [*filter(None, [event.culprit])]
    if event.owner and event.at:
        trade = tail_roles([TailChange(event.at, event.add, event.remove)])
        highlight = Highlight({event.owner: "entering", **trade}, lit, fades=True)
    else:
        highlight = highlight_of(Improvement(SWAP, event.add, event.remove, event.pattern), lit=lit)
    if event.kind is Kind.WALK and not event.step:
        highlight = replace(highlight, lit=lit or event.route[-1:])
    return highlight.with_clash(*event.clash[:2]) if event.clash else highlight


def sentence(graph: ConflictGraph, sizes: Sizes, event: Event) -> str:
    """What is tried, and what becomes of it."""
    if event.kind is Kind.EDGE and not event.reason:
        return _edge_made(event)
    return f"{_attempt(event)} {_outcome(graph, sizes, event)}"


def _attempt(event: Event) -> str:
    add, remove = listed(event.add), listed(event.remove)
    if event.kind is Kind.SWAP:
        if not event.remove:
            return f"Try {add}, which meets no packed set."
        if len(event.add) == 1:
            return f"Try {add}, which would push out {remove}."
        return f"Try {add} together, which would push out {remove}."
    if event.kind is Kind.TAIL:
        return f"To get {event.at} out of the way of {event.owner}, try trading {remove} for {add}."
    tails = [tail for edge in event.pattern for tail in edge.tails]
    first, last = event.route[0], event.route[-1]
    if event.kind is Kind.EDGE:
        trades = f", after trading {'; '.join(map(trade_text, tails[:3]))}" if tails else ""
        if len(tails) > 3:
            trades += "; and more"
        return f"Try {event.add[0]} as an edge between {first} and {last}{trades}."
    edges = listed((edge.set for edge in event.pattern), 8)
    trades = f", with {counted(len(tails), 'tail change')}" if tails else ""
    to = "back to" if first == last else "to"
    return f"Walk from {first} along {edges} {to} {last}{trades}."


def _edge_made(event: Event) -> str:
    (edge,) = event.pattern
    first, last = edge.ends
    if first == last:
        return f"{edge.set} meets only {first}, so it becomes a loop at {first}."
    if not edge.tails:
        return f"{edge.set} meets only {first} and {last}, so it becomes an edge between them."
    return (
        f"{_attempt(event)} Then nothing else is in its way, and none of these sets clash. "
        "It becomes a dashed edge."
    )


def _outcome(graph: ConflictGraph, sizes: Sizes, event: Event) -> str:
    count = f"{len(event.add)} in and {len(event.remove)} out"
    if event.step:
        return f"That is {count}, with no clash: an improvement, {shape_text(event.step)}."
    if event.clash:
        return f"Dropped: {sharing(graph.instance, *event.clash[:2])}, so only one can be packed."
    match event.reason:
        case Reason.TOO_LONG:
            return f"Dropped as too long: {_excess(sizes, event)}."
        case Reason.NO_GAIN:
            return f"That is {count}: no gain yet. {_future(graph, event)}"
        case Reason.UNEVEN:
            return f"That is {count}, and a trade must be even. {_future(graph, event)}"
        case Reason.NO_SHAPE:
            return f"That is {count}, but none of the six shapes. {_future(graph, event)}"
        case Reason.NO_TAIL if sizes.tail_size:
            return f"Dropped: it meets {event.culprit} too, and no tail change frees that."
        case Reason.NO_TAIL:
            return f"Dropped: it meets {event.culprit} too, and tail changes are off."
        case Reason.SECOND_NEIGHBOR:
            return (
                f"Dropped: {event.owner} meets {event.culprit} too, and one tail change may "
                "remove only one of the sets in its way."
            )
        case Reason.USED_TWICE if event.culprit in graph.packed:
            return f"Dropped: two tail changes would both remove {event.culprit}."
        case Reason.USED_TWICE:
            return f"Dropped: {event.culprit} would have to enter twice."
    return f"That is {count}, so it costs nothing. It is kept as a tail change."


def _excess(sizes: Sizes, event: Event) -> str:
    if event.kind is Kind.SWAP:
        needed = f"a gain would take at least {len(event.remove) + 1} new sets"
        return f"{needed}, and a swap may have only {sizes.swap_size}"
    if event.kind is Kind.TAIL:
        needed = f"an even trade would take at least {len(event.remove)} new sets"
        return f"{needed}, and a tail change may have only {sizes.tail_size}"
    return f"it has {len(event.pattern)} edges, and a pattern may have only {sizes.pattern_size}"


def _future(graph: ConflictGraph, event: Event) -> str:
    """Longer candidates wait until all shorter ones have been tried."""
    if event.kind is Kind.WALK:
        return f"It waits its turn to go on from {event.route[-1]}, if another edge is there."
    wanted = event.remove[len(event.add) - (event.kind is Kind.SWAP)]
    if set(graph.rivals(wanted)) <= {event.owner, *event.add}:
        return f"It ends here, as no other outside set meets {wanted}."
    return f"It waits its turn to grow by another set that meets {wanted}."
