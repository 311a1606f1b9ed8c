"""How each picture comes from the one before it, shown on one set at a time and once in a run.

Sets shrink to nodes, and nodes turn into edges and loops. Each kind of change takes two beats: the
set is singled out where it is, and then it moves.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import SWAP, Improvement, PatternEdge
from ksp_core.model.prose import counted, listed
from ksp_core.scenes.explorer.pseudocode import Line
from ksp_core.scenes.explorer.stage import Stage
from ksp_core.scenes.highlight import Highlight
from ksp_core.scenes.layout.plane import Placement
from ksp_core.scenes.phrases import trade_text
from ksp_core.scenes.pictures.conflicts import ConflictsFigure
from ksp_core.scenes.roles import NodeRole
from ksp_core.scenes.scene import Picture, Scene


def shrinking_scenes(stage: Stage) -> Iterator[Scene]:
    """One outside set on the packed sets that it meets, and then all of them as nodes."""
    graph, places = stage.graph, stage.rows.places
    name = _first_example(stage)
    if name is None:
        return
    met, highlight = graph.neighbors(name), Highlight(lit=(name,))
    scene = partial(stage.scene, 0, highlight=highlight, line=Line.CONFLICTS)
    shown = {one: at for one, at in places.items() if one in graph.packed or one == name}
    nodes = ConflictsFigure(graph, Placement(shown, stage.rows.size)).show(highlight)
    bare = stage.auxiliary.with_only(()).light()
    each, them = ("each of ", "them") if len(met) > 1 else ("", met[0])
    caption = (
        f"{name} is outside the packing. It shares an element with {each}{listed(met)}: we say "
        f"that it meets {them}. Packing {name} would push {them} out."
    )
    empty = replace(nodes, nodes=(), edges=(), note="not drawn yet")
    yield scene("overlap", caption, instead={"conflicts": empty, "auxiliary": bare})
    caption = (
        "All that matters is which sets meet, so shrink each set to a node. The packed sets line "
        f"up on one side, and {name} goes to the other, with a line to {listed(met)}."
    )
    instead = {"conflicts": replace(nodes, note="one outside set so far"), "auxiliary": bare}
    yield scene("nodes", caption, instead=instead, focus="conflicts", grows_from="world")


def _first_example(stage: Stage) -> str | None:
    """Best is a set that meets two. Of a large world, only the first step's sets are in sight."""
    graph, places = stage.graph, stage.rows.places
    for names in (places, stage.steps[0].add if stage.steps else ()):
        fitting = [
            name
            for name in names
            if name not in graph.packed
            and graph.degree(name)
            and all(one in places for one in (name, *graph.neighbors(name)))
        ]
        name = min(fitting, key=lambda name: abs(graph.degree(name) - 2.1), default=None)
        if name is not None:
            world = stage.world_picture(0, Highlight(lit=(name,)))
            outlines = (region for region in world.regions if not region.on_pointing)
            if name in {node.key for node in world.nodes} | {one.key for one in outlines}:
                return name
    return None


def conflicts_scene(number: int, stage: Stage, multigraph_follows: bool) -> Scene:
    graph = stage.graph
    outside = [name for name in stage.rows.places if name not in graph.packed]
    by_degree = Counter(min(graph.degree(name), 3) for name in outside)
    tally = [
        f"{by_degree[degree]} meet{'s' * (by_degree[degree] == 1)} {words}"
        for degree, words in enumerate(("none", "one", "two", "three or more"))
        if by_degree[degree]
    ]
    caption = (
        "Every outside set gets a node, and a line to each packed set that it meets. "
        "This is the conflict graph."
        if number == 1
        else "Look again: the lines now join each outside set to the sets it meets in the new "
        f"packing of {len(graph.packed):,}."
    )
    if outside:
        shown = " shown" * (not stage.is_whole)
        caption += f" Of the {counted(len(outside), 'outside set')}{shown}, {listed(tally)}."
    instead = {"auxiliary": stage.auxiliary.with_only(()).light()} if multigraph_follows else {}
    return stage.scene(
        number, "conflicts", caption, instead=instead, focus="conflicts", line=Line.CONFLICTS
    )


def multigraph_scenes(
    number: int, stage: Stage, opening: str, is_first: bool, with_tails: PatternEdge | None = None
) -> list[Scene]:
    """The multigraph grows out of the conflict graph. `opening` says why it is needed.

    If it `is_first` in the run, an edge and a loop are made one by one. So is `with_tails`.
    """
    plain = [PatternEdge(edge.set, edge.ends) for edge in stage.auxiliary.edges if not edge.tails]
    # A set that has just left would be a confusing first example.
    once_packed = {name for step in stage.steps[: number - 1] for name in step.remove}
    plain.sort(key=lambda edge: edge.set in once_packed)
    builder = _Builder(number, stage, [] if is_first else plain)
    scenes: list[Scene] = []
    if is_first:
        for edge in [edge for edge in plain if not _is_loop(edge)][:1]:
            scenes += builder.edge(edge)
        for edge in [edge for edge in plain if _is_loop(edge)][:1]:
            scenes += builder.loop(edge)
    if with_tails and all(name in stage.rows.places for name in _sets_of(with_tails)):
        scenes += builder.tail_edge(with_tails)
    scenes.append(builder.whole(is_first))
    caption = f"{opening} {scenes[0].caption}".lstrip()
    while_asking = {**scenes[0].while_asking, "caption": caption}
    return [replace(scenes[0], caption=caption, while_asking=while_asking), *scenes[1:]]


class _Builder:
    """Adds edges to a multigraph that has those `drawn` already."""

    def __init__(self, number: int, stage: Stage, drawn: Sequence[PatternEdge]) -> None:
        self._stage, self._drawn = stage, list(drawn)
        self._scene = partial(stage.scene, number, line=Line.AUXILIARY)

    def edge(self, edge: PatternEdge) -> Iterator[Scene]:
        name, (one, other) = edge.set, edge.ends
        highlight = self._singling_out(name)
        caption = f"Look at {name}. It has two lines, to {one} and to {other}."
        yield self._in_conflicts("meets-two", caption, highlight)
        caption = (
            f"Keep the packed sets as vertices, and pull {name} and its two lines into one edge "
            f"from {one} to {other}. Packing an edge pushes out its two ends."
        )
        yield self._becoming("edge", caption, highlight, edge)

    def loop(self, edge: PatternEdge) -> Iterator[Scene]:
        name, vertex = edge.set, edge.ends[0]
        highlight = self._singling_out(name)
        caption = f"{name} has a single line: it meets only {vertex}."
        yield self._in_conflicts("meets-one", caption, highlight)
        caption = (
            f"With the packed sets as vertices, {name} becomes an edge with both ends at {vertex}: "
            "a loop."
        )
        yield self._becoming("loop", caption, highlight, edge)

    def tail_edge(self, edge: PatternEdge) -> Iterator[Scene]:
        name, (one, other) = edge.set, edge.ends
        met = self._stage.graph.neighbors(name)
        caption = (
            f"{name} has {len(met)} lines, to {listed(met)}. An edge has only two ends, so {name} "
            f"must first get clear of {counted(len(met) - 2, 'packed set')}."
        )
        yield self._in_conflicts("meets-more", caption, self._singling_out(name))

        trade = Improvement(
            SWAP,
            tuple(new for tail in edge.tails for new in tail.add),
            tuple(old for tail in edge.tails for old in tail.remove),
        )
        roles: dict[str, NodeRole] = dict.fromkeys(edge.ends, "packed")
        roles |= dict.fromkeys(trade.add, "tail-in")
        roles |= dict.fromkeys(trade.remove, "tail-out")
        highlight = Highlight(roles, (name,), fades=True)
        traded = _after_trade(self._stage, trade, highlight)
        caption = (
            f"Suppose we trade {trade_text(trade)}. The packing keeps its size, and {name} now "
            f"meets only {one} and {other}. Such an even trade is called a tail change."
        )
        scene = self._in_conflicts("trade", caption, highlight, conflicts=traded)
        yield replace(scene, focus="world") if self._stage.is_board else scene
        caption = (
            f"With two lines left, {name} becomes an edge from {one} to {other}. It is dashed, "
            "because it can be packed only together with that trade."
        )
        yield self._becoming("tail-edge", caption, highlight, edge, conflicts=traded)

    def whole(self, is_first: bool) -> Scene:
        edges = self._stage.auxiliary.edges
        dashed = [edge.set for edge in edges if edge.tails]
        loops = sum(edge.ends[0] == edge.ends[1] for edge in edges)
        counts = {"solid edge": len(edges) - len(dashed) - loops, "loop": loops}
        counts["dashed edge"] = len(dashed)
        tally = listed(counted(count, noun) for noun, count in counts.items() if count)
        if len(edges) < len(self._stage.survey.edges) or not self._stage.is_whole:
            tally += " in the part that is drawn"
        caption = (
            "Do so for each set with one or two lines. That gives the auxiliary multigraph, "
            f"here with {tally}."
            if is_first
            else f"Turn the outside sets into edges again. Here that gives {tally}."
        )
        if dashed:
            caption += (
                f" Each dashed edge is one way to trade {listed(dict.fromkeys(dashed), 3)} clear "
                "of all but two packed sets."
            )
        return self._scene("auxiliary", caption, focus="auxiliary", grows_from="conflicts")

    def _singling_out(self, name: str) -> Highlight:
        return Highlight(dict.fromkeys(self._stage.graph.neighbors(name), "packed"), (name,), True)

    def _in_conflicts(
        self, beat: str, caption: str, highlight: Highlight, **instead: Picture
    ) -> Scene:
        instead["auxiliary"] = self._stage.auxiliary.with_only(self._drawn).light()
        return self._scene(beat, caption, highlight, instead=instead, focus="conflicts")

    def _becoming(
        self, beat: str, caption: str, highlight: Highlight, edge: PatternEdge, **instead: Picture
    ) -> Scene:
        self._drawn.append(edge)
        instead["auxiliary"] = self._stage.auxiliary.with_only(self._drawn).show(highlight)
        return self._scene(
            beat, caption, highlight, instead=instead, focus="auxiliary", grows_from="conflicts"
        )


def _after_trade(stage: Stage, trade: Improvement, highlight: Highlight) -> Picture:
    """The conflict graph with the traded sets in each other's seats."""
    graph = ConflictGraph(stage.graph.instance, stage.graph.packed)
    graph.apply(trade)
    places = dict(stage.rows.places)
    new = sorted(trade.add, key=lambda name: places[name].real)
    old = sorted(trade.remove, key=lambda name: places[name].real)
    for one, other in zip(new, old, strict=True):
        places[one], places[other] = places[other], places[one]
    picture = ConflictsFigure(graph, Placement(places, stage.rows.size)).show(highlight)
    return replace(picture, note="as it would be after the trade")


def _sets_of(edge: PatternEdge) -> Iterable[str]:
    return (edge.set, *edge.ends, *(name for tail in edge.tails for name in tail.add + tail.remove))


def _is_loop(edge: PatternEdge) -> bool:
    return edge.ends[0] == edge.ends[1]
