"""Lemma 2: the more edges a multigraph has, the shorter its shortest binocular must be."""

from dataclasses import replace

from ksp_core.analysis.epsilon.binoculars import lemma_bound
from ksp_core.analysis.epsilon.ring import MOST_CHORDS, VERTICES, OutwardWalk, Ring
from ksp_core.model.prose import counted
from ksp_core.scenes.epsilon.chords import TITLE, ChordsFigure, Joined
from ksp_core.scenes.epsilon.plots import LARGE_N, LARGE_S, growth_plot, length_plot, promised_at
from ksp_core.scenes.scene import Panel, Picture, Row, Storyboard
from ksp_core.scenes.story import Story

_ROWS = (Row((Panel({"graph": TITLE}), Panel({"plot": "Plot"}))),)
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
_GRAPH = ChordsFigure()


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
    story.say("live", caption, _with_shortest(ring, held), length_plot(ring))
    return story.storyboard()


def lemma_storyboard(ring: Ring, walk: OutwardWalk) -> Storyboard:
    """The chords of a full ring come one by one, and then a walk over it shows why."""
    story = Story("Lemma 2: short binoculars", rows=_ROWS, legend=_LEGEND)
    _adding_chords(story, ring)
    _why(story, ring, walk)
    return story.storyboard()


def _adding_chords(story: Story, ring: Ring) -> None:
    def add(some: Ring, caption: str, with_bound: bool = False, question: str = "") -> None:
        pictures = _with_shortest(some), length_plot(some, with_bound)
        story.say(f"graph {some.chords}", caption, *pictures, question=question)

    bare, one, two, four = map(ring.up_to, (0, 1, 2, 4))
    caption = (
        "Each box is a packed set. Each line is an outside set, drawn between the two packed sets "
        "that are in its way. Suppose that no two outside sets overlap."
    )
    story.say("ring", caption, _with_shortest(bare), length_plot(bare))
    caption = (
        f"To pack some lines we must throw out all their ends. Going right round the ring puts "
        f"{VERTICES} in and takes {VERTICES} out, and any part of it does worse. No gain."
    )
    story.say("even", caption, _GRAPH.show(Joined(edges=bare.edges, pattern=bare.edges)))
    caption = (
        f"One more line, and {VERTICES + 1} go in for {VERTICES}. Lines that outnumber their ends, "
        "with none to spare, are called a binocular. This one needs the whole picture, so a "
        "search for short ones would miss it."
    )
    add(one, caption)
    question = "If we add another line, do we still need all of them?"
    add(two, f"Add one more at random. {_shortest(two)}", question=question)
    add(four, f"Two more. {_shortest(four)}")
    story.say("plot 4", f"That was no luck. {_LEMMA} {_promise(four)}", length_plot(four))
    for some in (ring.up_to(ring.chords // 2), ring):
        add(some, f"{_shortest(some)} {_promise(some)}", with_bound=True)


def _why(story: Story, ring: Ring, walk: OutwardWalk) -> None:
    caption = (
        f"Why a logarithm? Walk outward from vertex {walk.levels[0][0]}. The ways to go multiply "
        f"at each step, so all {VERTICES} vertices are used up after "
        f"{counted(len(walk.levels) - 1, 'step')}."
    )
    tree = Joined(edges=walk.tree, levels=walk.levels)
    story.say("outward", caption, _GRAPH.show(tree))
    caption = (
        "Every edge that the walk did not need closes a cycle. Take two of them, with the short "
        f"ways up from their ends: a binocular, here of {len(walk.binocular.edges)} edges. That is "
        "the idea behind the lemma."
    )
    closed = replace(tree, edges=walk.tree + walk.spare, pattern=walk.binocular.edges)
    story.say("meeting", caption, _GRAPH.show(closed))
    caption = (
        f"The bound pays off on large graphs: a million vertices with 1/{LARGE_S} more edges have "
        f"a binocular of at most {promised_at(LARGE_N)} edges. So a search for up to (4/ε) log n "
        "edges leaves under 1 + ε edges a vertex, where an unlimited one leaves 1. That is one "
        "source of the ε in the ratio."
    )
    story.say("epsilon", caption, growth_plot(), _with_shortest(ring))


def _with_shortest(ring: Ring, held: int | None = None) -> Picture:
    shortest = ring.shortest[-1].edges if ring.chords else ()
    lit = () if held is None else [str(held)]
    return _GRAPH.show(Joined(lit=lit, edges=ring.edges, pattern=shortest))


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
