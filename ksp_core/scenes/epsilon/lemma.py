"""Lemma 2: the more edges a multigraph has, the shorter its shortest binocular must be."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ksp_core.analysis.epsilon.binoculars import (
    MOST_CHORDS,
    VERTICES,
    OutwardWalk,
    Ring,
    lemma_bound,
)
from ksp_core.model.improvement import PatternEdge
from ksp_core.model.prose import counted
from ksp_core.scenes.figure import Marks
from ksp_core.scenes.highlight import Highlight
from ksp_core.scenes.layout.plane import heading
from ksp_core.scenes.pictures.plot import Axis, Curve, Point, plot_picture, powers_of_ten
from ksp_core.scenes.scene import Edge, Panel, Picture, Row, Storyboard
from ksp_core.scenes.story import Story

_TITLE = "The multigraph"
_ROWS = (Row((Panel({"graph": _TITLE}), Panel({"plot": "Plot"}))),)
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
#: Lemma 2 on a large graph: its s, and its vertices.
_LARGE_S, _LARGE_N = 10, 10**6

_ROOM, _RADIUS = complex(360, 360), 142
_PLOT_ROOM = complex(520, 360)
_EDGE_COUNTS = Axis("edges", {count: str(count) for count in range(VERTICES, 2 * VERTICES + 1, 4)})
_LENGTHS = Axis("edges of the binocular", {4**p: str(4**p) for p in range(5)}, logarithmic=True)


def ring_storyboard(ring: Ring, held: int | None = None) -> Storyboard:
    """One scene: the ring with the user's edges. `held` is the first end of the next one."""
    if held is not None:
        caption = f"Now tap the other end, or {held} again for a loop."
    elif not ring.chords:
        caption = (
            f"{VERTICES} packed sets, and a line for each outside set that meets two of them. To "
            "gain a set we need some lines that outnumber their ends: a binocular. There is none "
            "yet. Tap two boxes to join them. How long can you keep the shortest binocular?"
        )
    else:
        caption = f"{_shortest(ring)} {_promise(ring)}"
        if ring.chords >= MOST_CHORDS:
            caption += " It falls no further, so the ring takes no more edges."
    story = Story("Lemma 2, live", rows=_ROWS, legend=_LEGEND, footer=_LEMMA)
    story.say("live", caption, _with_shortest(ring, held), _length_plot(ring))
    return story.storyboard()


def lemma_storyboard(ring: Ring, walk: OutwardWalk) -> Storyboard:
    """The chords of a full ring come one by one, and then a walk over it shows why."""
    story = Story("Lemma 2: short binoculars", rows=_ROWS, legend=_LEGEND)
    _adding_chords(story, ring)
    _why(story, ring, walk)
    return story.storyboard()


def _adding_chords(story: Story, ring: Ring) -> None:
    def add(some: Ring, caption: str, with_bound: bool = False, question: str = "") -> None:
        pictures = _with_shortest(some), _length_plot(some, with_bound)
        story.say(f"graph {some.chords}", caption, *pictures, question=question)

    bare, one, two, four = map(ring.up_to, (0, 1, 2, 4))
    caption = (
        "Each box is a packed set. Each line is an outside set, drawn between the two packed sets "
        "that are in its way. Suppose that no two outside sets overlap."
    )
    story.say("ring", caption, _with_shortest(bare), _length_plot(bare))
    caption = (
        f"To pack some lines we must throw out all their ends. Going right round the ring puts "
        f"{VERTICES} in and takes {VERTICES} out, and any part of it does worse. No gain."
    )
    story.say("even", caption, _multigraph(bare.edges, bare.edges))
    caption = (
        f"One more line, and {VERTICES + 1} go in for {VERTICES}. Lines that outnumber their ends, "
        "with none to spare, are called a binocular. This one needs the whole picture, so a "
        "search for short ones would miss it."
    )
    add(one, caption)
    question = "If we add another line, do we still need all of them?"
    add(two, f"Add one more at random. {_shortest(two)}", question=question)
    add(four, f"Two more. {_shortest(four)}")
    story.say("plot 4", f"That was no luck. {_LEMMA} {_promise(four)}", _length_plot(four))
    for some in (ring.up_to(ring.chords // 2), ring):
        add(some, f"{_shortest(some)} {_promise(some)}", with_bound=True)


def _why(story: Story, ring: Ring, walk: OutwardWalk) -> None:
    caption = (
        f"Why a logarithm? Walk outward from vertex {walk.levels[0][0]}. The ways to go multiply "
        f"at each step, so all {VERTICES} vertices are used up after "
        f"{counted(len(walk.levels) - 1, 'step')}."
    )
    story.say("outward", caption, _multigraph(walk.tree, levels=walk.levels))
    caption = (
        "Every edge that the walk did not need closes a cycle. Take two of them, with the short "
        f"ways up from their ends: a binocular, here of {len(walk.binocular.edges)} edges. That is "
        "the idea behind the lemma."
    )
    closed = _multigraph(walk.tree + walk.spare, walk.binocular.edges, levels=walk.levels)
    story.say("meeting", caption, closed)
    caption = (
        f"The bound pays off on large graphs: a million vertices with 1/{_LARGE_S} more edges have "
        f"a binocular of at most {_promised_at(_LARGE_N)} edges. So a search for up to (4/ε) log n "
        "edges leaves under 1 + ε edges a vertex, where an unlimited one leaves 1. That is one "
        "source of the ε in the ratio."
    )
    story.say("epsilon", caption, _growth_plot(), _with_shortest(ring))


def _shortest(ring: Ring) -> str:
    found = ring.shortest[-1]
    return (
        f"With {len(ring.edges)} edges, the shortest binocular puts {len(found.edges)} "
        f"sets in for {len(found.vertices)}."
    )


def _promise(ring: Ring) -> str:
    bound = lemma_bound(VERTICES, len(ring.edges))
    assert bound
    aside = ", which on so small a graph is no news" if bound.edges > VERTICES else ""
    return (
        f"Here n = {VERTICES} and s = {bound.s}, so the lemma promises at most "
        f"{bound.edges}{aside}."
    )


def _with_shortest(ring: Ring, held: int | None = None) -> Picture:
    return _multigraph(ring.edges, ring.shortest[-1].edges if ring.chords else (), held)


def _multigraph(
    edges: Sequence[PatternEdge],
    pattern: Sequence[PatternEdge] = (),
    held: int | None = None,
    levels: Sequence[Sequence[str]] = (),
) -> Picture:
    """The edges of the `pattern` enter, and their ends leave. `levels` replace the ring by rows."""
    lines = [Edge(one.set, *one.ends, "entering" if one in pattern else "edge") for one in edges]
    if levels:
        places, note = _in_rows(levels), "a row for each step"
        for at, line in enumerate(lines):
            if places[line.source].imag == places[line.target].imag:
                lines[at] = line._replace(bend=0.4)
    else:
        vertices = range(1, VERTICES + 1)
        places = {str(one): _ROOM / 2 + _RADIUS * heading(_bearing(one)) for one in vertices}
        lines = list(_bent_around_the_ring(lines))
        note = f"{VERTICES} vertices, {counted(len(lines), 'edge')}"
    highlight = Highlight({end: "leaving" for one in pattern for end in one.ends}, [str(held)])
    nodes = [highlight.node(name, place, "packed") for name, place in places.items()]
    return Marks(nodes, lines).picture(_TITLE, _ROOM, note, rigid=True, slot="graph")


def _in_rows(rows: Sequence[Sequence[str]]) -> dict[str, complex]:
    return {
        name: complex(_ROOM.real * (at + 0.5) / len(row), _ROOM.imag * (depth + 0.5) / len(rows))
        for depth, row in enumerate(rows)
        for at, name in enumerate(row)
    }


def _bearing(vertex: int) -> float:
    return 90 - 360 * (vertex - 1) / VERTICES


def _bent_around_the_ring(edges: Sequence[Edge]) -> Iterator[Edge]:
    """Loops point outward. A short chord bows inward, clear of the vertices that it passes."""
    drawn = Counter[tuple[int, int]]()
    for edge in edges:
        first, last = int(edge.source), int(edge.target)
        earlier = drawn[first, last]
        drawn[first, last] += 1
        if first == last:
            yield edge._replace(angle=(_bearing(first) + 75 * earlier) % 360)
        else:
            span = min(last - first, VERTICES - last + first)
            inward = -1 if span == last - first else 1
            bow = {2: 0.4, 3: 0.15}.get(span, 0) + earlier * 0.7 / span
            yield edge._replace(bend=inward * bow)


def _length_plot(ring: Ring, with_bound: bool = True) -> Picture:
    """The shortest binocular after each added edge."""
    truth, promise = [], []
    for count, found in enumerate(ring.shortest, VERTICES + 1):
        length, bound = len(found.edges), lemma_bound(VERTICES, count)
        truth.append(Point(count, length, f"{count} edges: the shortest binocular has {length}"))
        if bound and with_bound:
            promise.append(Point(count, bound.edges, f"{count} edges: at most {bound.edges}"))
    curves = [
        Curve("the shortest", truth, "entering", name_below=True),
        Curve("Lemma 2's bound", promise, "tail-edge"),
    ]
    title = "How long is the shortest?"
    return plot_picture(title, _EDGE_COUNTS, _LENGTHS, curves, _PLOT_ROOM).in_slot("plot")


def _growth_plot() -> Picture:
    counts = [10**power for power in range(1, len(str(_LARGE_N)))]
    everything = [Point(n, n + 1, f"{n:,} vertices allow {n + 1:,} edges") for n in counts]
    bound = [
        Point(n, _promised_at(n), f"{n:,} vertices: at most {_promised_at(n)}") for n in counts
    ]
    curves = [
        Curve("Lemma 2's bound", bound, "tail-edge", name_below=True),
        Curve("the whole graph", everything, "null"),
    ]
    x = powers_of_ten("vertices", counts[0], _LARGE_N)
    y = powers_of_ten("edges of the binocular", counts[0], _LARGE_N + 1)
    plot = plot_picture("On large graphs", x, y, curves, _PLOT_ROOM, f"s = {_LARGE_S}")
    return plot.in_slot("plot")


def _promised_at(vertices: int) -> int:
    """The most edges of the shortest binocular, at `_LARGE_S`."""
    bound = lemma_bound(vertices, vertices + vertices // _LARGE_S)
    assert bound
    return bound.edges
