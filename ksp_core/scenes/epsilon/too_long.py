"""Lemma 2 on a real packing: how long is the shortest binocular among the sets of B?"""

from collections.abc import Sequence
from dataclasses import replace

from ksp_core.analysis.epsilon.binoculars import Binocular, lemma_bound, rival_edges
from ksp_core.analysis.proof import Proof
from ksp_core.model.improvement import SWAP, Improvement, PatternEdge
from ksp_core.model.prose import counted, listed
from ksp_core.scenes.epsilon.rivals import MOST_SETS, AsEdges, RivalsFigure, exchanged
from ksp_core.scenes.figure import message_picture
from ksp_core.scenes.highlight import highlight_of
from ksp_core.scenes.scene import Storyboard
from ksp_core.scenes.story import Story

_TITLE = "The shortest binocular"
_LEGEND = {"edge:edge": "outside set, as an edge"}


def too_long_storyboard(proof: Proof, found: Binocular | None, reach: int) -> Storyboard:
    """`found` is the shortest among the edges of B. The search adds up to `reach` at once."""
    story = Story(f"{proof.instance.name or 'Instance'}: {_TITLE}", proof.instance, legend=_LEGEND)
    if edges := rival_edges(proof.layering):
        _among(story, proof, edges, found, reach)
    else:
        caption = (
            "No set of the rival packing B meets just one or two sets of A, so none is an edge. "
            "Choose another A, or the lesson “Binoculars too long to see”."
        )
        story.say("none", caption, message_picture(_TITLE, "There is no edge to draw."))
    return story.storyboard()


def _among(
    story: Story, proof: Proof, edges: Sequence[PatternEdge], found: Binocular | None, reach: int
) -> None:
    shown = _in_sight(edges, found)
    note = f"{len(shown)} of {len(edges):,} edges shown" if len(shown) < len(edges) else ""
    figure = RivalsFigure(proof, [edge.set for edge in shown], note)
    caption = (
        "The boxes are sets of the packing A. Around them are the sets of a rival packing B that "
        f"meet only one or two of them: {len(edges):,} of its {proof.layering.b:,}."
    )
    story.say("conflicts", caption, figure.show(AsEdges(title=_TITLE)))
    vertices = len({end for edge in edges for end in edge.ends})
    caption = (
        "Draw each as a line between the two that it meets, or as a loop on the one: "
        f"{counted(len(edges), 'edge')} on {counted(vertices, 'vertex', 'vertices')}. "
    )
    if found:
        caption += "Edges that outnumber their ends gain a set. Can you find a few that do?"
    else:
        caption += "They nowhere outnumber their ends, so they hold no binocular of any length."
    multigraph = AsEdges(pattern=shown, title=_TITLE)
    story.say("edges", caption, figure.show(multigraph))
    if not found:
        return
    step = Improvement(SWAP, tuple(edge.set for edge in found.edges), tuple(found.vertices))
    story.say(
        "shortest",
        _shortest(found, reach),
        figure.show(replace(multigraph, roles=highlight_of(step).roles, fades=True)),
        question="Which are the fewest edges that outnumber their ends?",
    )
    caption = f"Packing them gains a set. {_promise(vertices, len(edges))}"
    story.say("gain", caption, figure.show(exchanged(_TITLE, step)))


def _shortest(found: Binocular, reach: int) -> str:
    length, names = len(found.edges), listed((edge.set for edge in found.edges), 8)
    fewest = (
        "No fewer of these will do." if found.is_shortest else "The search for fewer was cut short."
    )
    sight = "so it cannot see this one" if length > reach else "and this one is short enough"
    return (
        f"{names}: {length} edges on {counted(length - 1, 'vertex', 'vertices')}, a binocular. "
        f"{fewest} The search looks for up to {counted(reach, 'edge')}, {sight}."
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
