"""What a click on a set tells: its neighbors, its tail changes, and whether it is an edge."""

from collections.abc import Iterator

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.prose import counted, listed
from ksp_core.scenes.phrases import tail_text
from ksp_core.search.inspection import Answer, AuxiliaryEdge, Inspector

_TAILS_LISTED = 2
_MOST_LINES = 6


def describe_set(
    graph: ConflictGraph,
    inspector: Inspector,
    tail_size: int,
    name: str,
    edges: Answer[AuxiliaryEdge],
) -> tuple[str, ...]:
    if name in graph.packed:
        rivals = graph.rivals(name)
        return (
            f"Degree {len(rivals):,}: the outside sets that meet it are {listed(rivals, 12)}.",
            "It is packed, so in the auxiliary multigraph it is a vertex and not an edge.",
        )
    met = graph.neighbors(name)
    degree = f"Degree {len(met)}: it meets {listed(met, 12) if met else 'no packed set'}."
    if not met:
        return degree, "Not an edge: it fits into the packing as it is."
    if len(met) == 1:
        return degree, f"A loop at {met[0]}, its only neighbor. It needs no tail change."
    if len(met) == 2:
        return degree, "An edge between these two. It needs no tail change."
    if not tail_size:
        return (
            degree,
            "Not an edge: it has more than 2 neighbors, and this run has no tail changes.",
        )
    return degree, *_with_tails(inspector, tail_size, name, met, edges)


def _with_tails(
    inspector: Inspector,
    tail_size: int,
    name: str,
    met: tuple[str, ...],
    edges: Answer[AuxiliaryEdge],
) -> Iterator[str]:
    tails = {at: inspector.tail_changes(name, at, _TAILS_LISTED) for at in met}
    freed = [at for at in met if tails[at]]
    stuck = [at for at in met if not tails[at] and tails[at].complete]
    needs = f"it needs tail changes at {len(met) - 2} of its neighbors"
    if edges:
        pairs = listed((f"{edge.ends[0]}–{edge.ends[1]}" for edge in edges), _MOST_LINES)
        yield f"After {counted(len(met) - 2, 'tail change')} it is an edge: {pairs}."
    elif len(stuck) > 2:
        yield f"Not an edge: {needs}, and {len(stuck)} of the {len(met)} have none."
    elif edges.complete:
        yield f"Not an edge: {needs}, and those that exist share a set or an element."
    else:
        yield f"Undecided: {needs}, and there were too many to try them all here."
    for at in freed[:_MOST_LINES]:
        more = "" if tails[at].complete else "; perhaps more"
        yield f"Tail change at {at}: {'; or '.join(map(tail_text, tails[at]))}{more}."
    if rest := freed[_MOST_LINES:]:
        yield f"There are tail changes at {listed(rest)} too."
    if stuck:
        yield f"No tail change of size up to {tail_size:,} at {listed(stuck)}."
