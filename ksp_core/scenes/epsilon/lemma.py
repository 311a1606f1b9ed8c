"""Lemma 2: the more edges a multigraph has, the shorter its shortest binocular must be."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ksp_core.analysis.epsilon.binoculars import lemma_bound, shortest_binocular
from ksp_core.model.improvement import PatternEdge
from ksp_core.model.prose import counted
from ksp_core.scenes.epsilon import ring
from ksp_core.scenes.epsilon.ring import MOST_CHORDS, SIDE, VERTICES, Chord
from ksp_core.scenes.pictures.plot import Curve, Point, plot_picture, powers_of_ten
from ksp_core.scenes.scene import Panel, Picture, Row, Scene, Storyboard

_ROWS = (Row((Panel({"graph": "The multigraph"}), Panel({"plot": "Plot"}))),)
_LEGEND = {
    "node:packed": "packed set",
    "node:leaving": "would leave",
    "node:token": "point of the plot",
    "edge:edge": "outside set",
    "edge:entering": "would enter",
    "edge:tail-edge": "Lemma 2's bound",
    "edge:null": "the whole graph",
}
_LEMMA = "By Lemma 2, any n vertices with n + n/s edges have a binocular of under 4s log₂ n edges."
#: A draw in which the binocular shrinks at each of the beats.
_SEED = 0
_LARGE_S, _LARGE_N = 10, 10**6


def ring_storyboard(chords: Sequence[Chord] = (), held: int | None = None) -> Storyboard:
    """One scene: the ring with the user's edges. `held` is the first end of the next one."""
    chords = tuple(chords)
    if held is not None:
        caption = f"Now tap the other end, or {held} again for a loop."
    elif not chords:
        caption = (
            f"{VERTICES} packed sets, and a line for each outside set that meets two of them. To "
            "gain a set we need some lines that outnumber their ends: a binocular. There is none "
            "yet. Tap two boxes to join them. How long can you keep the shortest binocular?"
        )
    else:
        caption = f"{_shortest(chords)} {_promise(chords)}"
        if len(chords) >= MOST_CHORDS:
            caption += " It falls no further, so the ring takes no more edges."
    scene = _scene("live", caption, _with_shortest(chords, held), ring.length_plot(chords))
    return Storyboard("Lemma 2, live", (scene,), _ROWS, footer=_LEMMA, legend=_LEGEND)


def lemma_storyboard() -> Storyboard:
    """The same ring as a played sequence, with edges drawn at random."""
    chords: tuple[Chord, ...] = ()
    while len(chords) < MOST_CHORDS:
        chords = ring.with_random_chord(chords, _SEED)
    beats = (*_growing(chords), *_explaining(chords))
    scenes = tuple(replace(scene, step=step) for step, scene in enumerate(beats))
    return Storyboard("Lemma 2: short binoculars", scenes, _ROWS, legend=_LEGEND)


def _growing(chords: tuple[Chord, ...]) -> Iterator[Scene]:
    def with_first(count: int, caption: str, bound: bool = False, focus: str = "graph") -> Scene:
        some = chords[:count]
        plot = ring.length_plot(some, bound)
        return _scene(f"{focus} {count}", caption, _with_shortest(some), plot, focus)

    cycle, empty = ring.ring_edges(), ring.length_plot(())
    caption = (
        "Each box is a packed set. Each line is an outside set, drawn between the two packed sets "
        "that are in its way. Suppose that no two outside sets overlap."
    )
    yield _scene("ring", caption, ring.ring_picture(cycle), empty)
    caption = (
        f"To pack some lines we must throw out all their ends. Going right round the ring puts "
        f"{VERTICES} in and takes {VERTICES} out, and any part of it does worse. No gain."
    )
    yield _scene("even", caption, ring.ring_picture(cycle, cycle), empty)
    yield with_first(
        1,
        f"One more line, and {VERTICES + 1} go in for {VERTICES}. Lines that outnumber their ends, "
        "with none to spare, are called a binocular. This one needs the whole picture, so a "
        "search for short ones would miss it.",
    )
    second = with_first(2, f"Add one more at random. {_shortest(chords[:2])}")
    yield replace(second, question="If we add another line, do we still need all of them?")
    yield with_first(4, f"Two more. {_shortest(chords[:4])}")
    yield with_first(
        4,
        f"That was no luck. {_LEMMA} {_promise(chords[:4])}",
        bound=True,
        focus="plot",
    )
    for count in (MOST_CHORDS // 2, MOST_CHORDS):
        yield with_first(count, f"{_shortest(chords[:count])} {_promise(chords[:count])}", True)


def _explaining(chords: tuple[Chord, ...]) -> Iterator[Scene]:
    edges, plot = ring.ring_edges(chords), ring.length_plot(chords)
    levels, tree, meetings = _walk_outward(edges)
    caption = (
        f"Why a logarithm? Walk outward from vertex {levels[0][0]}. The ways to go multiply at "
        f"each step, so all {VERTICES} vertices are used up after "
        f"{counted(len(levels) - 1, 'step')}."
    )
    yield _scene("outward", caption, _in_levels(levels, tree), plot)
    shown = (*tree, *meetings[:2])
    found = shortest_binocular(shown)
    assert found
    caption = (
        "Every edge that the walk did not need closes a cycle. Take two of them, with the short "
        f"ways up from their ends: a binocular, here of {len(found.edges)} edges. That is the "
        "idea behind the lemma."
    )
    yield _scene("meeting", caption, _in_levels(levels, shown, found.edges), plot)
    caption = (
        f"The bound pays off on large graphs: a million vertices with 1/{_LARGE_S} more edges have "
        f"a binocular of at most {_at_large(_LARGE_N)} edges. So a search for up to (4/ε) log n "
        "edges leaves under 1 + ε edges a vertex, where an unlimited one leaves 1. That is one "
        "source of the ε in the ratio."
    )
    yield _scene("epsilon", caption, _with_shortest(chords), _growth_plot(), "plot")


def _scene(beat: str, caption: str, graph: Picture, plot: Picture, focus: str = "graph") -> Scene:
    return Scene(0, beat, caption, {"graph": graph, "plot": plot}, focus=focus)


def _with_shortest(chords: tuple[Chord, ...], held: int | None = None) -> Picture:
    found = ring.shortest_with(chords)
    return ring.ring_picture(ring.ring_edges(chords), found.edges if found else (), held)


def _shortest(chords: tuple[Chord, ...]) -> str:
    found = ring.shortest_with(chords)
    assert found
    return (
        f"With {VERTICES + len(chords)} edges, the shortest binocular puts {len(found.edges)} "
        f"sets in for {len(found.vertices)}."
    )


def _promise(chords: tuple[Chord, ...]) -> str:
    bound = lemma_bound(VERTICES, VERTICES + len(chords))
    assert bound
    return (
        f"Here n = {VERTICES} and s = {bound.s}, so the lemma promises at most {bound.edges}"
        + ", which on so small a graph is no news" * (bound.edges > VERTICES)
        + "."
    )


def _walk_outward(
    edges: Sequence[PatternEdge],
) -> tuple[list[list[str]], list[PatternEdge], list[PatternEdge]]:
    """Breadth first from vertex 1: its levels, the edges taken, and the others as they are met."""
    levels, tree, meetings = [["1"]], list[PatternEdge](), list[PatternEdge]()
    reached = {"1"}
    while levels[-1]:
        levels.append([])
        for vertex in levels[-2]:
            for edge in edges:
                if vertex in edge.ends and edge not in (*tree, *meetings):
                    new = set(edge.ends) - reached
                    (tree if new else meetings).append(edge)
                    levels[-1] += new
                    reached |= new
    return levels[:-1], tree, meetings


def _in_levels(
    levels: Sequence[Sequence[str]],
    edges: Sequence[PatternEdge],
    chosen: Sequence[PatternEdge] = (),
) -> Picture:
    places = {
        vertex: (SIDE * (at + 0.5) / len(level), SIDE * (depth + 0.5) / len(levels))
        for depth, level in enumerate(levels)
        for at, vertex in enumerate(level)
    }
    picture = ring.ring_picture(edges, chosen)
    nodes = (node._replace(x=places[node.id][0], y=places[node.id][1]) for node in picture.nodes)
    lines = (
        line._replace(bend=0.4 * (places[line.source][1] == places[line.target][1]))
        for line in picture.edges
    )
    return replace(picture, nodes=(*nodes,), edges=(*lines,), note="a row for each step")


def _at_large(vertices: int) -> int:
    bound = lemma_bound(vertices, vertices + vertices // _LARGE_S)
    assert bound
    return bound.edges


def _growth_plot() -> Picture:
    counts = [10**power for power in range(1, len(str(_LARGE_N)))]
    everything = [Point(n, n + 1, f"{n:,} vertices allow {n + 1:,} edges") for n in counts]
    promised = [Point(n, _at_large(n), f"{n:,} vertices: at most {_at_large(n)}") for n in counts]
    curves = [
        Curve("Lemma 2's bound", promised, "tail-edge", name_below=True),
        Curve("the whole graph", everything, "null"),
    ]
    x = powers_of_ten("vertices", counts[0], _LARGE_N)
    y = powers_of_ten("edges of the binocular", counts[0], _LARGE_N + 1)
    return plot_picture("On large graphs", x, y, curves, ring.PLOT_SIZE, f"s = {_LARGE_S}")
