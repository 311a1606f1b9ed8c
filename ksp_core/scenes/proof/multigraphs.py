"""Gᴀ₂ beside Gᴀ, with each vertex at the same place in both."""

from collections.abc import Sequence
from functools import partial

from ksp_core.analysis.premises import dense_components
from ksp_core.analysis.proof import Proof
from ksp_core.model.improvement import PatternEdge
from ksp_core.model.prose import counted
from ksp_core.scenes.figure import for_both_screens
from ksp_core.scenes.highlight import Highlight
from ksp_core.scenes.layout.plane import PAGE, Placement, is_upright, shrunk
from ksp_core.scenes.layout.vertices import place_vertices
from ksp_core.scenes.pictures.auxiliary import MultigraphFigure
from ksp_core.scenes.pictures.message import message_picture
from ksp_core.scenes.pictures.neighborhood import window
from ksp_core.scenes.scene import Edge, Frame, Node, Picture, Text
from ksp_core.search.inspection import AuxiliaryEdge

TITLE = "Gᴀ₂ beside Gᴀ"

_MOST_VERTICES = 16
_HEADER = 28


def multigraphs_picture(proof: Proof) -> Picture:
    vertices = _vertices_to_show(proof)
    if not vertices:
        return message_picture(TITLE, "No set of A is in sight, so there is no vertex to draw.")
    return for_both_screens(partial(_both, proof, vertices), shrunk(PAGE, len(vertices) * 78))


def _both(proof: Proof, vertices: list[str], room: complex) -> Picture:
    half = complex(room.real / 2, room.imag - _HEADER)
    if is_upright(room):
        half = complex(room.real, max(180, 22 * len(vertices)))
    both = proof.reduced_edges + proof.auxiliary_edges
    pairs = [edge.ends for edge in both if set(edge.ends) <= set(vertices)]
    placement = place_vertices(vertices, pairs, half)
    width, height = placement.size.real, placement.size.imag + _HEADER
    highlight = Highlight(dict.fromkeys(proof.swapped_out, "tail-out"))

    nodes: list[Node] = []
    edges: list[Edge] = []
    texts, frames = [], []
    graphs = (
        ("Gᴀ₂", proof.reduced_vertices, proof.reduced_edges),
        ("Gᴀ", proof.layering.A, proof.auxiliary_edges),
    )
    for side, (title, its_vertices, its_edges) in enumerate(graphs):
        places = {name: at for name, at in placement.places.items() if name in its_vertices}
        drawn = _draw(proof, its_edges, Placement(places, placement.size), highlight)
        left, top = (0, side * height) if is_upright(room) else (side * width, 0)
        nodes += [
            node._replace(id=f"{side} {node.id}", x=left + node.x, y=top + _HEADER + node.y)
            for node in drawn.nodes
        ]
        edges += [
            edge._replace(
                id=f"{side} {edge.id}",
                source=f"{side} {edge.source}",
                target=f"{side} {edge.target}",
            )
            for edge in drawn.edges
        ]
        counts = f"{counted(len(its_edges), 'edge')} on "
        counts += counted(len(its_vertices), "vertex", "vertices")
        if len(drawn.edges) < len(its_edges) or len(places) < len(its_vertices):
            counts += f" ({len(drawn.edges)} on {len(places)} shown)"
        texts.append(
            Text(f"{title}: {counts}", left + width / 2, top + _HEADER / 2 + 3, strong=True)
        )
        frames.append(Frame(left + 3, top + 3, left + width - 3, top + height - 2))
    note = "sets of A are vertices, and sets of B are loops and edges"
    return Picture(
        TITLE, left + width, top + height, (*nodes,), (*edges,), (*texts,), (*frames,), note
    )


def _draw(
    proof: Proof, edges: Sequence[PatternEdge], placement: Placement, highlight: Highlight
) -> Picture:
    within = [
        AuxiliaryEdge(edge.set, edge.ends, edge.tails)
        for edge in edges
        if all(end in placement.places for end in edge.ends)
    ]
    return MultigraphFigure(proof.instance, within, placement).show(highlight)


def _vertices_to_show(proof: Proof) -> list[str]:
    """Those around a binocular if there is one, else around the first edges."""
    binocular = min(dense_components(proof), key=len, default=())
    packed = proof.graph.packed
    shown = window(
        proof.layering,
        binocular or [edge.set for edge in proof.reduced_edges[:1]],
        lambda names: len(names & packed) <= _MOST_VERTICES,
    )
    return list(proof.instance.in_order(shown & packed))
