"""Algorithm LI, written to be read beside Fürer and Yu's paper (arXiv 1307.2262).

A is the packing, C the other sets, and N(P) the packed sets that the sets P meet. `graph` is the
bipartite conflict graph G(A,C) of section 2.1. Each search keeps a queue of candidates, shortest
first, and yields an `Event` for every one that it tries: see `events.py`.

Nothing is remembered between rounds, so this suits lessons. `rounds.py` runs the same algorithm
on large instances. Where improvements are equally small, the two may take different ones.

>>> sets = {"a": (1, 2), "b": (1, 3), "c": (2, 4)}
>>> for event in one_round(ConflictGraph(Instance(sets), ["a"]), Sizes(2, 2, 6)):
...     print(event.kind, event.add, event.remove, event.reason or "found")
swap ('b',) ('a',) no gain
swap ('c',) ('a',) no gain
swap ('b', 'c') ('a',) found
"""

from collections import deque
from collections.abc import Generator, Iterable, Iterator
from functools import partial
from itertools import combinations, product
from typing import TypeVar

from ksp_core.model.checker import check_improvement
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import SWAP, Improvement, PatternEdge, TailChange
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings, Sizes
from ksp_core.model.shapes import shape_of
from ksp_core.model.trace import Trace
from ksp_core.search.events import Event, Kind, Reason
from ksp_core.search.start import start_packing

Result = TypeVar("Result")
#: Yields events and returns a result: `result = yield from search` passes the events on.
Search = Generator[Event, None, Result]
Sets = tuple[str, ...]
Pattern = tuple[PatternEdge, ...]


def solve(
    instance: Instance, swap_size: int = 2, tail_size: int = 2, pattern_size: int = 6
) -> Trace:
    """Algorithm LI (section 3.1): improve the packing until a round finds nothing.

    It starts from the instance's own start, or else from the greedy packing. The paper takes
    the three sizes from ε; `paper_sizes` gives them. The time is exponential in the sizes.

    >>> solve(Instance({"a": (1, 2), "b": (1, 3), "c": (2, 4)})).packing
    ('b', 'c')
    """
    settings = Settings(swap_size=swap_size, tail_size=tail_size, pattern_size=pattern_size)
    sizes, start = settings.sizes(instance), start_packing(instance, settings)
    graph, steps = ConflictGraph(instance, start), []
    while step := next((event.step for event in one_round(graph, sizes) if event.step), None):
        check_improvement(graph, step, sizes)
        graph.apply(step)
        steps.append(step)
    return Trace(instance, settings, start, tuple(steps), "local-optimum", proved=sizes)


def one_round(graph: ConflictGraph, sizes: Sizes) -> Iterator[Event]:
    """One iteration (section 3.1): a swap, or else a canonical improvement with tail changes.

    It leaves the packing as it is. If there is an improvement, the last event has it as `step`.
    """
    swap = yield from smallest_swap(graph, sizes.swap_size)
    if not swap and sizes.pattern_size:
        edges = yield from auxiliary_multigraph(graph, sizes.tail_size)
        yield from canonical_improvement(graph, edges, sizes.pattern_size)


def smallest_swap(graph: ConflictGraph, swap_size: int) -> Search[Improvement | None]:
    """A (p+1)-improvement (section 2.1): p + 1 disjoint sets P that meet only p packed sets.

    The first set of P is the gain. Each further one takes the place of a packed set that P meets.
    By Hall's theorem, a smallest improvement can always be put in such an order.
    """
    queue: deque[Sets] = deque((v,) for v in graph.outside)
    while queue:
        P = queue.popleft()
        N = neighbors_in_turn(graph, P)
        tried = partial(Event, Kind.SWAP, P, N)
        if clash := graph.instance.find_clash(P):
            yield tried(Reason.CLASH, clash=clash)
        elif len(N) + 1 > swap_size:
            yield tried(Reason.TOO_LONG)
        elif len(P) <= len(N):
            yield tried(Reason.NO_GAIN, goes_on=True)
            next_to_replace = N[len(P) - 1]
            queue.extend((*P, c) for c in graph.rivals(next_to_replace) if c not in P)
        else:
            swap = exchange(graph, SWAP, P)
            yield tried(step=swap)
            return swap
    return None


def tail_changes(graph: ConflictGraph, v: str, u: str, tail_size: int) -> Search[list[TailChange]]:
    """The tail changes for the edge (v, u), by Definition 1: as many sets V enter as U leave.

    (1) v is not in V, (2) u is the only neighbor of v in U, and (3) U = N(V). V must also be
    disjoint from v, as in section 4.1. Each set of V takes the place of one of U, beginning with
    u. That gives the minimal tail changes, in which no smaller one is contained.
    """
    found: list[TailChange] = []
    other_neighbors = set(graph.neighbors(v)) - {u}
    queue: deque[Sets] = deque((c,) for c in graph.rivals(u) if c != v and tail_size)
    while queue:
        V = queue.popleft()
        U = (u, *(a for a in neighbors_in_turn(graph, V) if a != u))
        tried = partial(Event, Kind.TAIL, V, U, owner=v, at=u)
        if clash := graph.instance.find_clash((v, *V)):
            yield tried(Reason.CLASH, clash=clash)
        elif second := [a for a in U if a in other_neighbors]:
            yield tried(Reason.SECOND_NEIGHBOR, culprit=second[0])
        elif len(U) > tail_size:
            yield tried(Reason.TOO_LONG)
        elif len(V) < len(U):
            yield tried(Reason.UNEVEN, goes_on=True)
            next_to_replace = U[len(V)]
            queue.extend((*V, c) for c in graph.rivals(next_to_replace) if c not in (v, *V))
        else:
            yield tried()
            tail = TailChange(u, graph.instance.in_order(V), graph.instance.in_order(U))
            if tail not in found:
                found.append(tail)
    return found


def auxiliary_multigraph(graph: ConflictGraph, tail_size: int) -> Search[list[PatternEdge]]:
    """The edges of Gᴀ (sections 2.1 and 4.1), whose vertices are the packed sets.

    A set with one neighbor is a loop, and a set with two is an edge. A set with more is an edge
    between two of them, once for each consistent group of tail changes that frees the others.
    """
    edges = []
    for v in graph.outside:
        N = graph.neighbors(v)
        tails: dict[str, list[TailChange]] = {}
        if len(N) >= 3:
            for u in N:
                tails[u] = yield from tail_changes(graph, v, u, tail_size)
        for ends in combinations(N, 2) if len(N) > 1 else [(N[0], N[0])]:
            to_free = [u for u in N if u not in ends]
            if stuck := [u for u in to_free if not tails[u]]:
                yield Event(Kind.EDGE, (v,), N, Reason.NO_TAIL, route=ends, culprit=stuck[0])
            for group in product(*(tails[u] for u in to_free)):
                edge = PatternEdge(v, ends, group)
                event = consistency(graph, Kind.EDGE, (edge,), ends)
                yield event
                if not event.reason:
                    edges.append(edge)
    return edges


def canonical_improvement(
    graph: ConflictGraph, edges: list[PatternEdge], pattern_size: int
) -> Iterator[Event]:
    """A canonical improvement with tail changes (section 3.1), with the fewest edges.

    Its edges form one of the six types of Figure 1. Each type can be drawn without lifting the
    pen, so it is enough to try the walks in Gᴀ that use no edge twice.
    """
    edges_at: dict[str, list[PatternEdge]] = {a: [] for a in graph.packing}
    for edge in edges:
        for a in set(edge.ends):
            edges_at[a].append(edge)
    queue: deque[tuple[Pattern, Sets]] = deque(((), (a,)) for a in graph.packing)
    while queue:
        walk, route = queue.popleft()
        for edge, far_end in ways_on(edges_at[route[-1]], walk, route[-1]):
            event = consistency(graph, Kind.WALK, (*walk, edge), (*route, far_end))
            gains = len(event.add) > len(event.remove)
            if event.reason:
                yield event
            elif len(event.pattern) > pattern_size:
                yield event._replace(reason=Reason.TOO_LONG)
            elif gains and (shape := shape_of(event.pattern)):
                yield event._replace(step=exchange(graph, shape, event.add, event.pattern))
                return
            else:
                reason = Reason.NO_SHAPE if gains else Reason.NO_GAIN
                yield event._replace(reason=reason, goes_on=True)
                queue.append((event.pattern, event.route))


def consistency(graph: ConflictGraph, kind: Kind, pattern: Pattern, route: Sets) -> Event:
    """Are these edges and their tail changes consistent (section 3.1, after Definition 1)?

    All their sets enter the packing together, so they must be different and disjoint. We also
    ask that no two tail changes remove the same packed set.
    """
    tails = [tail for edge in pattern for tail in edge.tails]
    P = (*(edge.set for edge in pattern), *(c for tail in tails for c in tail.add))
    tried = partial(Event, kind, P, graph.neighbors(*P), pattern=pattern, route=route)
    if twice := repeated(P):
        return tried(Reason.USED_TWICE, culprit=twice[0])
    if clash := graph.instance.find_clash(P):
        return tried(Reason.CLASH, clash=clash)
    if twice := repeated(tuple(a for tail in tails for a in tail.remove)):
        return tried(Reason.USED_TWICE, culprit=twice[0])
    return tried()


def ways_on(edges: list[PatternEdge], walk: Pattern, a: str) -> Iterator[tuple[PatternEdge, str]]:
    """Of the edges at a (section 2.1), those whose sets the walk lacks, and their far ends."""
    taken = {edge.set for edge in walk}
    for edge in edges:
        if edge.set not in taken:
            first, second = edge.ends
            yield edge, second if a == first else first


def exchange(graph: ConflictGraph, kind: str, P: Sets, pattern: Pattern = ()) -> Improvement:
    """The step that replaces N(P) with P (section 2.1)."""
    return Improvement(kind, graph.instance.in_order(P), graph.neighbors(*P), pattern)


def neighbors_in_turn(graph: ConflictGraph, P: Iterable[str]) -> Sets:
    """N(P) (section 2.1), in the order in which the sets of P meet them."""
    return tuple(dict.fromkeys(a for v in P for a in graph.neighbors(v)))


def repeated(names: Sets) -> list[str]:
    return [name for index, name in enumerate(names) if name in names[:index]]
