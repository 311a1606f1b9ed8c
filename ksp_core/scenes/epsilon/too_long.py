"""Lemma 2 on a real packing: how long is the shortest binocular among the sets of B?"""

from collections.abc import Iterator, Sequence

from ksp_core.analysis.epsilon.binoculars import (
    Binocular,
    lemma_bound,
    rival_edges,
    shortest_binocular,
)
from ksp_core.analysis.proof import Proof
from ksp_core.model.improvement import PatternEdge
from ksp_core.model.prose import counted, listed
from ksp_core.scenes.beat import Beat
from ksp_core.scenes.epsilon.film import film
from ksp_core.scenes.epsilon.sketch import MOST_SETS, Sketch, exchanged
from ksp_core.scenes.highlight import Highlight
from ksp_core.scenes.pictures.message import message_picture
from ksp_core.scenes.roles import NodeRole
from ksp_core.scenes.scene import Storyboard

_TITLE = "The shortest binocular"
_LEGEND = {"edge:edge": "outside set, as an edge"}


def too_long_storyboard(proof: Proof, pattern_size: int) -> Storyboard:
    """`pattern_size` is the most edges that the search adds at once, as a pattern or a swap."""
    return film(_TITLE, proof.instance, _beats(proof, pattern_size), _LEGEND)


def _beats(proof: Proof, pattern_size: int) -> Iterator[Beat]:
    edges = rival_edges(proof.layering)
    if not edges:
        caption = (
            "No set of the rival packing B meets just one or two sets of A, so none is an edge. "
            "Choose another A, or the lesson “Binoculars too long to see”."
        )
        yield Beat("none", caption, message_picture(_TITLE, "There is no edge to draw."))
        return
    found = shortest_binocular(edges)
    shown = _in_sight(edges, found)
    sketch = Sketch(proof.layering, [edge.set for edge in shown])
    title = f"{len(shown)} of {len(edges):,} edges shown" if len(shown) < len(edges) else _TITLE
    vertices = len({end for edge in edges for end in edge.ends})
    yield Beat(
        "conflicts",
        f"The boxes are sets of the packing A. Around them are the sets of a rival packing B that "
        f"meet only one or two of them: {len(edges):,} of its {proof.layering.b:,}.",
        sketch.picture(title),
    )
    caption = (
        "Draw each as a line between the two that it meets, or as a loop on the one: "
        f"{counted(len(edges), 'edge')} on {counted(vertices, 'vertex', 'vertices')}. "
    )
    if not found:
        caption += "They nowhere outnumber their ends, so they hold no binocular of any length."
        yield Beat("edges", caption, sketch.picture(title, edges=shown))
        return
    caption += "Edges that outnumber their ends gain a set. Can you find a few that do?"
    yield Beat("edges", caption, sketch.picture(title, edges=shown))

    length, names = len(found.edges), [edge.set for edge in found.edges]
    roles: dict[str, NodeRole] = dict.fromkeys(found.vertices, "leaving")
    roles |= dict.fromkeys(names, "entering")
    fewest = (
        "No fewer of these will do." if found.is_shortest else "The search for fewer was cut short."
    )
    sight = "so it cannot see this one" if length > pattern_size else "and this one is short enough"
    yield Beat(
        "shortest",
        f"{listed(names, 8)}: {length} edges on {counted(length - 1, 'vertex', 'vertices')}, "
        f"a binocular. {fewest} The search looks for up to {counted(pattern_size, 'edge')}, "
        f"{sight}.",
        sketch.picture(title, Highlight(roles, fades=True), shown),
        "Which are the fewest edges that outnumber their ends?",
    )
    yield Beat(
        "gain",
        f"Packing them gains a set. {_promise(vertices, len(edges))}",
        sketch.picture(title, exchanged(names, found.vertices)),
    )


def _promise(vertices: int, edges: int) -> str:
    bound = lemma_bound(vertices, edges)
    if not bound:
        return "Lemma 2 did not promise it: it needs more edges than vertices, and two vertices."
    return (
        f"Some length must do, by Lemma 2: n vertices with n + n/s edges have a binocular of under "
        f"4s log₂ n edges. Here n = {vertices:,} and s = {bound.s:,}, so a search for up to "
        f"{bound.edges:,} edges can never stop at a multigraph this dense."
    )


def _in_sight(edges: Sequence[PatternEdge], found: Binocular | None) -> list[PatternEdge]:
    """The binocular first, then the edges nearest to those taken, while there is room."""
    waiting = list(dict.fromkeys([*(found.edges if found else ()), *edges]))
    shown, vertices = list[PatternEdge](), set[str]()
    while waiting and len(shown) + len(vertices) < MOST_SETS:
        edge = next((edge for edge in waiting if vertices & {*edge.ends}), waiting[0])
        waiting.remove(edge)
        shown.append(edge)
        vertices.update(edge.ends)
    return shown
